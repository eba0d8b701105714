// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The grid of an OpenFOAM mesh, and where each of the mesh's cells and faces is in that grid.
#pragma once

#include "grid/cellGrid.H"

#include "fileName.H"

#include <memory>

namespace Foam
{
class polyMesh;
}

namespace twoVelocity
{

class meshPlacement;

struct gridAddressing
{
    std::unique_ptr<cellGrid> grid;
    std::vector<int> cellOf;

    //- Each face as its owner cell has it. The code is negative on the unsolved sides of a 2D mesh.
    std::vector<cellSide> sideOf;

    //- Empty on a lattice.
    std::string whyNotLattice;

    //- Null unless the mesh may move.
    std::shared_ptr<meshPlacement> placement;

    //- Where the mesh had its faces and its points when the grid was built.
    Foam::fileName facesInstance;
    Foam::fileName pointsInstance;

    //- Collective. All who use a mesh share one, for as long as it fits: a mesh that is refined, or
    //  begins to deform, gets a new one. Throws a failure on an unsupported mesh. One who has a
    //  reason gets a polyhedral grid on a lattice too, and so do all who ask later. Likewise one
    //  who knows that the mesh `deforms`.
    static std::shared_ptr<const gridAddressing>
    of(const Foam::polyMesh& mesh, const std::string& whyPolyhedral = "", bool deforms = false);

    //- The mesh has new cells.
    static void forget(const Foam::polyMesh& mesh);
};

//- Whether the run has moved the mesh. One that is read with its meshPhi says that it moves before
//  it has.
bool movedInThisRun(const Foam::polyMesh& mesh);

template<class Vector>
vec3 toVec(const Vector& v)
{
    return {{v[0], v[1], v[2]}};
}

} // namespace twoVelocity
