// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// LVIRA on a polyhedral grid. It finds the normal n with the least
//
//     sum over the neighbours c of  w_c^2 (fraction of c below the plane - alpha_c + k b_c)^2,
//
// starting from the least-squares gradient of alpha. The neighbours are the cells that share a
// vertex, and w falls as one over their distance. The plane always cuts off its own cell's alpha.
//
// A curved interface leaves the plane as the square of the distance r, and so differs in c by a
// multiple of b_c = r^2 (area of the section)/(volume of c). Without that term, it would tilt the
// plane wherever the neighbours are not symmetric. k is fitted with n, and is zero on a plane.

#include "geometry/cellSurface.H"
#include "grid/polyhedral/cellBox.H"
#include "reconstruction/lviraFit.H"
#include "reconstruction/reconstruction.H"

namespace twoVelocity
{

template<int D>
class polyLVIRA final : public reconstruction
{
    struct cellShape
    {
        cellSurface<D> surface;

        //- Of a sphere about its centre that holds it.
        double radius;
    };

    //- A neighbour, from the corner of the cell that is being fitted.
    struct nearCell
    {
        int cell;
        bool mixed;
        vec<D> corner;
        vec<D> centre;
        double radius;
        double alpha;
        double weight;
    };

    struct firstFit
    {
        vec<D> normal;
        double misfit;
    };

    const polyGrid& grid_;
    lazyTable<cellShape> cache_;
    lazyTable<std::vector<int>> neighbours_;
    std::vector<firstFit> fits_;
    lviraFit<D> lvira_;
    std::vector<nearCell> stencil_;
    std::vector<vec<D>> gradients_;
    std::vector<double> bends_;
    std::vector<vec<D>> vertices_;
    body<D> cone_;

    void makeShape(int cell, cellShape& made)
    {
        const int corner = grid_.cornerVertex(cell);
        vertices_.clear();
        made.radius = 0;
        for (const int v : grid_.cellVertices[cell])
        {
            vertices_.push_back(resized<D>(grid_.between(corner, v)));
            made.radius =
                std::max(made.radius, length(vertices_.back() - resized<D>(grid_.centre(cell))));
        }
        const meshThickness thickness = grid_.thicknessAt(corner);
        if (const auto box = cellBox<D>::of(grid_, cell); box.filled)
        {
            made.surface.setBox(box.low, box.high, thickness);
            return;
        }
        grid_.coneFromCentre(cell, cone_);
        made.surface.set(cone_, vertices_, thickness);
    }

    const cellShape& shapeOf(int cell)
    {
        return cache_.get(cell, [&](cellShape& made) { makeShape(cell, made); });
    }

    //- Gathers the neighbours in the cell's own frame, and returns a first normal.
    vec<D> gather(int cell, const interfaceState& state)
    {
        stencil_.clear();
        const double size = shapeOf(cell).radius;
        leastSquares<D> gradient;
        for (const int c :
             neighbours_.get(cell, [&](auto& made) { grid_.neighbourhood(cell, made); }))
        {
            const vec<D> corner =
                resized<D>(grid_.between(grid_.cornerVertex(cell), grid_.cornerVertex(c)));
            const vec<D> centre = corner + resized<D>(grid_.centre(c));
            const vec<D> offset = centre - resized<D>(grid_.centre(cell));
            const double nearness = 1 / std::max(length(offset), 0.01 * size);
            stencil_.push_back({c, state.phases[c] == bothPhases, corner, centre, shapeOf(c).radius,
                                state.alpha[c], size * nearness});
            gradient.add(offset, state.alpha[cell] - state.alpha[c], nearness * nearness);
        }
        const vec<D> normal = gradient.solve();
        return length(normal) > 0 ? unit(normal) : vec<D>{{1}};
    }

    //- The error in a neighbour's alpha, its gradient as the plane turns about `pivot`, and b.
    //
    //  A plane that misses a mixed neighbour has an error there that does not change as it turns.
    //  So a term that grows with the distance is added, to draw the plane towards that neighbour.
    double errorIn(const nearCell& c, const halfSpace<D>& plane, const vec<D>& pivot,
                   vec<D>& gradient, double& bend)
    {
        gradient = {};
        bend = 0;
        if (const double height = plane.height(c.centre); std::abs(height) > c.radius && !c.mixed)
            return (height < 0) - c.alpha;
        const cellSurface<D>& surface = shapeOf(c.cell).surface;
        const auto extent = surface.extentAlong(plane.normal);
        const double shift = -plane.height(c.corner);
        if (shift <= extent.level[0] || shift >= extent.level[1])
        {
            const int below = shift > extent.level[0];
            const double pull = c.mixed ? std::abs(below - c.alpha) / c.radius : 0;
            gradient = pull * (pivot - c.corner - extent.point[below]);
            return below - c.alpha + pull * (shift - extent.level[below]);
        }
        const planeCut<D> cut = surface.cut({plane.normal, shift}, extent);
        const double perVolume = 1 / grid_.volume[c.cell];
        gradient = perVolume * (cut.area * (pivot - c.corner) - cut.moment);
        if (perVolume * cut.area * c.radius > tolerance::touching)
            bend = dot(gradient, gradient) / (perVolume * cut.area);
        return perVolume * cut.volume - c.alpha;
    }

    //- Adds the best k b to the errors. A last error, in k alone, keeps few neighbours from
    //  passing a tilt off as a bend.
    void removeBend(std::vector<double>& errors)
    {
        constexpr double reluctance = 0.1;
        double squared = 0;
        double ofErrors = 0;
        vec<D> ofGradients{};
        for (std::size_t i = 0; i < stencil_.size(); ++i)
        {
            squared += bends_[i] * bends_[i];
            ofErrors += bends_[i] * errors[i];
            ofGradients += bends_[i] * gradients_[i];
        }
        bends_.back() = std::sqrt(reluctance * squared);
        errors.back() = 0;
        gradients_.back() = {};
        const double scale = squared > 1e-200 ? -1 / ((1 + reluctance) * squared) : 0;
        for (std::size_t i = 0; i < errors.size(); ++i)
        {
            errors[i] += scale * bends_[i] * ofErrors;
            gradients_[i] += (scale * bends_[i]) * ofGradients;
        }
    }

    void findErrors(const halfSpace<D>& plane, const vec<D>& pivot, std::vector<double>& errors)
    {
        errors.resize(stencil_.size() + 1);
        gradients_.resize(errors.size());
        bends_.resize(errors.size());
        for (std::size_t i = 0; i < stencil_.size(); ++i)
        {
            const double weight = stencil_[i].weight;
            errors[i] = weight * errorIn(stencil_[i], plane, pivot, gradients_[i], bends_[i]);
            gradients_[i] = weight * gradients_[i];
            bends_[i] *= weight;
        }
        removeBend(errors);
    }

    //- Starts from the gradient of alpha. Given another start, it keeps the result only if it is
    //  better.
    void fit(int cell, interfaceState& state, const vec<D>* start)
    {
        vec<D> normal = gather(cell, state);
        normal = start ? *start : normal;
        vec<D> pivot = resized<D>(grid_.centre(cell));
        halfSpace<D> plane{};
        const auto place = [&](const vec<D>& n) {
            plane = {
                n, shapeOf(cell).surface.shiftFor(n, state.alpha[cell], grid_.volume[cell], pivot)};
        };
        const auto tryNormal = [&](const vec<D>& n, std::vector<double>& errors)
        {
            place(n);
            findErrors(plane, pivot, errors);
        };
        const double misfit = lvira_.fit(normal, 0.9, tryNormal, &gradients_);
        if (start && misfit >= fits_[cell].misfit)
            return;
        if (!std::equal(normal.x, normal.x + D, plane.normal.x))
            place(normal);
        state.planes[cell] = resized<3>(plane);
        if (!start)
            fits_[cell] = {normal, misfit};
    }

public:
    explicit polyLVIRA(const polyGrid& grid)
        : grid_(grid), cache_(grid.nCells()), neighbours_(grid.nCells()), fits_(grid.nCells())
    {
    }

    void reconstruct(const std::vector<int>& cells, interfaceState& state) override
    {
        cache_.trim(grid_.shapeVersion);
        neighbours_.trim(0);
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
