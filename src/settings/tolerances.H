// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Every tolerance of the transport. All are relative, so no result depends on the units.
#pragma once

namespace twoVelocity::tolerance
{

//- A cell whose alpha is this near to 0 or 1 is uniform, and holds no plane.
constexpr double uniformOnLattice = 1e-13;
constexpr double uniformOnPolyhedra = 1e-11;

//- The same for an alpha that a host has added up from our fluxes, with its own round-off.
constexpr double uniformUnderScheme = 1e-11;

//- The same for an alpha that another method has moved, which is less exact.
constexpr double uniformInHost = 1e-6;

//- If a step takes alpha out of [0, 1] by this many times the uniform tolerance, an image has
//  folded.
constexpr double foldFactor = 3;

//- A flux is solenoidal if its divergence is below this fraction of the largest inflow per volume.
constexpr double solenoidal = 1e-13;

//- Below this fraction, the divergence is taken as the error of a file or a solver, and projected
//  away.
constexpr double nearlySolenoidal = 1e-3;

//- A boundary flux below this fraction of its cell's largest flux is round-off, and the face is a
//  wall.
constexpr double wallFlux = 1e-10;

//- On a moving mesh, a flux that moves less than this fraction of a cell in a step is round-off.
constexpr double meshFluxNoise = 1e-10;

//- A mesh moves rigidly if its points are within this fraction of their coordinates from that.
constexpr double rigid = 1e-13;

//- A phase with less than this fraction of every cell at a vertex is not continued beyond a patch.
constexpr double trace = 1e-3;

//- A face is flat if its points are within this fraction of its size from one plane.
constexpr double flat = 1e-12;

//- A cell is a box if it fills all but this fraction of its bounding box.
constexpr double box = 1e-13;

//- In clipping, a point within this fraction of a cell's size from a plane is on it.
constexpr double touching = 1e-14;

//- Points that were written with six digits are off by up to this fraction of their coordinates.
constexpr double roundedPoint = 1.01e-5;

//- A mesh is a lattice only if its points are within this fraction of the thinnest cell from its
//  planes.
constexpr double latticeScatter = 2e-3;

//- The two sides of a cyclic patch must match to this fraction of the period.
constexpr double period = 1e-4;

//- Values that differ by less than this fraction are a tie. A fixed order settles it, not
//  round-off.
constexpr double tie = 1e-9;

//- A plane fits its neighbours exactly if the sum of the squared errors in their alpha is below
//  this.
constexpr double exactFit = 1e-26;

//- An alpha that is read may be this far outside [0, 1] without a warning.
constexpr double quietExcess = 1e-10;

//- Further outside than this, it is refused.
constexpr double acceptedExcess = 1e-2;

} // namespace twoVelocity::tolerance
