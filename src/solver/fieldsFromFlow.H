// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Copies the flow into OpenFOAM's fields. That is a pass over the mesh for each, so it is done only
// as far as something will read them.
#pragma once

#include "solver/flowFields.H"

#include "flow/lattice/latticeFlow.H"
#include "foam/case/caseTransport.H"

namespace twoVelocity
{

class fieldsFromFlow
{
    flowFields& fields_;
    caseTransport& transport_;
    latticeFlow& flow_;

    //- Where p is pRefValue, if the domain is closed. Negative on the other ranks.
    Foam::label referenceCell_ = -1;
    Foam::scalar referenceValue_ = 0;
    bool recordsMassFlux_ = false;

    Foam::vector velocityIn(Foam::label cell) const;
    void storeCellPressures();
    void addCentrifugalPressure();

public:
    //- Collective, as all that follows is.
    fieldsFromFlow(flowFields& fields, caseTransport& transport, latticeFlow& flow);

    //- phi and rhoPhi on these patches, and U in their cells.
    void storeAtPatches(const Foam::labelList& patches);

    //- U, phi, rho and nu, with all boundary values.
    void storeVelocity();

    //- p_rgh and p.
    void storePressure();

    //- rhoPhi, for function objects: the mass that crossed each face in the last step, per time.
    void storeMassFlux();
};

} // namespace twoVelocity
