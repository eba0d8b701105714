// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The model of constant/turbulenceProperties. It acts on the flow through its eddy viscosity.
#pragma once

#include "transportModel.H"
#include "turbulenceModel.H"

#include <memory>

namespace twoVelocity
{

class flowTurbulence
{
    std::unique_ptr<Foam::turbulenceModel> model_;

    void refuseOtherStresses() const;

public:
    //- Collective, as all that follows is. Stops at a model whose stress is more than that.
    flowTurbulence(const Foam::volScalarField& rho, const Foam::volVectorField& U,
                   const Foam::surfaceScalarField& phi, const Foam::surfaceScalarField& rhoPhi,
                   const Foam::transportModel& mixture);

    bool isActive() const { return model_->get<Foam::word>("simulationType") != "laminar"; }
    Foam::tmp<Foam::volScalarField> nut() const { return model_->nut(); }

    //- Solves the model's equations. The one pass of a step is its final one.
    void correct();
};

} // namespace twoVelocity
