// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What limits a step. With h the least width of any cell at the interface, the shortest waves need
//
//     deltaT <= sqrt((rho_l + rho_g) h^3/(4 pi sigma))     and     deltaT <= sqrt(h/(2 g)).
//
// Viscosity sets no limit.
#pragma once

#include "flow/twoPhaseFlow.H"

#include <string>

namespace twoVelocity
{

struct stepLimits
{
    static constexpr double none = 1e100;

    //- The largest inflow per volume of either phase: in any cell, and at the interface.
    double rate = 0;
    double interfaceRate = 0;

    double capillary = none;
    double gravity = none;

    //- Collective.
    explicit stepLimits(const twoPhaseFlow& flow);
};

//- Collective. The largest speed, and where it is in the mesh's coordinates.
std::string describeFastest(const twoPhaseFlow& flow);

} // namespace twoVelocity
