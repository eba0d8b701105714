// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What the solver knows of OpenFOAM's boundary conditions by their types.
#pragma once

#include "volFields.H"

#include <functional>

namespace twoVelocity
{

//- Collective. Stops at a condition that cannot be honoured.
void checkPatches(const Foam::volScalarField& alpha, const Foam::volVectorField& U,
                  const Foam::volScalarField& p_rgh);

//- Whether p_rgh is given on some of a patch's faces, so that the flow through them is free.
bool mayBeOpen(const Foam::fvPatchScalarField& p_rgh);
Foam::boolList openFaces(const Foam::fvPatchScalarField& p_rgh);

//- Whether it is made from a given p, which is then the same all over each face.
bool givesStaticPressure(const Foam::fvPatchScalarField& p_rgh);

//- For the conditions that wait for the solver to give them a gradient. It is zero by default.
void setGradient(Foam::fvPatchScalarField& p_rgh,
                 const std::function<Foam::scalar(Foam::label)>& onFace = {});

//- Whether a condition is known never to change, and to read no field beyond its own cells.
bool isSteady(const Foam::word& type);
bool isLocal(const Foam::word& type);

//- Whether a condition on U has no shear, and whether it lets nothing through.
bool slides(const Foam::fvPatchVectorField& U);
bool isWall(const Foam::fvPatchVectorField& U);

//- Collective. Whether alpha is fixed at 1 all over the patch, or at 0.
bool isOfOnePhase(const Foam::fvPatchScalarField& alpha);

} // namespace twoVelocity
