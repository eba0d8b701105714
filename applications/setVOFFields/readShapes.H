// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// From the entries of setVOFFieldsDict to shapes.
#pragma once

#include "shapes/shapes.H"

#include "polyMesh.H"

namespace twoVelocity
{

//- Collective.
shapeList readShapes(const Foam::dictionary& dict, const Foam::polyMesh& mesh,
                     const cellGrid& grid);

std::shared_ptr<const closedSurface> readSurface(const Foam::dictionary& dict,
                                                 const cellGrid& grid);

} // namespace twoVelocity
