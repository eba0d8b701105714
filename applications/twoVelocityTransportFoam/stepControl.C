// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "stepControl.H"

#include "foam/input/inputErrors.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

//- Two times are the same if they differ by less than this fraction of a write interval.
constexpr scalar sameTime = 1e-6;

//- The Courant number per time that bounds a step: the peak within it, or ten times its change.
//  The second keeps steps short where the flow comes to rest and turns.
scalar boundingRate(prescribedFlow& flow, twoVelocityVOF& vof, scalar start, scalar step)
{
    const int intervals = flow.steady() ? 16 : 2;
    scalar lowest = VGREAT;
    scalar highest = -VGREAT;
    for (int i = 0; i <= intervals; ++i)
    {
        const scalar scale = flow.apply(start + step * i / intervals);
        const scalar rate = sign(scale) * vof.courantRate(scale);
        lowest = min(lowest, rate);
        highest = max(highest, rate);
    }
    return max(max(highest, -lowest), 10 * (highest - lowest));
}

} // namespace

stepControl::stepControl(Time& time) : time_(time)
{
    const IOdictionary stored(IOobject("time", time.timeName(), "uniform", time,
                                       IOobject::READ_IF_PRESENT, IOobject::NO_WRITE, false));
    const scalar value = stored.getOrDefault<scalar>("value", time.value());
    if (Time::timeName(value) == time.timeName())
        time.setTime(value, time.timeIndex());
    start_ = time.value();
}

scalar stepControl::nextStop(scalar after) const
{
    scalar next = time_.endTime().value();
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

void stepControl::adjust(prescribedFlow& flow, twoVelocityVOF& vof)
{
    const dictionary& controls = time_.controlDict();
    if (!controls.getOrDefault("adjustTimeStep", false))
        return;
    const scalar maxCo = controls.found("maxCo") ? readPositive(controls, "maxCo") : 1;
    const scalar longest =
        controls.found("maxDeltaT") ? readPositive(controls, "maxDeltaT") : GREAT;
    const scalar stop = nextStop(time_.value());
    const scalar remaining = stop - time_.value();
    if (remaining <= 0)
        return;

    const scalar now = vof.courantRate(flow.apply(time_.value()));
    scalar step = min(min(longest, remaining), maxCo / max(now, ROOTVSMALL));
    for (int attempt = 0; attempt < 40; ++attempt)
    {
        const scalar rate = boundingRate(flow, vof, time_.value(), step);
        if (step * rate <= maxCo * (1 + 1e-12))
            break;
        step = max(maxCo / rate, 0.7 * step);
    }

    // OpenFOAM takes a stop as reached when less than half a step remains. So the last steps are
    // made equal, and the very last is kept short if another stop follows closely.
    if (remaining < 4 * step)
        step = remaining / std::ceil(remaining / step - 1e-9);
    const scalar gap = nextStop(stop) - stop;
    if (step == remaining && gap > 0 && step > 1.9 * gap)
        step *= 0.5;
    time_.setDeltaT(step, false);
}

} // namespace twoVelocity
