// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// postProcessing/twoVelocityVOF/<start time>/transport.dat, which has a row for each step.
#pragma once

#include "fvMesh.H"

#include <fstream>
#include <vector>

namespace twoVelocity
{

class stepTable
{
    const Foam::Time& time_;
    Foam::fileName folder_;
    std::ofstream file_;
    std::string pending_;

public:
    //- The columns are the time; the volume, momentum and energy of each phase; the extremes of
    //  alpha; and `more`.
    stepTable(const Foam::fvMesh& mesh, const Foam::wordList& phases,
              const Foam::wordList& more = {});

    //- All but the time. Rows wait for flush(), so that a refused case leaves nothing behind.
    void addRow(const std::vector<double>& values);
    void flush();
};

} // namespace twoVelocity
