// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The flow joined to a case: it starts from the case's fields, follows its boundary conditions and
// models, and keeps the fields up to date for whatever reads them.
#pragma once

#include "solver/fieldsFromFlow.H"
#include "solver/patchConditions.H"
#include "solver/tankFrame.H"

namespace twoVelocity
{

class flowCase
{
    const Foam::fvMesh& mesh_;
    const caseSettings settings_;

    //- Held from the first check on, so that the grid is built once.
    const std::shared_ptr<const gridAddressing> addressing_;
    tankFrame tank_;
    flowFields fields_;
    std::vector<std::unique_ptr<Foam::surfaceScalarField>> Un_;
    caseTransport transport_;
    fluidProperties fluids_;
    patchConditions patches_;
    latticeFlow flow_;
    fieldsFromFlow output_;

    transport& loadedTransport();
    void readViscosity();
    bool hasModels() const;

public:
    //- Collective, as all that follows is. `lead` is how far the velocities are ahead of the time.
    explicit flowCase(const Foam::fvMesh& mesh);

    flowFields& fields() { return fields_; }
    latticeFlow& flow() { return flow_; }
    const Foam::wordList& phases() const { return settings_.phases; }

    //- Makes the velocities solenoidal. Finds the pressure, unless a restart has it.
    void start(bool restart, Foam::scalar lead);

    //- Moves alpha, both momenta and the cellFields over the step that has just begun. False if
    //  the flow is too wild for that.
    bool moveFluids();

    //- Brings the boundary conditions and the fluids' properties up to date.
    void updateConditions(Foam::scalar lead);

    //- Call once the velocities are final. Solves the turbulence model if a step has been taken.
    void endStep(Foam::scalar lead, bool stepped);

    //- Stores and writes the fields that Time::write() does not find current.
    void storeFields();
    void writeDerived();
};

} // namespace twoVelocity
