// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Copies the flow into OpenFOAM's fields. fieldReaders.H says when.
#pragma once

#include "flow/flowPath.H"
#include "foam/case/caseTransport.H"
#include "solver/fields/flowFields.H"
#include "solver/motion/tankFrame.H"

namespace twoVelocity
{

class fieldsFromFlow
{
    flowFields& fields_;
    const caseTransport& transport_;
    const gridAddressing& addressing_;
    const flowPath& flow_;
    const tankFrame& tank_;
    const Foam::vector periodicGravity_;

    //- Where p is pRefValue, if the domain is closed. Negative on the other ranks.
    Foam::label referenceCell_ = -1;
    Foam::scalar referenceValue_ = 0;

    //- The last step's rhoPhi on each patch, while boundary conditions have the present one there.
    std::vector<Foam::scalarField> crossedPatches_;

    //- interFoam's second name for alphaPhi0, which scalarTransport asks for.
    std::unique_ptr<Foam::surfaceScalarField> alphaPhiUn_;

    Foam::vector velocityIn(Foam::label cell) const;
    Foam::scalar weightIn(Foam::label cell) const;
    Foam::scalar ofFrame(const vec3& x) const;
    void setWallGradients();
    std::vector<double> storeCellPressures();
    void keepCrossed();

public:
    //- Collective, as all that follows is.
    fieldsFromFlow(flowFields& fields, const caseTransport& transport, const flowPath& flow,
                   const tankFrame& tank);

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

    //- The way back, from p_rgh to the flow's pressure in the grid's cells.
    std::vector<double> flowPressure() const;

    //- What U has more than the flow's velocity in a cell of the grid, in the grid's axes.
    vec3 frameIn(int cell) const
    {
        return tank_.movesMesh() ? tank_.velocity().at(flow_.grid().position(cell)) : vec3{};
    }

    //- alphaPhi0 and rhoPhi. Call right after the fluids have moved, or without them at the start.
    void storeCrossed(const crossedVolumes* liquid);
};

} // namespace twoVelocity
