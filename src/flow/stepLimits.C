// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/stepLimits.H"

#include <sstream>

namespace twoVelocity
{

stepLimits::stepLimits(const twoPhaseFlow& flow) : rate(flow.engine().flux().inflowRate(1))
{
    const liquidSurface& surface = flow.surface();
    const latticeGrid& grid = surface.grid;
    const frameRotation& frame = flow.fluids().frame;

    // At the surface: the largest inflow per volume, inverse width and acceleration of the frame.
    std::vector<double> most = {0, 0, 0};
    for (int p = 0; p < surface.nOwned; ++p)
    {
        const int c = surface.cells[p];
        double inflow = 0;
        for (const cellSide side : grid.sides[c])
            inflow += std::max(-side.outward() * flow.flux()[side.face()], 0.0);
        most[0] = std::max(most[0], inflow / grid.volume[c]);
        for (int axis = 0; axis < grid.dims; ++axis)
            most[1] = std::max(most[1], 1 / grid.width(c, axis));
        if (frame.turns)
        {
            const vec3 x = grid.corner(c) + grid.centre(c);
            const vec3 inwards =
                frameRotation::times(frame.spin, frameRotation::times(frame.spin, x));
            most[2] = std::max(most[2], length(inwards + frameRotation::times(frame.spinUp, x)));
        }
    }
    ranks::combine(most, 0);
    interfaceRate = most[0];

    // The Coriolis force is explicit, so a step may turn the frame by only a little.
    constexpr double mostTurn = 0.1;
    if (const double omega = length(vec3{{frame.spin[0][1], frame.spin[0][2], frame.spin[1][2]}});
        omega > 0)
        gravity = std::min(gravity, mostTurn / omega);
    if (most[1] == 0)
        return;

    const double h = 1 / most[1];
    const double inertia = flow.mixture().rhoLiquid + flow.mixture().rhoGas;
    if (flow.fluids().sigma > 0)
        capillary = std::sqrt(inertia * h * h * h / (4 * M_PI * flow.fluids().sigma));
    if (const double g = length(flow.fluids().gravity) + most[2]; g > 0)
        gravity = std::min(gravity, std::sqrt(h / (2 * g)));
}

std::string describeFastest(const twoPhaseFlow& flow)
{
    const cellGrid& grid = flow.mixture().grid;
    double speed = -1;
    int fastest = cellGrid::noCell;
    for (const int c : grid.owned)
        for (const cellSide side : grid.sides[c])
            if (const double u = std::abs(flow.meanVelocity()[side.face()]); u > speed)
            {
                speed = u;
                fastest = c;
            }
    std::ostringstream text;
    if (ranks::maximum(speed) == speed && fastest >= 0)
    {
        const vec3 x = grid.meshPoint(fastest, grid.centre(fastest));
        text << speed << " m/s in the cell at (" << x[0] << ' ' << x[1] << ' ' << x[2] << ')';
    }
    return ranks::firstMessage(text.str());
}

} // namespace twoVelocity
