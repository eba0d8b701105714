// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The times that a step must end on: the end, and those that controlDict or a function object asks
// for with adjustableRunTime.
#pragma once

#include "Time.H"

namespace twoVelocity
{

class timeStops
{
    Foam::Time& time_;
    Foam::scalar start_;

    Foam::scalar nextAfter(Foam::scalar after) const;

public:
    //- OpenFOAM restarts from the rounded name of a time folder. This restores the value it stored.
    explicit timeStops(Foam::Time& time);

    //- A run with a step of zero would never end.
    void checkStep() const;

    //- The time to the next stop.
    Foam::scalar remaining() const { return nextAfter(time_.value()) - time_.value(); }

    //- A step of at most this length, from which the next stop can be met.
    Foam::scalar fitted(Foam::scalar step) const;
};

} // namespace twoVelocity
