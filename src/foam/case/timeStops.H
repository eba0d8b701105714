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

    //- At most `next`.
    Foam::scalar nextAfter(Foam::scalar after, Foam::scalar next) const;
    Foam::scalar nextAfter(Foam::scalar after) const
    {
        return nextAfter(after, time_.endTime().value());
    }
    Foam::scalar fittedBefore(Foam::scalar end, Foam::scalar step, int shared) const;

public:
    //- OpenFOAM restarts from the rounded name of a time folder. This restores the value it stored.
    explicit timeStops(Foam::Time& time);

    //- A run with a step of zero would never end.
    void checkStep() const;

    //- The time to the next stop.
    Foam::scalar remaining() const { return nextAfter(time_.value()) - time_.value(); }

    //- A step of at most this length, from which the next stop can be met. The last `shared` steps
    //  before it are shortened alike.
    Foam::scalar fitted(Foam::scalar step, int shared = 4) const
    {
        return fittedBefore(time_.endTime().value(), step, shared);
    }

    //- At the end of the run: that of a run which went on.
    Foam::scalar fittedBeyondEnd(Foam::scalar step, int shared) const
    {
        return fittedBefore(Foam::GREAT, step, shared);
    }
};

} // namespace twoVelocity
