// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What all our function objects need to fit in with OpenFOAM's handling of them.
#pragma once

#include "dictionary.H"
#include "wordList.H"

namespace twoVelocity
{

//- Adds the entries that OpenFOAM itself reads from any function object's dictionary.
inline Foam::wordList withFunctionKeys(Foam::wordList keys)
{
    // clang-format off
    keys.append(Foam::wordList({
        "type", "libs", "functionObjectLibs", "region", "subRegion", "enabled", "log", "errors",
        "timeStart", "timeEnd", "triggerStart", "triggerEnd", "controlMode",
        "executeControl", "executeInterval", "writeControl", "writeInterval",
        "outputControl", "outputInterval", "deltaTCoeff", "nStepsToStartTimeChange",
        "writeToFile", "writePrecision", "useUserTime", "updateHeader", "useNamePrefix"}));
    // clang-format on
    return keys;
}

//- OpenFOAM turns an error in a function object's constructor into a warning, and runs on without
//  it. While one of these exists an error stops the run, unless the entry `errors` says otherwise.
class stopOnErrors
{
    const bool threw_;

    static bool areTolerated(const Foam::dictionary& dict)
    {
        const Foam::word errors =
            dict.getOrDefault<Foam::word>("errors", "default", Foam::keyType::LITERAL_RECURSIVE);
        return errors == "warn" || errors == "ignore";
    }

public:
    explicit stopOnErrors(const Foam::dictionary& dict)
        : threw_(Foam::FatalError.throwExceptions(false))
    {
        Foam::FatalError.throwExceptions(threw_ && areTolerated(dict));
    }
    stopOnErrors(const stopOnErrors&) = delete;
    stopOnErrors& operator=(const stopOnErrors&) = delete;
    ~stopOnErrors() { Foam::FatalError.throwExceptions(threw_); }
};

} // namespace twoVelocity
