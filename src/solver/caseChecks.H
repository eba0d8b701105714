// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The path that a case takes, and what in it cannot be honoured.
#pragma once

#include "foam/input/caseSettings.H"
#include "foam/mesh/gridAddressing.H"

namespace twoVelocity
{

//- Collective, as all that follows is. Stops by name at what would change the physics and is not
//  supported.
caseSettings readFlowSettings(const Foam::fvMesh& mesh);

//- The same for what depends on the grid. Off a lattice there is one velocity, which is in the
//  cells.
const caseSettings& fitToGrid(const Foam::fvMesh& mesh, const gridAddressing& addressing,
                              caseSettings& settings);

//- The name of an active zone in constant/MRFProperties, or an empty one.
Foam::word findRotatingZone(const Foam::fvMesh& mesh);

//- Whether to write the fields that follow from the others: p, alphaPhi0 and velocity_<phase>.
inline bool writesDerived(const caseSettings& settings)
{
    return settings.dict.getOrDefault("writeDerived", true);
}

} // namespace twoVelocity
