// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Bends the planes that the fluxes cut, to follow the quadric through the pieces about each.
//
// A plane is off a curved interface by kappa h^2/12 at its ends, and so is the flux there. That
// roughens the interface by as much as its curvature, on any mesh. Surface tension turns the
// roughness into ripples, which stir a moving drop and take the energy of a swinging one
// (Remmerswaal and Veldman, "Parabolic interface reconstruction for 2D volume of fluid methods").
//
// Over a length L, the roof H L |x|/3 is as far above its mean at the ends as the parabola H x^2/2.
#pragma once

#include "flow/lattice/surface/liquidSurface.H"

namespace twoVelocity
{

//- Collective. Fills state.bent, where tension outweighs gravity and the inertia of the `velocity`
//  over a cell, or nearly so. Elsewhere ripples do little harm, and the fit would be much of a
//  step.
void bendPlanes(const liquidSurface& surface, const fluidProperties& fluids,
                const std::vector<double>& velocity, interfaceState& state);

} // namespace twoVelocity
