// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The time step of controlDict: fixed, or adjusted to maxCo.
#pragma once

#include "foam/case/timeStops.H"
#include "prescribedFlow.H"

namespace twoVelocity
{

class stepControl
{
    Foam::Time& time_;
    timeStops stops_;

public:
    explicit stepControl(Foam::Time& time) : time_(time), stops_(time) {}

    //- Collective. Sets the next step under adjustTimeStep. It depends on the time and not on
    //  earlier steps, so a restarted run takes the same steps as an unbroken one.
    void adjust(prescribedFlow& flow, Foam::twoVelocityVOF& vof);
};

} // namespace twoVelocity
