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
    found.keepTurn(fluids_.frame);
    for (int p = 0; p < surface_.nOwned; ++p)
    {
        const int c = surface_.cells[p];
        double inflow = 0;
        for (const cellSide side : grid_.sides[c])
            inflow += std::max(-side.outward() * flux_[side.face()], 0.0);
        found.interfaceRate = std::max(found.interfaceRate, inflow / grid_.volume[c]);
        const double viscosity = mixture_.rhoLiquid * fluids_.nuIn(c, mixture_.liquidPhase) +
                                 mixture_.rhoGas * fluids_.nuIn(c, 1 - mixture_.liquidPhase);
        const double ofFrame =
            fluids_.frame.turns ? length(fluids_.frame.acceleration(grid_.position(c))) : 0;
        found.keepWaves(surface_.spacing(p), mixture_.rhoLiquid + mixture_.rhoGas, viscosity,
                        fluids_.sigma, length(fluids_.gravity) + ofFrame);
    }
    double perCapillary = 1 / found.capillary;
    double perGravity = 1 / found.gravity;
    ranks::combine({}, {&found.interfaceRate, &perCapillary, &perGravity});
    found.capillary = 1 / perCapillary;
    found.gravity = 1 / perGravity;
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
