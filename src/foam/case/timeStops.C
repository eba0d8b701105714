// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "foam/case/timeStops.H"

#include "foam/input/inputErrors.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

//- Two times are the same if they differ by less than this fraction of a write interval.
constexpr scalar sameTime = 1e-6;

} // namespace

timeStops::timeStops(Time& time) : time_(time)
{
    const IOdictionary stored(IOobject("time", time.timeName(), "uniform", time,
                                       IOobject::READ_IF_PRESENT, IOobject::NO_WRITE, false));
    const scalar value = stored.getOrDefault<scalar>("value", time.value());
    if (Time::timeName(value) == time.timeName())
        time.setTime(value, time.timeIndex());
    start_ = time.value();
    checkStep();
}

void timeStops::checkStep() const
{
    if (!(time_.deltaTValue() > 0))
        stop(time_.controlDict(), "deltaT",
             "must be positive, and is " + toText(time_.deltaTValue()));
}

scalar timeStops::nextAfter(scalar after, scalar next) const
{
    const auto consider = [&](const dictionary& dict, const word& prefix)
    {
        if (!dict.getOrDefault<word>(prefix + "Control", "timeStep").starts_with("adjustable"))
            return;
        const scalar interval = readPositive(dict, prefix + "Interval");
        const scalar slack = sameTime * interval;
        const scalar origin = mag(std::remainder(start_, interval)) < slack ? 0 : start_;
        const scalar from = max(after + slack, dict.getOrDefault("timeStart", -GREAT) - slack);
        const scalar time = origin + interval * (std::floor((from - origin) / interval) + 1);
        if (time < next - slack && time < dict.getOrDefault("timeEnd", GREAT) + slack)
            next = time;
    };

    consider(time_.controlDict(), "write");
    if (const dictionary* functions = time_.controlDict().findDict("functions"))
        for (const entry& function : *functions)
            if (function.isDict() && function.dict().getOrDefault("enabled", true))
                for (const char* prefix : {"write", "output", "execute"})
                    consider(function.dict(), prefix);
    return next;
}

//- OpenFOAM takes a stop as reached when less than half a step remains. So the last steps are made
//  equal, and the very last is kept short if another stop follows closely.
scalar timeStops::fittedBefore(scalar end, scalar step, int shared) const
{
    const scalar stop = nextAfter(time_.value(), end);
    const scalar left = stop - time_.value();
    if (left < shared * step)
        step = left / std::ceil(left / step - 1e-9);
    const scalar gap = nextAfter(stop, end) - stop;
    return step == left && gap > 0 && step > 1.9 * gap ? 0.5 * step : step;
}

} // namespace twoVelocity
