// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Face fluxes from a velocity, or from a vector potential, that is given at any point.
#pragma once

#include "pointField.H"
#include "scalarField.H"

#include <functional>

namespace Foam
{
class polyMesh;
}

namespace twoVelocity
{

using vectorFunction = std::function<Foam::tmp<Foam::vectorField>(const Foam::pointField&)>;

//- Collective. The potential's integral round each face, which is solenoidal to the last bit.
Foam::scalarField fluxOfPotential(const Foam::polyMesh& mesh, const vectorFunction& potential);

//- A rule that is exact for a quadratic velocity, on the fan of triangles of each face.
Foam::scalarField fluxOfVelocity(const Foam::polyMesh& mesh, const vectorFunction& velocity);

} // namespace twoVelocity
