// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The volume, momentum and energy of a flow, and its largest speed.
#pragma once

#include "flow/twoPhaseFlow.H"

namespace twoVelocity
{

struct flowTotals
{
    alphaTotals alpha;

    //- By phase, and in the grid's axes.
    vec3 momentum[2] = {};
    double kinetic[2] = {0, 0};

    //- Of gravity, and of the surface with the walls that it wets.
    double potential = 0;
    double surface = 0;

    //- The largest velocity of either phase across any face.
    double speed = 0;

    //- Collective. The velocities are `lead` ahead of alpha in time, and the potential energy is
    //  taken at their time.
    flowTotals(const twoPhaseFlow& flow, double lead);

    double energy() const { return kinetic[0] + kinetic[1] + potential + surface; }
};

} // namespace twoVelocity
