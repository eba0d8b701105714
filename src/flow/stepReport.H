// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What the solves of a step took, and what they left undone.
#pragma once

namespace twoVelocity
{

struct solveReport
{
    int iterations = 0;

    //- Whether a solve ended at its most iterations, short of its tolerance.
    bool capped = false;

    void operator+=(const solveReport& other)
    {
        iterations += other.iterations;
        capped = capped || other.capped;
    }
};

struct stepReport
{
    solveReport viscous;
    solveReport pressure;

    //- This rank's largest change of a flux by the spanning tree, over the volume of its cell.
    double repairRate = 0;
};

} // namespace twoVelocity
