// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/flowClock.H"

#include "foam/input/inputErrors.H"

#include "timeControlFunctionObject.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

//- A step is at most this many times as long as the last, as in interFoam.
constexpr scalar mostGrowth = 1.2;

//- And at most this many times its limit, if that meets a stop as it was planned to.
constexpr scalar leeway = 1.1;

//- So many steps share what a stop takes off them. The pressure answers a step's transport within
//  the mean of that step and the next, so its dynamic part is wrong by half of their difference.
constexpr int sharedSteps = 32;

//- A flow that has shortened its step to this fraction of the longest has diverged.
constexpr scalar collapsed = 1e-6;

//- So has one whose fixed step has a Courant number above this. The forces act once in a step.
constexpr scalar highestCourant = 10;

//- A run that starts within this fraction of a step from its end is over.
constexpr scalar sameTime = 1e-3;

} // namespace

flowClock::flowClock(Time& time)
    : time_(time), stops_(time), forceTime_(time.deltaTValue()),
      allowed_(time.deltaTValue() / mostGrowth)
{
    // Time::run() takes no step if less than half of deltaT remains.
    const scalar left = time.endTime().value() - time.value();
    if (time.controlDict().getOrDefault("adjustTimeStep", false) &&
        left > sameTime * time.deltaTValue())
        time.setDeltaT(min(time.deltaTValue(), left), false);
}

void flowClock::stopDiverged(const flowPath& flow, const std::string& sign) const
{
    const stepLimits limits = flow.limits();
    const scalar longest =
        std::min({limits.capillary, limits.gravity, 0.5 / max(limits.rate, ROOTVSMALL)});
    const std::string advice =
        time_.controlDict().getOrDefault("adjustTimeStep", false)
            ? "Check the boundary conditions near that place. If it is far from them, lower maxCo"
            : "It needs a deltaT below " + toText(longest) + ". Set 'adjustTimeStep yes;'";
    const std::string ofMesh = flow.grid().growth.empty()
                                   ? ""
                                   : "The motion may have crushed cells: run checkMesh, and give "
                                     "the mesh more room to deform.\n    ";
    stop("Time " + time_.timeName(),
         "the flow has diverged: " + sign + ". Its speed is " + flow.describeFastest() + ".\n    " +
             ofMesh + advice + " in system/controlDict. The last written time can be restarted");
}

void flowClock::checkGivenStep(const flowPath& flow, const stepLimits& limits)
{
    const scalar step = allowed_ = time_.deltaTValue();
    const scalar waves = min(limits.capillary, limits.gravity);
    if (!(step * limits.rate <= highestCourant))
        stopDiverged(flow, "the step has a Courant number of " + toText(step * limits.rate));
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

//- Such as setTimeStep, which answers only once for each step. The times at which function objects
//  write are left to timeStops, since OpenFOAM would lengthen a step to meet them.
void flowClock::askFunctionObjects(scalar step)
{
    const functionObjectList& functions = time_.functionObjects();
    if (std::exchange(askedAt_, time_.timeIndex()) == time_.timeIndex() || !functions.status())
        return;
    time_.setDeltaT(step, false);
    for (label i = 0; i < functions.size(); ++i)
    {
        const functionObject* asked = &functions[i];
        const auto* timed = dynamic_cast<const functionObjects::timeControl*>(asked);
        if (timed && timed->writeControl().control() == timeControl::ocAdjustableRunTime)
        {
            const dictionary& dict = timed->dict();
            if (time_.value() < dict.getOrDefault("timeStart", -GREAT) ||
                time_.value() > dict.getOrDefault("timeEnd", GREAT))
                continue;
            asked = &timed->filter();
        }
        const_cast<functionObject*>(asked)->adjustTimeStep();
    }
    asked_ = time_.deltaTValue() != step ? std::optional(time_.deltaTValue()) : std::nullopt;
}

void flowClock::adjust(const flowPath& flow)
{
    stops_.checkStep();
    expected_ = 0;
    limit_ = "deltaT";
    const stepLimits limits = flow.limits();
    const dictionary& controls = time_.controlDict();
    const auto limit = [&](const word& key, scalar otherwise)
    { return controls.found(key) ? readPositive(controls, key) : otherwise; };
    if (!controls.getOrDefault("adjustTimeStep", false))
    {
        checkGivenStep(flow, limits);
    }
    else if (stops_.remaining() > 0)
    {
        // The forces act once in a step, so the transport is not left to divide a longer one.
        const scalar maxCo = min(limit("maxCo", 0.5), 1.0);
        using named = std::pair<scalar, const char*>;
        const auto [most, tightest] = std::min<named>(
            {{limit("maxDeltaT", GREAT), "maxDeltaT"},
             {limits.capillary, "capillary"},
             {limits.gravity, "gravity"},
             {maxCo / max(limits.rate, ROOTVSMALL), "maxCo"},
             {limit("maxAlphaCo", 1) / max(limits.interfaceRate, ROOTVSMALL), "maxAlphaCo"},
             {time_.endTime().value() - time_.startTime().value() + allowed_, "endTime"}},
            [](const named& a, const named& b) { return a.first < b.first; });
        allowed_ = min(mostGrowth * allowed_, most);
        longest_ = max(longest_, allowed_);
        if (!(maxCo > collapsed * longest_ * limits.rate))
            stopDiverged(flow, "the step has fallen to a millionth of its longest");
        askFunctionObjects(allowed_);

        // The last steps before a stop are equal. A limit that falls a little does not upset them.
        // What remains is a whole number of them, so the bound lies between two numbers.
        const scalar planned = 2 * lead_;
        const bool keepsPlan =
            stops_.remaining() < 4.5 * planned && planned > allowed_ && planned < leeway * allowed_;
        const scalar wanted = asked_.value_or(keepsPlan ? (1 + 1e-6) * planned : allowed_);
        time_.setDeltaT(stops_.fitted(wanted, sharedSteps), false);
        expected_ = asked_.value_or(min(mostGrowth * allowed_, most));
        limit_ = asked_                          ? "functions"
                 : stops_.remaining() < allowed_ ? "writeInterval"
                 : allowed_ < most               ? "growth"
                                                 : tightest;
        if (asked_)
            checkGivenStep(flow, limits);
    }
    courant_ = limits.rate * time_.deltaTValue();
}

scalar flowClock::firstForceTime()
{
    allowed_ /= mostGrowth;
    return forceTime_ = lead_ = 0.5 * time_.deltaTValue();
}

scalar flowClock::nextForceTime()
{
    const scalar step = time_.deltaTValue();
    const bool goesOn = stops_.remaining() > sameTime * step;
    const scalar next = expected_ == 0 ? step
                        : goesOn       ? stops_.fitted(expected_, sharedSteps)
                                       : stops_.fittedBeyondEnd(expected_, sharedSteps);
    const scalar duration = max(step + 0.5 * min(next, 2 * step) - lead_, 0.5 * step);
    lead_ += duration - step;
    return forceTime_ = duration;
}

} // namespace twoVelocity
