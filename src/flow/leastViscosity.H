// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The least viscosity that a mixed cell has, on any mesh. h is the cells' spacing along the
// interface.
#pragma once

#include "flow/layeredViscosity.H"
#include "flow/ramp.H"
#include "flow/stepLimits.H"

namespace twoVelocity
{

//- A step beyond the capillary limit counts on the more viscous fluid to damp the shortest waves. A
//  mixed cell may have the other's viscosity, and then gets sigma deltaT/h, which is less. Where
//  the other is as light as air, the viscous fluid holds the mixed cells already.
inline double calmingViscosity(const layeredViscosity& layers, double sigma, double h,
                               double duration, double slowerRipples = 1)
{
    constexpr double margin = 1.2;
    const double stable =
        margin *
        stepLimits::inviscidCapillary(h, slowerRipples * (layers.rhoLiquid + layers.rhoGas), sigma);
    const double ofThinner = (layers.muLiquid > layers.muGas ? layers.rhoGas : layers.rhoLiquid) /
                             (layers.rhoLiquid + layers.rhoGas);
    return ramp(ofThinner, 0.01, 0.05) *
           std::min(sigma * (duration - stable * stable / duration) / h,
                    std::max(layers.muLiquid, layers.muGas));
}

//- Errors of a fitted curvature feed the shortest capillary waves by about a hundredth of their
//  frequency. This much viscosity takes that out again. A fluid that has more of its own needs
//  none, and the curvature of a trace is noise.
inline double coarseViscosity(const layeredViscosity& layers, double sigma, double h, double liquid)
{
    constexpr double ohnesorge = 0.04;
    constexpr double trace = 1e-6;
    const double bothRho = layers.rhoLiquid + layers.rhoGas;
    const double needed = ohnesorge * std::sqrt(sigma * h * bothRho);
    const double inertia = layers.rhoGas + liquid * layers.rhoLiquid;
    return needed * (inertia / bothRho) * ramp(liquid * (1 - liquid), 0, trace) *
           (1 - ramp(std::max(layers.muLiquid, layers.muGas), needed, 3 * needed));
}

} // namespace twoVelocity
