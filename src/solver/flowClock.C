// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/flowClock.H"

#include "foam/input/inputErrors.H"

#include <cstdio>

namespace twoVelocity
{

using namespace Foam;

namespace
{

//- A step is at most this many times as long as the last, as in interFoam.
constexpr scalar mostGrowth = 1.2;

//- A flow that has shortened its step to this fraction of the longest has diverged.
constexpr scalar collapsed = 1e-6;

//- So has one whose fixed step has a Courant number above this. The forces act once in a step.
constexpr scalar highestCourant = 10;

} // namespace

flowClock::flowClock(Time& time)
    : time_(time), stops_(time),
      stored_(IOobject("twoVelocityFoam", time.timeName(), "uniform", time,
                       IOobject::READ_IF_PRESENT, IOobject::NO_WRITE, false)),
      lead_(stored_.getOrDefault<scalar>("lead", 0)),
      allowed_(stored_.getOrDefault<scalar>("deltaT", time.deltaTValue() / mostGrowth))
{
}

void flowClock::stopDiverged(const latticeFlow& flow) const
{
    const stepLimits limits = flow.limits();
    const scalar longest =
        std::min({limits.capillary, limits.gravity, 0.5 / max(limits.rate, ROOTVSMALL)});
    const std::string advice =
        time_.controlDict().getOrDefault("adjustTimeStep", false)
            ? "Check the boundary conditions near that place. If it is far from them, lower maxCo"
            : "It needs a deltaT below " + toText(longest) + ". Set 'adjustTimeStep yes;'";
    stop("Time " + time_.timeName(),
         "the flow has diverged. Its speed is " + flow.describeFastest() + ".\n    " + advice +
             " in system/controlDict. The last written time can be restarted");
}

void flowClock::checkFixedStep(const latticeFlow& flow, const stepLimits& limits)
{
    const scalar step = allowed_ = time_.deltaTValue();
    const scalar waves = min(limits.capillary, limits.gravity);
    if (!(step * limits.rate <= highestCourant))
        stopDiverged(flow);
    if (step * limits.rate > 1 && !std::exchange(warnedOfParts_, true))
        WarningIn("twoVelocityFoam")
            << "deltaT " << step << " gives a Courant number of " << step * limits.rate
            << ". The fluids move in parts of the step, but the forces act only once in it."
            << endl;
    if (step > waves && !std::exchange(warnedOfWaves_, true))
        WarningIn("twoVelocityFoam")
            << "deltaT " << step << " is above the "
            << (waves == limits.capillary ? "capillary" : "gravity") << " limit of " << waves
            << ", so the shortest waves may grow. 'adjustTimeStep yes;' keeps that limit." << endl;
}

void flowClock::adjust(const latticeFlow& flow)
{
    const stepLimits limits = flow.limits();
    const dictionary& controls = time_.controlDict();
    const auto limit = [&](const word& key, scalar otherwise)
    { return controls.found(key) ? readPositive(controls, key) : otherwise; };
    if (!controls.getOrDefault("adjustTimeStep", false))
    {
        checkFixedStep(flow, limits);
    }
    else if (stops_.remaining() > 0)
    {
        // The forces act once in a step, so the transport is not left to divide a longer one.
        const scalar maxCo = min(limit("maxCo", 0.5), 1.0);
        allowed_ = std::min({mostGrowth * allowed_, limit("maxDeltaT", GREAT), limits.capillary,
                             limits.gravity, maxCo / max(limits.rate, ROOTVSMALL),
                             limit("maxAlphaCo", 1) / max(limits.interfaceRate, ROOTVSMALL),
                             time_.endTime().value() - time_.startTime().value() + allowed_});
        longest_ = max(longest_, allowed_);
        if (!(maxCo > collapsed * longest_ * limits.rate))
            stopDiverged(flow);
        time_.setDeltaT(stops_.fitted(allowed_), false);
    }
    courant_ = limits.rate * time_.deltaTValue();
}

scalar flowClock::firstForceTime()
{
    allowed_ /= mostGrowth;
    return lead_ = 0.5 * time_.deltaTValue();
}

scalar flowClock::nextForceTime()
{
    const scalar step = time_.deltaTValue();
    const scalar duration = max(1.5 * step - lead_, 0.5 * step);
    lead_ += duration - step;
    return duration;
}

void flowClock::write() const
{
    IOdictionary file(IOobject(stored_.name(), time_.timeName(), "uniform", time_,
                               IOobject::NO_READ, IOobject::NO_WRITE, false));
    for (const auto& [key, value] : {std::pair("lead", lead_), std::pair("deltaT", allowed_)})
    {
        // As a word, so that it keeps all its digits at any writePrecision.
        char text[32];
        std::snprintf(text, sizeof(text), "%.17g", value);
        file.add(new primitiveEntry(key, token(word(text, false))));
    }
    file.regIOobject::write();
}

} // namespace twoVelocity
