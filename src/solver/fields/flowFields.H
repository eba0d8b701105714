// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The fields and models of an interFoam case, under interFoam's names. Boundary conditions,
// turbulence models and function objects find here what they look up.
#pragma once

#include "flow/fluidProperties.H"
#include "foam/fields/fieldAccess.H"
#include "foam/input/caseSettings.H"
#include "solver/fields/flowTurbulence.H"

#include "incompressibleTwoPhaseMixture.H"
#include "uniformDimensionedFields.H"

namespace twoVelocity
{

//- U, which says when it is about to be written with its time, whoever has asked for that.
class announcedVelocity : public Foam::volVectorField
{
    void announce() const
    {
        if (beforeWrite && time().writeTime())
            beforeWrite();
    }

public:
    std::function<void()> beforeWrite;

    announcedVelocity(const Foam::IOobject& file, const Foam::fvMesh& mesh)
        : Foam::volVectorField(file, mesh)
    {
    }

#if OPENFOAM >= 2006
    bool writeObject(Foam::IOstreamOption option, const bool valid) const override
    {
        announce();
        return Foam::volVectorField::writeObject(option, valid);
    }
#else
    bool writeObject(Foam::IOstream::streamFormat format, Foam::IOstream::versionNumber version,
                     Foam::IOstream::compressionType compression, const bool valid) const override
    {
        announce();
        return Foam::volVectorField::writeObject(format, version, compression, valid);
    }
#endif
};

class flowFields
{
    const Foam::fvMesh& mesh_;
    announcedVelocity U_;

public:
    //- OpenFOAM's own object, which its wave models and boundary conditions ask for by its type.
    const Foam::uniformDimensionedVectorField& g;
    Foam::uniformDimensionedScalarField hRef;
    Foam::volScalarField p_rgh;
    Foam::volVectorField& U;
    Foam::surfaceScalarField phi;
    Foam::incompressibleTwoPhaseMixture mixture;
    Foam::volScalarField& alpha;
    Foam::volScalarField rho;
    Foam::volScalarField p;

    //- What crossed each face in the last step, per time: the mass, and the first phase's volume.
    Foam::surfaceScalarField rhoPhi;
    Foam::surfaceScalarField alphaPhi0;
    std::unique_ptr<flowTurbulence> turbulence;

    //- Collective. Reads alpha, U, p_rgh and phi of the present time, and derives the others.
    flowFields(const Foam::fvMesh& mesh, const caseSettings& settings);

    const Foam::fvMesh& mesh() const { return mesh_; }
    bool isNewtonian(int phase) const { return viscosityOf(phase).type() == "Newtonian"; }
    bool hasModels() const { return turbulence->isActive() || !isNewtonian(0) || !isNewtonian(1); }
    const Foam::viscosityModel& viscosityOf(int phase) const
    {
        return phase == 0 ? mixture.nuModel1() : mixture.nuModel2();
    }
    Foam::scalar densityOf(int phase) const
    {
        return (phase == 0 ? mixture.rho1() : mixture.rho2()).value();
    }

    //- p = p_rgh + rho (g . x - ghRef).
    Foam::scalar ghRef() const;

    void callBeforeWrite(std::function<void()> action) { U_.beforeWrite = std::move(action); }

    //- Sets the constants, as the dictionaries have them now.
    void readFluids(const cellGrid& grid, fluidProperties& fluids) const;

    //- From alpha to the other phase's fraction and to rho: everywhere, and on one patch.
    void updateDensity();
    void updateDensity(Foam::label patch);

    //- A boundary condition may name rhoPhi as its flux, and then needs the present one.
    void updateMassFlux(Foam::label patch)
    {
        rhoPhi.boundaryFieldRef()[patch] == rho.boundaryField()[patch] * phi.boundaryField()[patch];
    }

    //- Sets rhoPhi and alphaPhi0 from phi, where no step has been taken.
    void interpolateFluxes();
};

} // namespace twoVelocity
