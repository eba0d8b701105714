// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Refuses by name whatever in an interFoam case would change the physics, and is not supported.
#pragma once

#include "foam/input/caseSettings.H"

#include "fvMesh.H"

namespace twoVelocity
{

//- Collective. The mesh and the dictionaries, before any field is read.
void checkFlowCase(const Foam::fvMesh& mesh, const caseSettings& settings);

} // namespace twoVelocity
