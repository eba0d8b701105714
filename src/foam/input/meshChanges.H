// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What constant/dynamicMeshDict asks of the mesh, and whether the transport can follow that.
#pragma once

#include "dictionary.H"

namespace twoVelocity
{

struct meshChanges
{
    Foam::word type;
    bool moves = false;
    bool refines = false;

    //- Whether all that it does is to move the whole mesh by a solidBodyMotionFunction.
    bool isTank = false;

    //- Stops at a kind of change that is not supported.
    explicit meshChanges(const Foam::dictionary& dynamicMeshDict);
};

} // namespace twoVelocity
