// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A flow in the unit box, whose fields are set from functions of position.
#pragma once

#include "randomFlow.H"

#include <functional>

namespace twoVelocity
{

class boxFlow
{
    noSolver solver_;

    static latticeGrid makeGrid(int dims, int n, unsigned axes, double grading)
    {
        std::array<latticeGrid::axisLayout, 3> layout;
        for (int axis = 0; axis < dims; ++axis)
        {
            layout[axis].periodic = axes >> axis & 1;
            for (int i = 0; i <= n; ++i)
                layout[axis].planes.push_back(double(i) / n +
                                              grading * std::sin(2 * M_PI * i / n) / (2 * M_PI));
        }
        std::vector<latticeGrid::cellInput> cells;
        for (int c = 0; c < std::pow(n, dims); ++c)
        {
            cells.push_back({{c % n, c / n % n, c / n / n}, {}});
            for (int side = 0; side < 2 * dims; ++side)
                if (!layout[side / 2].periodic &&
                    cells.back().index[side / 2] == side % 2 * (n - 1))
                    cells.back().kinds[side] = faceKind::wall;
        }
        return {dims, 1, layout, cells};
    }

public:
    //- The liquid's share of the box between two corners, and a velocity at a point.
    using fractionIn = std::function<double(const vec3&, const vec3&)>;
    using velocityAt = std::function<vec3(const vec3&)>;

    const latticeGrid grid;
    transportSettings settings;
    fluidProperties fluids;
    flowControls controls;
    sourceList sources;
    std::vector<boundaryCondition> conditions;
    std::unique_ptr<transport> engine;
    std::unique_ptr<latticeFlow> flow;

    //- A bit for each periodic axis.
    static constexpr unsigned closed = 0;
    static constexpr unsigned periodicAlongX = 1;
    static constexpr unsigned periodic = 7;

    //- The cells' widths run from 1 - grading to 1 + grading times 1/n.
    boxFlow(int dims, int n, unsigned axes = closed, double grading = 0)
        : grid(makeGrid(dims, n, axes, grading)), conditions(grid.boundary.size())
    {
        settings.inFlow = true;
    }

    //- Of a cell's low face.
    vec3 faceCentre(int cell, int axis) const
    {
        vec3 x = grid.corner(cell) + grid.centre(cell);
        x[axis] = grid.corner(cell)[axis];
        return x;
    }

    void start(const fractionIn& fraction, const velocityAt& liquid = {},
               const velocityAt& gas = {})
    {
        engine = std::make_unique<transport>(grid, settings, solver_);
        for (staggeredField& field : engine->momentum()->field)
            std::fill(field.value.begin(), field.value.end(), 0.0);
        for (const int c : grid.owned)
        {
            engine->state().alpha[c] =
                fraction(grid.corner(c), grid.corner(c) + 2 * grid.centre(c));
            for (int phase = 0; phase < 2 && liquid; ++phase)
                for (int axis = 0; axis < grid.dims; ++axis)
                    engine->momentum()->field[phase].value[grid.lowFace(c, axis)] =
                        (phase == 1 && gas ? gas : liquid)(faceCentre(c, axis))[axis];
        }
        for (staggeredField& field : engine->momentum()->field)
            grid.faceHalo.sync(field.value);
        engine->alphaChanged();
        engine->momentumChanged();
        flow = startFlow(*engine, fluids, conditions, controls, sources);
    }

    flowTotals totals() const { return flow->totals(0); }
};

//- The area of a disc about the origin between two corners.
inline double discArea(double radius, const vec3& low, const vec3& high)
{
    const auto under = [&](double x)
    {
        return 0.5 *
               (x * std::sqrt(radius * radius - x * x) + radius * radius * std::asin(x / radius));
    };
    const auto upTo = [&](double x, double y)
    {
        const double a = std::min(std::abs(x), radius);
        const double flat = std::min(a, std::sqrt(std::max(radius * radius - y * y, 0.0)));
        return std::copysign(flat * std::abs(y) + under(a) - under(flat), x * y);
    };
    return upTo(high[0], high[1]) - upTo(low[0], high[1]) - upTo(high[0], low[1]) +
           upTo(low[0], low[1]);
}

//- An ellipsoid, or an ellipse if its last radius is zero.
inline boxFlow::fractionIn ellipsoid(const vec3& centre, const vec3& radii)
{
    return [=](vec3 low, vec3 high)
    {
        double nearest = 0;
        double farthest = 0;
        for (int i = 0; i < (radii[2] > 0 ? 3 : 2); ++i)
        {
            low[i] = (low[i] - centre[i]) / radii[i];
            high[i] = (high[i] - centre[i]) / radii[i];
            nearest += std::pow(std::max({low[i], -high[i], 0.0}), 2);
            farthest += std::pow(std::max(-low[i], high[i]), 2);
        }
        if (nearest >= 1 || farthest <= 1)
            return double(farthest <= 1);
        const int nSlices = radii[2] > 0 ? 1000 : 1;
        double sum = 0;
        for (int k = 0; k < nSlices; ++k)
        {
            const double z = radii[2] > 0 ? low[2] + (k + 0.5) / nSlices * (high[2] - low[2]) : 0;
            sum += z * z < 1 ? discArea(std::sqrt(1 - z * z), low, high) / nSlices : 0;
        }
        return std::clamp(sum / ((high[0] - low[0]) * (high[1] - low[1])), 0.0, 1.0);
    };
}

//- Liquid between two heights in y.
inline boxFlow::fractionIn layer(double bottom, double top)
{
    return [=](const vec3& low, const vec3& high)
    { return ramp(top, low[1], high[1]) - ramp(bottom, low[1], high[1]); };
}

} // namespace twoVelocity
