// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The values of alpha on patches that hold their own, such as an inlet.
#pragma once

#include "foam/mesh/gridAddressing.H"
#include "shapes/shapes.H"

#include "volFields.H"

namespace twoVelocity
{

//- Collective. Fills the patches that the entry `patches` names with the exact fraction of each
//  face that is in the region, and says which others keep their values.
void fillPatches(const Foam::dictionary& dict, const gridAddressing& addressing,
                 const shapeList& region, Foam::volScalarField& alpha);

} // namespace twoVelocity
