// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "reconstruction/lattice/ELVIRA.H"

#include "reconstruction/lattice/latticeReconstruction.H"

namespace twoVelocity
{

const reconstruction::registration addELVIRA("ELVIRA", onLattice<ELVIRA>);

} // namespace twoVelocity
