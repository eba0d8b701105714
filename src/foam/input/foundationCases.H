// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Telling a case of the Foundation line (openfoam.org) by the names of its files.
#pragma once

#include "foam/input/inputErrors.H"

#include "OSspecific.H"

namespace twoVelocity
{

[[noreturn]] inline void refuseFoundation(const std::string& file, const std::string& sign)
{
    stop(file, "this is a case of the Foundation line of OpenFOAM (openfoam.org): " + sign +
                   ".\n    Once it is meshed and filled, this writes a copy that twoVelocityFoam "
                   "runs:\n        convertFoundationCase <this case> <new folder>");
}

//- Stops if the case has the Foundation's file in place of ours.
inline void checkNotRenamed(const Foam::fileName& constant, const Foam::word& ours,
                            const Foam::word& theirs)
{
    if (!Foam::isFile(constant / ours) && Foam::isFile(constant / theirs))
        refuseFoundation(constant / ours, "it has " + theirs + " in place of this file");
}

//- For a program that solves the flow. The Foundation has had this name since its version 8.
inline void checkTurbulenceFile(const Foam::fileName& constant)
{
    checkNotRenamed(constant, "turbulenceProperties", "momentumTransport");
}

} // namespace twoVelocity
