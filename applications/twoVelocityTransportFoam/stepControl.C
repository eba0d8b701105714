// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "stepControl.H"

#include "foam/input/inputErrors.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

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

scalar stepControl::stepOnMovingMesh(scalar maxCo, scalar longest)
{
    const scalar grown = lastWanted_ > 0 ? 1.2 * lastWanted_ : time_.deltaTValue();
    lastWanted_ = min(min(grown, longest), maxCo / max(lastRate_, ROOTVSMALL));
    return lastWanted_;
}

void stepControl::adjust(prescribedFlow& flow, twoVelocityVOF& vof)
{
    const dictionary& controls = time_.controlDict();
    if (!controls.getOrDefault("adjustTimeStep", false))
        return;
    const scalar maxCo = controls.found("maxCo") ? readPositive(controls, "maxCo") : 1;
    const scalar longest =
        controls.found("maxDeltaT") ? readPositive(controls, "maxDeltaT") : GREAT;
    const scalar remaining = stops_.remaining();
    if (remaining <= 0)
        return;
    if (flow.meshMoves())
    {
        time_.setDeltaT(stops_.fitted(min(stepOnMovingMesh(maxCo, longest), remaining)), false);
        return;
    }

    const scalar now = vof.courantRate(flow.apply(time_.value()));
    scalar step = min(min(longest, remaining), maxCo / max(now, ROOTVSMALL));
    for (int attempt = 0; attempt < 40; ++attempt)
    {
        const scalar rate = boundingRate(flow, vof, time_.value(), step);
        if (step * rate <= maxCo * (1 + 1e-12))
            break;
        step = max(maxCo / rate, 0.7 * step);
    }
    time_.setDeltaT(stops_.fitted(step), false);
}

} // namespace twoVelocity
