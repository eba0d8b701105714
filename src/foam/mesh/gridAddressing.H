// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The grid of an OpenFOAM mesh, and where each of the mesh's cells and faces is in that grid.
#pragma once

#include "grid/cellGrid.H"

#include <memory>

namespace Foam
{
class polyMesh;
}

namespace twoVelocity
{

struct gridAddressing
{
    std::unique_ptr<cellGrid> grid;
    std::vector<int> cellOf;

    //- Each face as its owner cell has it. The code is negative on the unsolved sides of a 2D mesh.
    std::vector<cellSide> sideOf;

    //- Empty on a lattice.
    std::string whyNotLattice;

    //- Collective. All who use a mesh share one. Throws a failure on an unsupported mesh.
    static std::shared_ptr<const gridAddressing> of(const Foam::polyMesh& mesh);
};

//- What both forms of grid need to know of a mesh.
struct meshDescription
{
    int dims = 3;
    bool wedge = false;

    //- In 2D the origin is in the middle plane, and a wedge has its axis along axes[0].
    vec3 axes[3] = {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}};
    vec3 origin{};
    meshThickness thickness = unitThickness;
    vec3 lowest{};
    vec3 highest{};

    //- In the grid's axes, with no third component in 2D.
    std::vector<vec3> points;
    std::vector<vec3> periods;

    //- Per boundary face: what it is, whether it is an unsolved side, and how far off its coupled
    //  partner lies.
    std::vector<faceKind> kinds;
    std::vector<bool> unsolved;
    std::vector<vec3> separation;

    explicit meshDescription(const Foam::polyMesh& mesh);

private:
    void findFrame(const Foam::polyMesh& mesh);
    void findPeriods(const Foam::polyMesh& mesh);
};

//- Collective. Sets the grid and its addressing. The first sets whyNotLattice instead, if it
//  cannot.
void buildLatticeGrid(const Foam::polyMesh& mesh, const meshDescription& description,
                      gridAddressing& addressing);
void buildPolyGrid(const Foam::polyMesh& mesh, const meshDescription& description,
                   gridAddressing& addressing);

template<class Vector>
vec3 toVec(const Vector& v)
{
    return {{v[0], v[1], v[2]}};
}

} // namespace twoVelocity
