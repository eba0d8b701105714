// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// LVIRA on a polyhedral grid. It finds the normal n with the least
//
//     misfit(n) = sum over the neighbours c of (fraction of c below the plane - alpha_c)^2,
//
// starting from the least-squares gradient of alpha. The neighbours are the cells that share a
// vertex. The plane always cuts off its own cell's alpha.

#include "geometry/planeShift.H"
#include "grid/polyhedral/polyGrid.H"
#include "reconstruction/lviraFit.H"
#include "reconstruction/reconstruction.H"
#include "geometry/cutKernels.H"

namespace twoVelocity
{

template<int D>
class polyLVIRA final : public reconstruction
{
    //- A neighbour: its simplices in around_, and a sphere that holds it.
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

    struct firstFit
    {
        vec<D> normal;
        double misfit;
    };

    const polyGrid& grid_;
    lazyTable<cellParts> cache_;
    std::vector<firstFit> fits_;
    lviraFit<D> lvira_;
    std::vector<int> cells_;
    std::vector<nearCell> stencil_;
    body<D> own_;
    body<D> around_;

    //- Tetrahedra that wait to be cut together, and the neighbour that each belongs to.
    tetrahedronList cut_;
    std::vector<std::size_t> cutCells_;

    const cellParts& partsOf(int cell)
    {
        return cache_.get(cell,
                          [&](cellParts& made)
                          {
                              grid_.cellBody(cell, made.parts);
                              made.radius = 0;
                              for (const simplex<D>& s : made.parts)
                                  for (const vec<D>& p : s.v)
                                      made.radius = std::max(
                                          made.radius, length(p - resized<D>(grid_.centre(cell))));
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
            const vec<D> shift =
                resized<D>(grid_.between(grid_.cornerVertex(cell), grid_.cornerVertex(c)));
            const cellParts& found = partsOf(c);
            const int first = int(around_.size());
            for (simplex<D> s : found.parts)
            {
                for (vec<D>& p : s.v)
                    p += shift;
                around_.push_back(s);
            }
            const vec<D> centre = shift + resized<D>(grid_.centre(c));
            stencil_.push_back({first, int(around_.size()), centre, found.radius,
                                1 / grid_.volume[c], state.alpha[c]});
            const vec<D> offset = centre - resized<D>(grid_.centre(cell));
            gradient.add(offset, state.alpha[cell] - state.alpha[c], 1 / dot(offset, offset));
        }
        const vec<D> normal = gradient.solve();
        return length(normal) > 0 ? unit(normal) : vec<D>{{1}};
    }

    //- The error in a neighbour's alpha, but for the tetrahedra that this adds to cut_.
    //
    //  A plane that misses a mixed neighbour has an error there that does not change as it turns.
    //  So a term that grows with the distance is added, to draw the plane towards that neighbour.
    double errorIn(const nearCell& c, std::size_t number, bool mixed, const halfSpace<D>& plane,
                   const meshThickness& thickness)
    {
        const double height = plane.height(c.centre);
        if (std::abs(height) > c.radius && !mixed)
            return (height < 0) - c.alpha;
        double below = 0;
        double lowest = height;
        double highest = height;
        for (int i = c.firstPart; i < c.endPart; ++i)
        {
            const heights<D> h = heightsAbove(plane, around_[i]);
            double least = h[0];
            double most = h[0];
            for (int v = 1; v <= D; ++v)
            {
                least = std::min(least, h[v]);
                most = std::max(most, h[v]);
            }
            lowest = std::min(lowest, least);
            highest = std::max(highest, most);
            if (least >= 0)
                continue;
            if constexpr (D == 2)
            {
                below += volumeBelow(around_[i], plane, thickness);
            }
            else
            {
                cut_.add(h.x, around_[i].volume * c.inverseVolume);
                cutCells_.push_back(number);
            }
        }
        const double missedBy = !mixed        ? 0
                                : highest < 0 ? highest * (1 - c.alpha)
                                              : std::max(lowest, 0.0) * c.alpha;
        return below * c.inverseVolume - c.alpha - missedBy / c.radius;
    }

    void findErrors(const halfSpace<D>& plane, const meshThickness& thickness,
                    const interfaceState& state, std::vector<double>& errors)
    {
        errors.clear();
        cut_.clear();
        cutCells_.clear();
        for (const nearCell& c : stencil_)
            errors.push_back(
                errorIn(c, errors.size(), state.phasesOf(c.alpha) == bothPhases, plane, thickness));
        cutKernels::get().volumesBelow(cut_.blocks(), cut_.size());
        for (int i = 0; i < cut_.size(); ++i)
            errors[cutCells_[i]] += cut_.volume(i);
    }

    //- Starts from the gradient of alpha. Given another start, it keeps the result only if it is
    //  better.
    void fit(int cell, interfaceState& state, const vec<D>* start)
    {
        vec<D> normal = gather(cell, state);
        normal = start ? *start : normal;
        const meshThickness thickness = grid_.thicknessAt(grid_.cornerVertex(cell));
        const auto planeFor = [&](const vec<D>& n) {
            return halfSpace<D>{n, shiftFor(own_, n, state.alpha[cell], thickness)};
        };
        const double misfit = lvira_.fit(normal, 0.9,
                                         [&](const vec<D>& n, std::vector<double>& errors)
                                         { findErrors(planeFor(n), thickness, state, errors); });
        if (start && misfit >= fits_[cell].misfit)
            return;
        state.planes[cell] = resized<3>(planeFor(normal));
        if (!start)
            fits_[cell] = {normal, misfit};
    }

public:
    explicit polyLVIRA(const polyGrid& grid)
        : grid_(grid), cache_(grid.nCells()), fits_(grid.nCells())
    {
    }

    void reconstruct(const std::vector<int>& cells, interfaceState& state) override
    {
        cache_.trim();
        for (const int cell : cells)
            fit(cell, state, nullptr);
        grid_.cellHalo.sync(fits_, [&](int c) { return state.phases[c] == bothPhases; });

        // A one-sided stencil can lead to a false minimum. If a neighbour fits far better, start
        // again from its normal.
        for (const int cell : cells)
        {
            const firstFit* best = &fits_[cell];
            for (const int v : grid_.cellVertices[cell])
                for (const int c : grid_.vertexCells[v])
                    if (state.phases[c] == bothPhases && fits_[c].misfit < best->misfit)
                        best = &fits_[c];
            if (fits_[cell].misfit > 1e6 * std::max(best->misfit, tolerance::exactFit))
                fit(cell, state, &best->normal);
        }
    }
};

const reconstruction::registration
    addPolyLVIRA("LVIRA",
                 [](const cellGrid& grid) -> std::unique_ptr<reconstruction>
                 {
                     const auto* poly = dynamic_cast<const polyGrid*>(&grid);
                     if (!poly)
                         return nullptr;
                     if (grid.dims == 2)
                         return std::make_unique<polyLVIRA<2>>(*poly);
                     return std::make_unique<polyLVIRA<3>>(*poly);
                 });

} // namespace twoVelocity
