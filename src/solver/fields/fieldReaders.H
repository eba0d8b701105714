// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The one rule for OpenFOAM's fields: whenever code that is not ours runs, they are current, and
// what it changes is read back. That costs several passes over the mesh. They are left out only in
// a step in which all such code is known not to look.
#pragma once

#include "Time.H"

namespace twoVelocity
{

class fieldReaders
{
    Foam::functionObjectList& functions_;
    const Foam::dictionary& controls_;
    const bool functionsAllowed_;

public:
    explicit fieldReaders(const Foam::Time& time);
    fieldReaders(const fieldReaders&) = delete;
    fieldReaders& operator=(const fieldReaders&) = delete;
    ~fieldReaders();

    //- Whether anything may look after the step that is about to begin: `others`, or a function
    //  object. If nothing does, one that is added to controlDict meanwhile waits for the next step.
    bool anyAfterStep(bool others);
};

} // namespace twoVelocity
