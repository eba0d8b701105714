// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A function object that looks at an interface: the solver's, or under postProcess the one on disk.
#pragma once

#include "foam/case/caseTransport.H"
#include "functionObjects/functionSupport.H"
#include "host/hostChecks.H"
#include "reconstruction/interfaceGeometry.H"

#include "fvMeshFunctionObject.H"

namespace twoVelocity
{

class interfaceObserver : public Foam::functionObjects::fvMeshFunctionObject
{
protected:
    std::shared_ptr<const gridAddressing> addressing_;
    std::unique_ptr<interfaceState> state_;
    std::unique_ptr<reconstruction> reconstruction_;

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
        if (mesh_.changing())
            stop(mesh_.meshDir(),
                 "the mesh has moved or changed, which is not supported. Use a static mesh");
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
        const double uniform =
            dict.found("tolerance") ? readPositive(dict, "tolerance") : tolerance::uniformInHost;
        if (!isDryRun())
        {
            addressing_ = addressingOf(mesh_);
            state_ = std::make_unique<interfaceState>(*addressing_->grid, uniform);
            reconstruction_ =
                reconstruction::New(*addressing_->grid, transportSettings().reconstruction);
        }
        return fvMeshFunctionObject::read(dict);
    }

    bool execute() override { return true; }
};

} // namespace twoVelocity
