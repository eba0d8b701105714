// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/flowLog.H"

#include "Time.H"

namespace twoVelocity
{

using namespace Foam;

flowLog::flowLog(const fvMesh& mesh, const wordList& phases, const latticeFlow& flow, double lead)
    : time_(mesh.time()), flow_(flow),
      table_(mesh, phases, {"potentialEnergy", "surfaceEnergy", "max(U)", "pressureIterations"})
{
    addRow(lead, 0);
}

flowTotals flowLog::addRow(double lead, int iterations)
{
    const flowTotals totals = flow_.totals(lead);
    std::vector<double> row;
    for (const int phase : {0, 1})
    {
        const vec3 momentum = flow_.mixture().grid.meshVector(totals.momentum[phase]);
        row.insert(row.end(), {totals.alpha.volume[phase], momentum[0], momentum[1], momentum[2],
                               totals.kinetic[phase]});
    }
    row.insert(row.end(), {totals.alpha.lowest, totals.alpha.highest, totals.potential,
                           totals.surface, totals.speed, double(iterations)});
    table_.addRow(row);
    return totals;
}

void flowLog::record(double lead, double courant, const stepReport& effort)
{
    ++nSteps_;
    pressureIterations_ += effort.pressure.iterations;
    const flowTotals totals = addRow(lead, effort.pressure.iterations);
    table_.flush();
    Info << "Time = " << time_.timeName() << "  deltaT = " << time_.deltaTValue()
         << "  Co = " << courant << "  max(U) = " << totals.speed
         << "  volume = " << totals.alpha.volume[0] << "  iterations: pressure "
         << effort.pressure.iterations << ", viscous " << effort.viscous.iterations << endl;
}

void flowLog::summarise() const
{
    const double steps = double(std::max(nSteps_, 1L));
    Info << nl << "Loop: " << int64_t(nSteps_) << " steps in "
         << std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count()
         << " s, with " << double(pressureIterations_) / steps << " pressure iterations a step"
         << nl;
    if (UPstream::parRun())
        Info << ranks::describeTraffic(atStart_, steps).c_str() << nl;
    time_.printExecutionTime(Info);
}

} // namespace twoVelocity
