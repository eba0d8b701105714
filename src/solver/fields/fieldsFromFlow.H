// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Copies the flow into OpenFOAM's fields. fieldReaders.H says when.
#pragma once

#include "flow/flowPath.H"
#include "foam/case/caseTransport.H"
#include "solver/fields/flowFields.H"

namespace twoVelocity
{

class fieldsFromFlow
{
    flowFields& fields_;
    const caseTransport& transport_;
    const gridAddressing& addressing_;
    const flowPath& flow_;

    //- Where p is pRefValue, if the domain is closed. Negative on the other ranks.
    Foam::label referenceCell_ = -1;
    Foam::scalar referenceValue_ = 0;

    //- The last step's rhoPhi on each patch, while boundary conditions have the present one there.
    std::vector<Foam::scalarField> crossedPatches_;

    //- interFoam's second name for alphaPhi0, which scalarTransport asks for.
    std::unique_ptr<Foam::surfaceScalarField> alphaPhiUn_;

    Foam::vector velocityIn(Foam::label cell) const;
    Foam::scalar weightIn(Foam::label cell) const;
    void storeCellPressures();
    void keepCrossed();

public:
    //- Collective, as all that follows is.
    fieldsFromFlow(flowFields& fields, const caseTransport& transport, const flowPath& flow);

    //- Call once, before the first step that anything looks after.
    void prepareForReaders();

    //- All that boundary conditions which look no further need: phi on these patches, and U in
    //  their cells.
    void storeAtPatches(const Foam::labelList& patches);

    //- What follows from alpha: its boundary values, rho and nu.
    void storeMixture();

    //- U in the cells, phi and Un.
    void storeVelocities();

    //- After that, all that follows from alpha and U. Last come p_rgh and p.
    void completeVelocities();
    void storePressure();

    //- alphaPhi0 and rhoPhi. Call right after the fluids have moved, or without them at the start.
    void storeCrossed(const crossedVolumes* liquid);
};

} // namespace twoVelocity
