// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What limits a step. With h the spacing of the cells along the interface, the shortest waves need
//
//     deltaT <= sqrt(h/(2 g))     and     deltaT <= sqrt((rho_l + rho_g) h^3/(4 pi sigma)).
//
// Where viscosity damps them, the second gives way to deltaT <= (mu_l + mu_g) h/(2 sigma)
// (Galusinski and Vigneaux 2008). Viscosity sets no limit of its own.
#pragma once

#include "flow/fluidProperties.H"
#include "parallel/ranks.H"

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

    //- The Coriolis force is explicit, so a step may turn the frame by only a little.
    void keepTurn(const frameRotation& frame)
    {
        constexpr double mostTurn = 0.1;
        const double omega = length(frame.omega());
        if (omega > 0)
            gravity = std::min(gravity, mostTurn / omega);
    }

    //- `inertia` is rho_l + rho_g, and `viscosity` mu_l + mu_g.
    static double inviscidCapillary(double h, double inertia, double sigma)
    {
        return std::sqrt(inertia * h * h * h / (4 * M_PI * sigma));
    }
    void keepWaves(double h, double inertia, double viscosity, double sigma, double g)
    {
        if (sigma > 0)
            capillary = std::min(capillary, std::max(inviscidCapillary(h, inertia, sigma),
                                                     0.5 * viscosity * h / sigma));
        if (g > 0)
            gravity = std::min(gravity, std::sqrt(h / (2 * g)));
    }

    //- Collective. From this rank's limits to those of all. `rate` is so already.
    void combineRanks()
    {
        double perCapillary = 1 / capillary;
        double perGravity = 1 / gravity;
        ranks::combine({}, {&interfaceRate, &perCapillary, &perGravity});
        capillary = 1 / perCapillary;
        gravity = 1 / perGravity;
    }
};

} // namespace twoVelocity
