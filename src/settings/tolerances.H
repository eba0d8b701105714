// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Every tolerance of the transport. All are relative, so no result depends on the units.
#pragma once

namespace twoVelocity::tolerance
{

//- A cell this close to 0 or 1 holds no plane. The rest of its volume stays where it is.
constexpr double uniformOnLattice = 1e-13;
constexpr double uniformOnPolyhedra = 1e-11;

//- The same for an alpha that another solver has moved, which is less exact.
constexpr double uniformInHost = 1e-6;

//- A step that takes alpha this many times the above further out of [0, 1] has folded an image.
constexpr double foldFactor = 3;

//- Net outflow of a cell per volume, over the largest inflow per volume of any cell: what is
//  round-off, and what is too much to be the error of a file or of a flow solver.
constexpr double solenoidal = 1e-13;
constexpr double nearlySolenoidal = 1e-3;

//- A boundary flux this small beside the other fluxes of its cell is that of a wall.
constexpr double wallFlux = 1e-10;

//- Distance from a plane, over the size of the face or cell, that still counts as on it.
constexpr double flat = 1e-12;
constexpr double touching = 1e-14;

//- Scatter of mesh points about a lattice plane: over the coordinates, and over the thinnest cell.
constexpr double roundedPoint = 1.01e-5;
constexpr double latticeScatter = 2e-3;

//- Mismatch between the two sides of a cyclic patch, over the period.
constexpr double period = 1e-4;

//- Values this close are a tie, which is settled by a fixed order and not by round-off.
constexpr double tie = 1e-9;

//- A sum of squared errors in alpha below which a plane fits its neighbours exactly.
constexpr double exactFit = 1e-26;

//- How far outside [0, 1] alpha may be on input: without a warning, and at all.
constexpr double quietExcess = 1e-10;
constexpr double acceptedExcess = 1e-2;

} // namespace twoVelocity::tolerance
