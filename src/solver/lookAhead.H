// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Velocities are half a step ahead of the time, so the last step looks beyond the end of the run. A
// table need not reach that far. Where it does, a run that is extended later is as an unbroken one.
#pragma once

#include "foam/fields/fieldAccess.H"

namespace twoVelocity
{

//- Runs OpenFOAM's code at another time. False if that ends in one of its errors.
template<class Action>
bool succeedsAt(const Foam::Time& time, Foam::scalar value, const Action& action)
{
    const shiftedTime shifted(time, value);
    const bool threw[2] = {Foam::FatalError.throwExceptions(true),
                           Foam::FatalIOError.throwExceptions(true)};
    bool succeeded = true;
    try
    {
        action();
    }
    catch (const Foam::error&)
    {
        succeeded = false;
    }
    Foam::FatalError.throwExceptions(threw[0]);
    Foam::FatalIOError.throwExceptions(threw[1]);
    return succeeded;
}

//- Runs it at that time, or else at the end of the run.
template<class Action>
void runAt(const Foam::Time& time, Foam::scalar value, const Action& action)
{
    const Foam::scalar end = time.endTime().value();
    if (value > end && succeedsAt(time, value, action))
        return;
    const shiftedTime shifted(time, std::min(value, end));
    action();
}

} // namespace twoVelocity
