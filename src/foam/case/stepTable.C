// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "foam/case/stepTable.H"

#include "foam/input/inputErrors.H"

#include "Time.H"

#include <cstdio>

namespace twoVelocity
{

using namespace Foam;

stepTable::stepTable(const fvMesh& mesh, const wordList& phases, const wordList& more)
    : time_(mesh.time()), folder_(time_.globalPath() / "postProcessing" / mesh.dbDir() /
                                  "twoVelocityVOF" / time_.timeName()),
      pending_("# Time")
{
    for (const word& phase : phases)
        for (const char* column : {"volume", "momentum_x", "momentum_y", "momentum_z", "energy"})
            pending_ += std::string("\t") + column + "." + phase;
    pending_ += "\tmin(alpha)\tmax(alpha)";
    for (const word& column : more)
        pending_ += "\t" + column;
    pending_ += '\n';
}

void stepTable::addRow(const std::vector<double>& values)
{
    const auto add = [&](double value)
    {
        char text[32];
        pending_.append(text, std::snprintf(text, sizeof(text), "%.17g\t", value));
    };
    add(time_.value());
    std::for_each(values.begin(), values.end(), add);
    pending_.back() = '\n';
}

void stepTable::flush()
{
    if (UPstream::master())
    {
        if (!file_.is_open())
        {
            mkDir(folder_);
            file_.open(folder_ / "transport.dat");
        }
        if (!(file_ << pending_ << std::flush))
            stop(folder_ / "transport.dat", "cannot be written");
    }
    pending_.clear();
}

} // namespace twoVelocity
