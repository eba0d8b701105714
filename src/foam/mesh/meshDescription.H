// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// From an OpenFOAM mesh, with its points in a given place, to a grid of either form.
#pragma once

#include "foam/mesh/gridAddressing.H"
#include "grid/polyhedral/unconnectedCells.H"

#include "pointField.H"

namespace twoVelocity
{

//- What both forms of grid need to know of a mesh.
struct meshDescription
{
    const Foam::pointField& meshPoints;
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

    meshDescription(const Foam::polyMesh& mesh, const Foam::pointField& given);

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

//- Collective. The key that each of the mesh's points has in a polyGrid.
std::vector<vertexKey> nameVertices(const Foam::polyMesh& mesh, const meshDescription& description);

//- Collective. Gives the copies of a point, on other ranks and across cyclics, the least value.
void agreeOnPoints(const Foam::polyMesh& mesh, Foam::vectorField& values);

} // namespace twoVelocity
