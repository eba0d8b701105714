// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "transportLog.H"

namespace twoVelocity
{

using namespace Foam;

transportLog::transportLog(const fvMesh& mesh, twoVelocityVOF& vof)
    : time_(mesh.time()), vof_(vof), table_(mesh, vof.phases())
{
    addRow(vof.totals());
}

void transportLog::addRow(const twoVelocityVOF::summary& totals)
{
    std::vector<double> row;
    for (const twoVelocityVOF::phaseTotals& phase : totals.phase)
        row.insert(row.end(), {phase.volume, phase.momentum.x(), phase.momentum.y(),
                               phase.momentum.z(), phase.energy});
    row.insert(row.end(), {totals.alphaMin, totals.alphaMax});
    table_.addRow(row);
}

void transportLog::record(scalar courant)
{
    const twoVelocityVOF::summary totals = vof_.totals();
    Info << "Time = " << time_.timeName() << "  Co = " << courant
         << "  volume = " << totals.phase[0].volume << "  min(alpha) = " << totals.alphaMin
         << "  1 - max(alpha) = " << 1 - totals.alphaMax << endl;
    addRow(totals);
    table_.flush();
}

} // namespace twoVelocity
