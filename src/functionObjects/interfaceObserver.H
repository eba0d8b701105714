// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A function object that looks at an interface: the solver's, or under postProcess the one on disk.
#pragma once

#include "foam/case/caseTransport.H"
#include "foam/mesh/meshPlacement.H"
#include "functionObjects/functionSupport.H"
#include "host/hostChecks.H"
#include "reconstruction/interfaceGeometry.H"

#include "fvMeshFunctionObject.H"
#include "mapPolyMesh.H"

namespace twoVelocity
{

class interfaceObserver : public Foam::functionObjects::fvMeshFunctionObject
{
    double uniform_ = 0;
    std::unique_ptr<reconstruction> reconstruction_;

    void releaseGrid()
    {
        reconstruction_.reset();
        state_.reset();
        addressing_.reset();
    }

    void followMesh()
    {
        if (auto present = addressingOf(mesh_); present != addressing_)
        {
            releaseGrid();
            addressing_ = std::move(present);
            state_ = std::make_unique<interfaceState>(*addressing_->grid, uniform_);
            reconstruction_ =
                reconstruction::New(*addressing_->grid, transportSettings().reconstruction);
        }
        state_->uniform = uniform_;
        try
        {
            if (addressing_->placement)
                addressing_->placement->placeVertices(mesh_);
        }
        catch (const failure& error)
        {
            stop("The moving mesh at time " + time_.timeName(), error.what());
        }
    }

protected:
    std::shared_ptr<const gridAddressing> addressing_;
    std::unique_ptr<interfaceState> state_;

    //- Empty if there is no such field in memory or on disk.
    template<class Field>
    Foam::tmp<Field> fetch(const Foam::word& name) const
    {
        if (const auto* field = mesh_.findObject<Field>(name))
            return *field;
        if (!isOnDisk<Field>(mesh_, name, time_.timeName()))
            return {};
        return Foam::tmp<Field>::New(fieldFile(mesh_, name, time_.timeName()), mesh_);
    }

    interfacePolygons observe(const Foam::word& alphaName)
    {
        const auto alpha = fetch<Foam::volScalarField>(alphaName);
        if (!alpha.valid())
            stop(caseFile(mesh_, time_.timeName(), alphaName),
                 "there is no such volScalarField for function object " + name());
        followMesh();
        cellsToGrid(*addressing_, alpha(), state_->alpha);
        addressing_->grid->cellHalo.sync(state_->alpha);

        std::vector<int> mixed;
        for (const std::vector<int>* cells :
             {&addressing_->grid->owned, &addressing_->grid->ghosts})
            for (const int c : *cells)
            {
                state_->phases[c] = state_->phasesOf(state_->alpha[c]);
                if (state_->phases[c] == bothPhases && addressing_->grid->layer[c] == 0)
                    mixed.push_back(c);
            }
        reconstruction_->reconstruct(mixed, *state_);
        return findPolygons(*state_);
    }

public:
    using fvMeshFunctionObject::fvMeshFunctionObject;

    bool read(const Foam::dictionary& dict) override
    {
        uniform_ =
            dict.found("tolerance") ? readPositive(dict, "tolerance") : tolerance::uniformInHost;
        if (!isDryRun())
            followMesh();
        return fvMeshFunctionObject::read(dict);
    }

    bool execute() override { return true; }

    void updateMesh(const Foam::mapPolyMesh& map) override
    {
        if (&map.mesh() != &mesh_)
            return;
        releaseGrid();
        gridAddressing::forget(mesh_);
    }
};

} // namespace twoVelocity
