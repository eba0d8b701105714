// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The line that each step prints, and postProcessing/twoVelocityVOF/<start time>/transport.dat.
#pragma once

#include "twoVelocityVOF.H"

#include <fstream>

namespace twoVelocity
{

class transportLog
{
    const Foam::Time& time_;
    Foam::twoVelocityVOF& vof_;
    std::ofstream table_;

    //- The first row waits for the first step, so that a refused case leaves nothing behind.
    std::string pending_;
    Foam::fileName folder_;

    void addRow(const Foam::twoVelocityVOF::summary& totals);

public:
    //- Collective, as record() is.
    transportLog(const Foam::fvMesh& mesh, Foam::twoVelocityVOF& vof);

    void record(Foam::scalar courant);
};

} // namespace twoVelocity
