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

    //- The Courant number per time of the last step, and the step that was wanted for it.
    Foam::scalar lastRate_ = 0;
    Foam::scalar lastWanted_ = 0;

    Foam::scalar stepOnMovingMesh(Foam::scalar maxCo, Foam::scalar longest);

public:
    explicit stepControl(Foam::Time& time) : time_(time), stops_(time) {}

    //- Collective. Sets the next step under adjustTimeStep. It depends on the time and not on
    //  earlier steps, so a restarted run takes the same steps as an unbroken one. On a moving
    //  mesh the flux is known only afterwards, so there it follows the last step, as in interFoam.
    void adjust(prescribedFlow& flow, Foam::twoVelocityVOF& vof);

    void record(Foam::scalar courant) { lastRate_ = courant / time_.deltaTValue(); }
};

} // namespace twoVelocity
