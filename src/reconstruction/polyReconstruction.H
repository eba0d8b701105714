// LVIRA over the cells that share a vertex, starting from the gradient of alpha.
#pragma once

#include "geometry/planeShift.H"
#include "mesh/polyGrid.H"
#include "reconstruction/lvira.H"
#include "reconstruction/reconstruction.H"

namespace twoVelocity
{

template<int D>
class polyReconstruction final : public reconstruction
{
    struct nearCell
    {
        int firstPart;
        int endPart;
        vec<D> centre;
        double radius;
        double inverseVolume;
        double alpha;
    };

    struct cellParts
    {
        body<D> parts;
        double radius;
    };

    const polyGrid& grid_;
    lazyTable<cellParts> cache_;
    lvira<D> lvira_;
    std::vector<int> cells_;
    std::vector<nearCell> stencil_;
    body<D> own_;
    body<D> around_;

    const cellParts& partsOf(int cell)
    {
        return cache_.get(cell, [&](cellParts& made)
        {
            grid_.cellBody(cell, made.parts);
            made.radius = 0;
            for (const simplex<D>& s : made.parts)
                for (const vec<D>& p : s.v)
                    made.radius = std::max(made.radius, length(p - resized<D>(grid_.centre(cell))));
        });
    }

    //- Gathers the neighbours in the cell's own frame, and returns a first normal.
    vec<D> gather(int cell, const interfaceState& state)
    {
        grid_.neighbourhood(cell, cells_);
        own_ = partsOf(cell).parts;
        around_.clear();
        stencil_.clear();
        leastSquares<D> gradient;
        for (const int c : cells_)
        {
            const vec<D> shift = resized<D>(grid_.between(grid_.cornerVertex(cell), grid_.cornerVertex(c)));
            const cellParts& found = partsOf(c);
            const int first = int(around_.size());
            for (simplex<D> s : found.parts)
            {
                for (vec<D>& p : s.v) p += shift;
                around_.push_back(s);
            }
            const vec<D> centre = shift + resized<D>(grid_.centre(c));
            stencil_.push_back({first, int(around_.size()), centre, found.radius, 1 / grid_.volume[c], state.alpha[c]});
            const vec<D> offset = centre - resized<D>(grid_.centre(cell));
            gradient.add(offset, state.alpha[cell] - state.alpha[c], 1 / dot(offset, offset));
        }
        const vec<D> normal = gradient.solve();
        return length(normal) > 0 ? unit(normal) : vec<D>{{1}};
    }

public:
    explicit polyReconstruction(const polyGrid& grid) : grid_(grid), cache_(grid.nCells()) {}

    void reconstruct(const std::vector<int>& cells, interfaceState& state) override
    {
        cache_.trim();
        for (const int cell : cells)
        {
            vec<D> normal = gather(cell, state);
            const depthLaw depth = grid_.depthAt(grid_.cornerVertex(cell));
            const auto planeFor = [&](const vec<D>& n)
            { return halfSpace<D>{n, shiftFor(own_, n, state.alpha[cell], depth)}; };

            lvira_.fit(normal, 0.9, [&](const vec<D>& n, std::vector<double>& errors)
            {
                const halfSpace<D> plane = planeFor(n);
                errors.clear();
                for (const nearCell& c : stencil_)
                {
                    const double height = plane.height(c.centre);
                    double below = height < 0;
                    if (std::abs(height) < c.radius)
                    {
                        below = 0;
                        for (int i = c.firstPart; i < c.endPart; ++i) below += volumeBelow(around_[i], plane, depth);
                        below *= c.inverseVolume;
                    }
                    errors.push_back(below - c.alpha);
                }
            });
            state.planes[cell] = resized<3>(planeFor(normal));
        }
    }
};

} // namespace twoVelocity
