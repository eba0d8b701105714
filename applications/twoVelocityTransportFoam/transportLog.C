// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "transportLog.H"

#include "foam/input/inputErrors.H"

#include <cstdio>

namespace twoVelocity
{

using namespace Foam;

transportLog::transportLog(const fvMesh& mesh, twoVelocityVOF& vof)
    : time_(mesh.time()), vof_(vof), pending_("# Time"),
      folder_(time_.globalPath() / "postProcessing" / mesh.dbDir() / "twoVelocityVOF" /
              time_.timeName())
{
    for (const word& phase : vof.phases())
        for (const char* column : {"volume", "momentum_x", "momentum_y", "momentum_z", "energy"})
            pending_ += std::string("\t") + column + "." + phase;
    pending_ += "\tmin(alpha)\tmax(alpha)\n";
    addRow(vof.totals());
}

void transportLog::addRow(const twoVelocityVOF::summary& totals)
{
    const auto add = [&](scalar value, char separator)
    {
        char text[32];
        pending_.append(text, std::snprintf(text, sizeof(text), "%.17g%c", value, separator));
    };
    add(time_.value(), '\t');
    for (const twoVelocityVOF::phaseTotals& phase : totals.phase)
        for (const scalar value : {phase.volume, phase.momentum.x(), phase.momentum.y(),
                                   phase.momentum.z(), phase.energy})
            add(value, '\t');
    add(totals.alphaMin, '\t');
    add(totals.alphaMax, '\n');
}

void transportLog::record(scalar courant)
{
    const twoVelocityVOF::summary totals = vof_.totals();
    if (!UPstream::master())
        return;
    Info << "Time = " << time_.timeName() << "  Co = " << courant
         << "  volume = " << totals.phase[0].volume << "  min(alpha) = " << totals.alphaMin
         << "  1 - max(alpha) = " << 1 - totals.alphaMax << endl;

    addRow(totals);
    if (!table_.is_open())
    {
        mkDir(folder_);
        table_.open(folder_ / "transport.dat");
    }
    if (!(table_ << pending_ << std::flush))
        stop(folder_ / "transport.dat", "cannot be written");
    pending_.clear();
}

} // namespace twoVelocity
