// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The line that each step prints, and its row of the table.
#pragma once

#include "foam/case/stepTable.H"
#include "twoVelocityVOF.H"

namespace twoVelocity
{

class transportLog
{
    const Foam::Time& time_;
    Foam::twoVelocityVOF& vof_;
    stepTable table_;

    void addRow(const Foam::twoVelocityVOF::summary& totals);

public:
    //- Collective, as record() is.
    transportLog(const Foam::fvMesh& mesh, Foam::twoVelocityVOF& vof);

    void record(Foam::scalar courant);
};

} // namespace twoVelocity
