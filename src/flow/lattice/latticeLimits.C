// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The limits of a step on a lattice, and where the flow is fastest.

#include "flow/lattice/latticeFlow.H"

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
    found.combineRanks();
    return found;
}

speedInCell latticeFlow::findFastest() const
{
    speedInCell fastest;
    for (const int c : grid_.owned)
        for (const cellSide side : grid_.sides[c])
            fastest.keepFaster(std::abs(mean_[side.face()]), c);
    return fastest;
}

} // namespace twoVelocity
