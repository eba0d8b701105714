// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Keeps a grid where its moving mesh is.
//
// The grid is built from the points that the mesh had before it moved, so a restart gets the same
// one. Under a rigid motion only its axes and origin follow, and a lattice stays a lattice. Under
// any other motion its vertices do.
#pragma once

#include "foam/mesh/meshDescription.H"
#include "foam/mesh/rigidFit.H"
#include "grid/polyhedral/gridMotion.H"

namespace twoVelocity
{

class meshPlacement
{
    const Foam::pointField reference_;
    const rigidFit fit_;
    bool deforms_ = false;

    cellGrid* grid_ = nullptr;

    //- The grid's axes and origin at the reference.
    rigidMotion frame_{};

    //- If it deforms: each of the mesh's points in the grid, or a negative number.
    std::vector<int> vertexOf_;
    int nVertices_ = 0;
    std::unique_ptr<gridMotion> motion_;

    std::optional<rigidMotion> findRigid(const Foam::polyMesh& mesh) const;
    std::vector<vec3> displacements(const Foam::polyMesh& mesh, const Foam::pointField& to) const;

public:
    //- Collective, as all that takes the mesh is.
    meshPlacement(const Foam::polyMesh& mesh, bool willDeform);

    const Foam::pointField& reference() const { return reference_; }
    bool deforms() const { return deforms_; }

    //- Takes the grid that was built from reference(), and puts it where the mesh is.
    void attach(const Foam::polyMesh& mesh, const meshDescription& description, cellGrid& grid);

    //- Follows a rigid motion. False if the mesh has begun to deform, and needs another grid.
    bool follow(const Foam::polyMesh& mesh);

    //- The rigid turn of the last step, in the grid's axes: its axis times the sine of its angle.
    vec3 turn(const Foam::polyMesh& mesh) const;

    //- Puts the vertices of a deforming grid where the mesh has them.
    void placeVertices(const Foam::polyMesh& mesh);

    //- Gives a deforming grid the step that the mesh has just taken.
    gridMotion& setStep(const Foam::polyMesh& mesh, double deltaT);
};

} // namespace twoVelocity
