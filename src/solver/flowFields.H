// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The fields and models of an interFoam case, under interFoam's names. Boundary conditions,
// turbulence models and function objects find here what they look up.
#pragma once

#include "flow/fluidProperties.H"
#include "foam/fields/fieldAccess.H"
#include "foam/input/caseSettings.H"

#include "incompressibleTwoPhaseMixture.H"
#include "turbulentTransportModel.H"
#include "uniformDimensionedFields.H"

namespace twoVelocity
{

class flowFields
{
    const Foam::fvMesh& mesh_;

public:
    //- OpenFOAM's own object, which its wave models and boundary conditions ask for by its type.
    const Foam::uniformDimensionedVectorField& g;
    Foam::uniformDimensionedScalarField hRef;
    Foam::volScalarField p_rgh;
    Foam::volVectorField U;
    Foam::surfaceScalarField phi;
    Foam::incompressibleTwoPhaseMixture mixture;
    Foam::volScalarField& alpha;
    Foam::volScalarField rho;
    Foam::surfaceScalarField rhoPhi;
    Foam::volScalarField p;
    Foam::autoPtr<Foam::incompressible::turbulenceModel> turbulence;

    //- Collective. Reads the present time.
    flowFields(const Foam::fvMesh& mesh, const caseSettings& settings);

    const Foam::fvMesh& mesh() const { return mesh_; }
    bool isTurbulent() const { return turbulence->get<Foam::word>("simulationType") != "laminar"; }
    bool isNewtonian(int phase) const { return viscosityOf(phase).type() == "Newtonian"; }
    const Foam::viscosityModel& viscosityOf(int phase) const
    {
        return phase == 0 ? mixture.nuModel1() : mixture.nuModel2();
    }

    //- A boundary condition may name rhoPhi as its flux.
    void updateMassFlux(Foam::label patch)
    {
        rhoPhi.boundaryFieldRef()[patch] == rho.boundaryField()[patch] * phi.boundaryField()[patch];
    }

    //- Sets the constants, as the dictionaries have them now.
    void readFluids(const cellGrid& grid, fluidProperties& fluids) const;

    //- Collective. From alpha, U and p_rgh to the fields that follow from them. `gravity` is the
    //  part of g that p_rgh leaves out.
    void updateDensity();
    void updatePressure(const Foam::vector& gravity, Foam::scalar ghRef);
};

} // namespace twoVelocity
