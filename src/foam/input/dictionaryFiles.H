// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The text of a dictionary as the user wrote it, before OpenFOAM expanded its macros and includes.
#pragma once

#include "dictionary.H"

#include <vector>

namespace twoVelocity
{

//- A file's bytes, or nothing if it cannot be read.
std::string readText(const Foam::fileName& file);

//- The file itself, then every file that it includes, directly or not.
std::vector<Foam::fileName> withIncludedFiles(const Foam::fileName& file);

//- The file that a dictionary or sub-dictionary was read from. Empty if it was made in memory.
Foam::fileName sourceFile(const Foam::dictionary& dict);

//- Stops if a file, or one that it includes, has an encoding that OpenFOAM cannot read.
void checkEncoding(const Foam::fileName& file);

} // namespace twoVelocity
