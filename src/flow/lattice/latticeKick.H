// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The correction of flow/carriedKick.H, on the staggered volumes.
#pragma once

#include "flow/lattice/surface/liquidSurface.H"

namespace twoVelocity
{

//- Collective. `kick` is what viscosity, the forces and pressure add to u in this step, and
//  `moved` what the transport has added, or empty.
void carryKick(const liquidSurface& surface, std::vector<double> kick, std::vector<double> moved,
               double duration, std::vector<double>& u);

} // namespace twoVelocity
