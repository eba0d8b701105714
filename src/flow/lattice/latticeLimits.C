// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The limits of a step on a lattice, and where the flow is fastest.

#include "flow/lattice/latticeFlow.H"

#include <sstream>

namespace twoVelocity
{

stepLimits latticeFlow::limits() const
{
    stepLimits found;
    found.rate = transport_.flux().inflowRate(1);
    double perWidth = 0;
    double ofFrame = 0;
    for (int p = 0; p < surface_.nOwned; ++p)
    {
        const int c = surface_.cells[p];
        double inflow = 0;
        for (const cellSide side : grid_.sides[c])
            inflow += std::max(-side.outward() * flux_[side.face()], 0.0);
        found.interfaceRate = std::max(found.interfaceRate, inflow / grid_.volume[c]);
        for (int axis = 0; axis < grid_.dims; ++axis)
            perWidth = std::max(perWidth, 1 / grid_.width(c, axis));
        if (fluids_.frame.turns)
            ofFrame = std::max(ofFrame, length(fluids_.frame.acceleration(grid_.position(c))));
    }
    ranks::combine({}, {&found.interfaceRate, &perWidth, &ofFrame});

    found.keepTurn(fluids_.frame);
    if (perWidth > 0)
        found.keepWaves(1 / perWidth, mixture_.rhoLiquid + mixture_.rhoGas, fluids_.sigma,
                        length(fluids_.gravity) + ofFrame);
    return found;
}

std::string latticeFlow::describeFastest() const
{
    double speed = -1;
    int fastest = cellGrid::noCell;
    for (const int c : grid_.owned)
        for (const cellSide side : grid_.sides[c])
            if (const double u = std::abs(mean_[side.face()]); u > speed)
            {
                speed = u;
                fastest = c;
            }
    std::ostringstream text;
    if (ranks::maximum(speed) == speed && fastest >= 0)
    {
        const vec3 x = grid_.meshPoint(fastest, grid_.centre(fastest));
        text << speed << " m/s in the cell at (" << x[0] << ' ' << x[1] << ' ' << x[2] << ')';
    }
    return ranks::firstMessage(text.str());
}

} // namespace twoVelocity
