// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The settings that the scheme needs of an interFoam case, so that MULES leaves its flux alone.
#pragma once

#include "dictionary.H"
#include "wordList.H"

#include <vector>

namespace twoVelocity
{

//- An entry that a file of the system folder must have.
struct requiredEntry
{
    Foam::word file;

    //- The sub-dictionaries that lead to it. A pattern in the file may stand for any of them.
    Foam::wordList scope;
    Foam::word key;
    std::string value;

    //- May be empty.
    std::string reason;
};

//- The first word of an entry of fvSchemes, or "none" if there is no such entry.
Foam::word schemeName(const Foam::dictionary& schemes, const Foam::word& key);

//- The entries that must be added or changed.
std::vector<requiredEntry> unmetSettings(const Foam::dictionary& controlDict,
                                         const Foam::dictionary& fvSchemes,
                                         const Foam::dictionary& fvSolution,
                                         const Foam::word& alphaName);

} // namespace twoVelocity
