// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The entries that OpenFOAM itself reads from any function object's dictionary.
#pragma once

#include "wordList.H"

namespace twoVelocity
{

inline Foam::wordList withFunctionKeys(Foam::wordList keys)
{
    keys.append(Foam::wordList({"type",
                                "libs",
                                "functionObjectLibs",
                                "region",
                                "enabled",
                                "log",
                                "errors",
                                "timeStart",
                                "timeEnd",
                                "executeControl",
                                "executeInterval",
                                "writeControl",
                                "writeInterval",
                                "writeToFile",
                                "writePrecision",
                                "useUserTime",
                                "updateHeader",
                                "triggerStart",
                                "triggerEnd",
                                "controlMode",
                                "nStepsToStartTimeChange",
                                "useNamePrefix"}));
    return keys;
}

} // namespace twoVelocity
