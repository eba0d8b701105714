// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Refuses by name whatever in an interFoam case would change the physics, and is not supported.
#pragma once

#include "foam/input/caseSettings.H"

#include "volFields.H"

namespace twoVelocity
{

//- Collective. The mesh and the dictionaries, before any field is read.
void checkFlowCase(const Foam::fvMesh& mesh, const caseSettings& settings);

//- Collective. The kinds of boundary condition.
void checkPatches(const Foam::volScalarField& alpha, const Foam::volVectorField& U,
                  const Foam::volScalarField& p_rgh);

//- Whether a patch gives the pressure, so that the flow through it is free.
bool isOpen(const Foam::fvPatchScalarField& p_rgh);

} // namespace twoVelocity
