// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Reading our dictionaries, and stopping with the file, the entry and the cause.
#pragma once

#include "Enum.H"
#include "dictionary.H"
#include "scalarField.H"
#include "vector.H"
#include "wordList.H"

namespace twoVelocity
{

[[noreturn]] void stop(const std::string& file, const std::string& cause);
[[noreturn]] void stop(const Foam::dictionary& dict, const Foam::word& key,
                       const std::string& cause);

//- Collective. Stops every rank if any has a cause.
void stopIfAny(const std::string& file, const std::string& cause);

//- Collective. Whether the dictionary's file uses this key as a macro.
bool isMacro(const Foam::dictionary& dict, const Foam::word& key);

//- Collective. Stops at a key that is neither valid nor the name of a macro.
void checkKeys(const Foam::dictionary& dict, const Foam::wordList& valid);

//- For a dictionary that others use too: stops only at what looks like a slip for `key`.
void checkSpelling(const Foam::dictionary& dict, const Foam::word& key);

//- An entry's word, which must be there and be one of the valid ones.
Foam::word readChoice(const Foam::dictionary& dict, const Foam::word& key,
                      const Foam::wordList& valid);

template<class Choice>
Choice readChoice(const Foam::dictionary& dict, const Foam::word& key,
                  const Foam::Enum<Choice>& names)
{
    return names[readChoice(dict, key, names.names())];
}

Foam::scalar readPositive(const Foam::dictionary& dict, const Foam::word& key);

//- A vector that is not zero, scaled to unit length.
Foam::vector readDirection(const Foam::dictionary& dict, const Foam::word& key);

std::string toText(double value);

} // namespace twoVelocity
