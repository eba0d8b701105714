// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The time step of controlDict: fixed, or adjusted to maxCo.
#pragma once

#include "prescribedFlow.H"

namespace twoVelocity
{

class stepControl
{
    Foam::Time& time_;
    Foam::scalar start_;

    //- The first time after `after` that a step must end on: the end, or a time that controlDict or
    //  a function object asks for with adjustableRunTime.
    Foam::scalar nextStop(Foam::scalar after) const;

public:
    //- OpenFOAM restarts from the rounded name of a time folder. This restores the value it stored.
    explicit stepControl(Foam::Time& time);

    //- Collective. Sets the next step under adjustTimeStep. It depends on the time and not on
    //  earlier steps, so a restarted run takes the same steps as an unbroken one.
    void adjust(prescribedFlow& flow, Foam::twoVelocityVOF& vof);
};

} // namespace twoVelocity
