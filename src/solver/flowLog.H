// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The line that each step prints, its row of the table, its warnings, and the summary at the end.
#pragma once

#include "flow/flowPath.H"
#include "foam/case/stepTable.H"
#include "solver/flowClock.H"

#include <chrono>

namespace twoVelocity
{

class flowLog
{
    const Foam::Time& time_;
    stepTable table_;

    long nSteps_ = 0;
    long pressureIterations_ = 0;
    const ranks::traffic atStart_ = ranks::sent();
    const std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();

    //- The time that is left follows the pace since the older of two marks.
    struct mark
    {
        double seconds;
        double time;
    };
    const double firstTime_ = time_.value();
    mark older_ = {0, firstTime_};
    mark newer_ = older_;

    //- How often each kind of trouble has come up.
    long cappedPressure_ = 0;
    long cappedViscous_ = 0;
    long repaired_ = 0;

    double seconds() const;
    std::string progress();
    void warn(long& count, const std::string& text) const;
    flowTotals addRow(const flowPath& flow, double lead, int iterations);

public:
    //- Collective, as all that follows is.
    flowLog(const Foam::fvMesh& mesh, const Foam::wordList& phases, const flowPath& flow,
            double lead);

    void record(const flowPath& flow, const flowClock& clock, const stepReport& effort);

    //- Warns of what a step, or a projection outside one, has left undone.
    void check(const stepReport& report);
    void summarise() const;
};

} // namespace twoVelocity
