// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Which solvers can host the transport. It needs two incompressible phases that keep their volumes.
#pragma once

#include <string>

namespace Foam
{
class fvMesh;
}

namespace twoVelocity
{

//- Why the OpenFOAM solver of this name cannot be a host. Empty if it can, or is not known.
std::string whyNotHost(const std::string& solver);

//- Stops if the running solver cannot be a host, going by its name and by the models on its mesh.
//  `file` and `entry` are what the user asked for us by.
void checkHost(const Foam::fvMesh& mesh, const std::string& file, const std::string& entry);

//- Says if the running solver is not a tested one, or is Debian's miscompiled build.
void describeHost(bool offLattice);

//- Under -dry-run the mesh is a stand-in of a few cells, on which nothing can be transported.
bool isDryRun();

} // namespace twoVelocity
