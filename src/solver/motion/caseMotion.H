// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What dynamicMeshDict does to the mesh of a flow. It moves it as a tank, or it deforms it, refines
// it, or both.
#pragma once

#include "solver/motion/caseBodies.H"
#include "solver/motion/tankFrame.H"

#include "volFields.H"

namespace twoVelocity
{

class caseMotion
{
    Foam::fvMesh& mesh_;
    bool refines_ = false;
    const bool deforms_;

    //- On the patches, where refinement maps them: each face's outward speed in the middle of the
    //  last step, and its rate of change. That step's length is zero if there was none.
    std::unique_ptr<Foam::volScalarField> speed_;
    std::unique_ptr<Foam::volScalarField> speedRate_;
    Foam::scalar lastStep_ = 0;
    Foam::scalar lastMiddle_ = 0;

    bool readChanges(caseSettings& settings);
    void findSpeeds();

public:
    tankFrame tank;
    caseBodies bodies;

    //- Collective, as all that changes it is. Tells the settings which grid the mesh needs.
    caseMotion(Foam::fvMesh& mesh, caseSettings& settings);

    bool deforms() const { return deforms_; }
    bool refines() const { return refines_; }

    //- Whether the mesh that is written has other points than the one that the run began with.
    bool changesMesh() const { return deforms_ || refines_ || tank.movesMesh(); }

    void describe() const;

    //- A wall that sticks to the fluid and is carried along gets movingWallVelocity, as it would
    //  need in interFoam.
    void mendWalls(Foam::volVectorField& U) const;

    //- Call when the time has advanced. Moves the mesh's points.
    void advance();

    //- The outward speed that the faces of a patch are expected to have at the present time.
    Foam::tmp<Foam::scalarField> expectedSpeed(Foam::label patch) const;
};

} // namespace twoVelocity
