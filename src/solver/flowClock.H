// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The length of each step, and the time for which the forces act in it.
//
// Velocities live half a step ahead of the interface, as in the leapfrog method. So the forces of
// the start act for half a step, and later ones for as long as keeps that lead while steps change.
#pragma once

#include "flow/lattice/latticeFlow.H"
#include "foam/case/timeStops.H"

#include <optional>

namespace twoVelocity
{

class flowClock
{
    Foam::Time& time_;
    timeStops stops_;

    Foam::scalar lead_ = 0;

    //- The last step before it was fitted to a stop, and the longest such.
    Foam::scalar allowed_;
    Foam::scalar longest_ = 0;
    Foam::scalar courant_ = 0;
    bool warnedOfParts_ = false;
    bool warnedOfWaves_ = false;

    //- What a function object has asked for the step that begins at this time index.
    std::optional<Foam::scalar> asked_;
    Foam::label askedAt_ = -1;

    void askFunctionObjects(Foam::scalar step);
    void checkGivenStep(const latticeFlow& flow, const stepLimits& limits);

public:
    explicit flowClock(Foam::Time& time);

    //- Goes on from what lead() and allowedStep() were.
    void resume(Foam::scalar lead, Foam::scalar allowed)
    {
        lead_ = lead;
        allowed_ = allowed;
    }

    Foam::scalar lead() const { return lead_; }
    Foam::scalar allowedStep() const { return allowed_; }
    Foam::scalar courant() const { return courant_; }

    //- Collective. Sets the next step under adjustTimeStep. Stops if the flow has diverged.
    void adjust(const latticeFlow& flow);

    //- The time for which the forces act: at the start, and after the interface has moved a step.
    Foam::scalar firstForceTime();
    Foam::scalar nextForceTime();

    //- Collective. Says when and where, how that shows, and what to change.
    [[noreturn]] void stopDiverged(const latticeFlow& flow, const std::string& sign) const;
};

} // namespace twoVelocity
