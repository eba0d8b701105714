// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The velocities that a run starts from: a Un that the user has supplied, our own restart files if
// they still refine alpha and U, and else U.
//
// Taking U to the faces smooths it. So phi is used for what U cannot show, if it is the flux of
// nearly that U.
#pragma once

#include "solver/fields/flowFields.H"
#include "solver/restart/restartFiles.H"

namespace twoVelocity
{

struct startingState
{
    //- Each phase's, on the grid's faces. The polyhedral path has the velocity of each cell, and
    //  the first of these only if it belongs with that.
    std::vector<double> Un[2];
    std::vector<vec3> inCells;

    //- The frame that they are relative to. None if that is the tank's as it moves now.
    std::optional<frameVelocity> frame;

    //- Only where the velocities are ours, and so ahead of the time. The acceleration may be empty.
    std::optional<restartRecord> record;
    std::vector<double> acceleration;

    //- Collective. The transport must have its alpha. Logs why our files are dropped, if they are.
    startingState(flowFields& fields, const caseTransport& transport, const caseMotion& motion);
};

} // namespace twoVelocity
