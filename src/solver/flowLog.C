// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/flowLog.H"

#include "foam/input/inputErrors.H"

#include "Time.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

//- Each kind of warning is given this often. The summary has the full counts.
constexpr long mostWarnings = 10;

//- The spanning tree mends what a pressure solve leaves. That no longer passes for round-off where
//  it moves this fraction of a cell in a step.
constexpr double largeRepair = 0.01;

//- The pace is taken over one to two times this share of the run so far.
constexpr double paceShare = 0.15;

std::string hoursMinutesSeconds(double seconds)
{
    const long whole = std::lround(std::min(seconds, 1e15));
    char text[32];
    std::snprintf(text, sizeof(text), "%ld:%02ld:%02ld", whole / 3600, whole / 60 % 60, whole % 60);
    return text;
}

} // namespace

flowLog::flowLog(const fvMesh& mesh, const wordList& phases, const flowPath& flow, double lead)
    : time_(mesh.time()),
      table_(mesh, phases, {"potentialEnergy", "surfaceEnergy", "max(U)", "pressureIterations"})
{
    addRow(flow, lead, 0);
}

flowTotals flowLog::addRow(const flowPath& flow, double lead, int iterations)
{
    const flowTotals totals = flow.totals(lead);
    std::vector<double> row;
    for (const int phase : {0, 1})
    {
        const vec3 momentum = flow.grid().meshVector(totals.momentum[phase]);
        row.insert(row.end(), {totals.alpha.volume[phase], momentum[0], momentum[1], momentum[2],
                               totals.kinetic[phase]});
    }
    row.insert(row.end(), {totals.alpha.lowest, totals.alpha.highest, totals.potential,
                           totals.surface, totals.speed, double(iterations)});
    table_.addRow(row);
    return totals;
}

void flowLog::warn(long& count, const std::string& text) const
{
    if (++count <= mostWarnings)
        WarningIn("twoVelocityFoam")
            << "Time " << time_.timeName() << ": " << text.c_str()
            << (count == mostWarnings ? " From now on this is only counted." : "") << endl;
}

void flowLog::check(const stepReport& report)
{
    const std::string remedy =
        " ended at its most iterations, short of its tolerance. Raise "
        "maxIterations in twoVelocityVOF of system/fvSolution, or shorten the step.";
    if (report.pressure.capped)
        warn(cappedPressure_, "a pressure solve" + remedy);
    if (report.viscous.capped)
        warn(cappedViscous_, "the viscous solve" + remedy);
    if (const double moved = ranks::maximum(report.repairRate) * time_.deltaTValue();
        moved > largeRepair)
        warn(repaired_, "the pressure left so much divergence that the spanning tree moves " +
                            toText(moved) +
                            " of a cell in a step. Bounds and volume hold, but the flow there is "
                            "not accurate.");
}

double flowLog::seconds() const
{
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

std::string flowLog::progress()
{
    const mark now = {seconds(), time_.value()};
    if (now.seconds - newer_.seconds > paceShare * now.seconds)
        older_ = std::exchange(newer_, now);
    const double toGo = std::max(time_.endTime().value() - now.time, 0.0);
    const double pace = (now.seconds - older_.seconds) / max(now.time - older_.time, 1e-100);
    const double done = 1 - toGo / max(now.time + toGo - firstTime_, 1e-100);
    return "done = " + std::to_string(int(100 * done + 1e-6)) +
           "%  left = " + hoursMinutesSeconds(toGo * pace);
}

void flowLog::record(const flowPath& flow, const flowClock& clock, const stepReport& effort)
{
    ++nSteps_;
    pressureIterations_ += effort.pressure.iterations;
    const flowTotals totals = addRow(flow, clock.lead(), effort.pressure.iterations);
    table_.flush();
    Info << "Time = " << time_.timeName() << "  deltaT = " << time_.deltaTValue()
         << "  Co = " << clock.courant() << "  max(U) = " << totals.speed
         << "  volume = " << totals.alpha.volume[0] << "  iterations: pressure "
         << effort.pressure.iterations << ", viscous " << effort.viscous.iterations
         << "  limit = " << clock.limit() << "  " << progress().c_str() << endl;
    check(effort);
}

void flowLog::summarise() const
{
    const double steps = double(std::max(nSteps_, 1L));
    Info << "Loop: " << int64_t(nSteps_) << " steps in " << seconds() << " s, with "
         << double(pressureIterations_) / steps << " pressure iterations a step" << nl;
    if (cappedPressure_ + cappedViscous_ + repaired_ > 0)
        Info << "Warnings: " << int64_t(cappedPressure_) << " pressure and "
             << int64_t(cappedViscous_) << " viscous solves ended at their most iterations; "
             << int64_t(repaired_) << " large repairs by the spanning tree" << nl;
    if (UPstream::parRun())
        Info << ranks::describeTraffic(atStart_, steps).c_str() << nl;
    time_.printExecutionTime(Info);
}

} // namespace twoVelocity
