// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The flow's choices, on any mesh.
#pragma once

#include "flow/slipModel.H"

namespace twoVelocity
{

struct flowControls
{
    slipModel slip;

    //- The most that one solve may take.
    int pressureIterations = 1000;
    int viscousIterations = 5000;
};

} // namespace twoVelocity
