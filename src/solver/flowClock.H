// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The length of each step, and the time for which the forces act in it.
//
// Velocities live half a step ahead of the interface, as in the leapfrog method. So the forces of
// the start act for half a step, and later ones up to the middle of the step that is expected next.
#pragma once

#include "flow/flowPath.H"
#include "foam/case/timeStops.H"

#include <optional>

namespace twoVelocity
{

//- How far the velocities are ahead of the time, the last step before it was fitted to a stop, and
//  the time for which the forces acted in it.
struct clockState
{
    double lead;
    double deltaT;
    double forceTime;
};

class flowClock
{
    Foam::Time& time_;
    timeStops stops_;

    Foam::scalar lead_ = 0;
    Foam::scalar forceTime_;

    //- The last step before it was fitted to a stop, and the longest such.
    Foam::scalar allowed_;
    Foam::scalar longest_ = 0;

    //- What the step after this one will be if the limits stay as they are. Zero under a fixed
    //  step.
    Foam::scalar expected_ = 0;
    Foam::scalar courant_ = 0;
    const char* limit_ = "deltaT";
    bool warnedOfParts_ = false;
    bool warnedOfWaves_ = false;

    //- What a function object has asked for the step that begins at this time index.
    std::optional<Foam::scalar> asked_;
    Foam::label askedAt_ = -1;

    void askFunctionObjects(Foam::scalar step);
    void checkGivenStep(const flowPath& flow, const stepLimits& limits);

public:
    explicit flowClock(Foam::Time& time);

    //- Goes on from what state() was.
    void resume(const clockState& state)
    {
        lead_ = state.lead;
        allowed_ = state.deltaT;
        forceTime_ = state.forceTime;
    }
    clockState state() const { return {lead_, allowed_, forceTime_}; }

    Foam::scalar lead() const { return lead_; }
    Foam::scalar forceTime() const { return forceTime_; }
    Foam::scalar courant() const { return courant_; }

    //- What has set the length of the step: an entry of controlDict, or a word of the manual.
    const char* limit() const { return limit_; }

    //- Collective. Sets the next step under adjustTimeStep. Stops if the flow has diverged.
    void adjust(const flowPath& flow);

    //- The time for which the forces act: at the start, and after the interface has moved a step.
    Foam::scalar firstForceTime();
    Foam::scalar nextForceTime();

    //- Collective. Says when and where, how that shows, and what to change.
    [[noreturn]] void stopDiverged(const flowPath& flow, const std::string& sign) const;
};

} // namespace twoVelocity
