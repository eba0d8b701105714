// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The flow joined to a case: it starts from the case's fields, follows its boundary conditions,
// models and sources, and keeps the fields by the rule of fields/fieldReaders.H.
// flowCaseChanges.C has what a mesh that deforms or is refined needs.
#pragma once

#include "solver/boundaries/patchConditions.H"
#include "solver/fields/fieldEdits.H"
#include "solver/fields/fieldReaders.H"
#include "solver/flowClock.H"
#include "solver/flowLog.H"
#include "solver/motion/refinedFlow.H"
#include "solver/restart/startingState.H"
#include "solver/sources/caseSource.H"

namespace twoVelocity
{

class flowCase
{
    Foam::fvMesh& mesh_;
    Foam::Time& time_;
    flowClock clock_;
    fieldReaders readers_;
    caseSettings settings_;
    caseMotion motion_;
    std::shared_ptr<const gridAddressing> firstGrid_;
    flowFields fields_;
    std::vector<std::unique_ptr<Foam::surfaceScalarField>> Un_;
    refinedFlow refined_;
    caseTransport transport_;
    std::unique_ptr<startingState> start_;
    fluidProperties fluids_;

    //- What is made anew when the mesh has other cells.
    struct onGrid
    {
        patchConditions patches;
        caseSource::list sources;
        std::unique_ptr<flowPath> path;
        fieldsFromFlow output;
        fieldEdits edits;

        explicit onGrid(flowCase& whole);
    };
    std::unique_ptr<onGrid> grid_;
    std::unique_ptr<flowLog> log_;

    //- Whether code that is not ours looks at the fields within each step, and after this one.
    const bool callerLooks_;
    bool watchedWithin_ = false;
    bool watched_ = false;
    bool everWatched_ = false;

    flowPath& flow() const { return *grid_->path; }
    polyFlow& general() const { return dynamic_cast<polyFlow&>(*grid_->path); }

    void loadAlpha();
    std::unique_ptr<startingState> loadTransport();
    void start();
    void followReaders();
    void readFluids();
    void readDensities();
    void updateConditions();
    void updateSources(Foam::scalar duration);
    void turnBySwirl();
    stepReport moveMesh();
    void moveFluids();
    void refine();
    stepReport projectVelocity();
    void giveInflow(const Foam::labelList& patches);
    stepReport accelerate(Foam::scalar duration);
    void storeFields();
    void takeEdits();

    Foam::scalar ahead() const { return time_.value() + clock_.lead(); }
    bool storesAll() const { return watched_ || time_.writeTime(); }

public:
    //- Collective, as all that follows is.
    flowCase(Foam::fvMesh& mesh, bool callerLooks);

    flowFields& fields() { return fields_; }

    void step();
    void summarise() const;
};

} // namespace twoVelocity
