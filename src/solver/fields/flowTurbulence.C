// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/fields/flowTurbulence.H"

#include "foam/input/caseSettings.H"
#include "foam/input/inputErrors.H"

#include "turbulentTransportModel.H"

#if __has_include("VoFphaseTurbulentTransportModel.H")
#define HAS_VARIABLE_DENSITY
#include "VoFphaseTurbulentTransportModel.H"
#endif

namespace twoVelocity
{

using namespace Foam;

namespace
{

word modelKey(const dictionary& dict, const word& kind)
{
    return dict.found(kind + "Model") ? word(kind + "Model") : word("model");
}

void refuseLaminarStresses(const dictionary& dict)
{
    const dictionary* laminar = dict.findDict("laminar");
    if (!laminar || dict.get<word>("simulationType") != "laminar")
        return;
    if (const word key = modelKey(*laminar, "laminar");
        laminar->getOrDefault<word>(key, "Stokes") != "Stokes")
        stop(*laminar, key,
             "only Stokes is supported. A viscosity that depends on the strain rate is set by "
             "transportModel, in constant/transportProperties");
}

void setFinalIteration(const fvMesh& mesh, bool isFinal)
{
#if OPENFOAM >= 2312
    const_cast<fvMesh&>(mesh).data().setFinalIteration(isFinal);
#else
    const_cast<fvMesh&>(mesh).data::set("finalIteration", isFinal);
#endif
}

//- A field that has no solver for the final pass keeps its ordinary one.
void completeSolvers(const fvMesh& mesh)
{
    const dictionary* given = static_cast<const fvSolution&>(mesh).findDict("solvers");
    if (!given)
        return;
    for (const word& name : mesh.names<volScalarField>())
        if (given->isDict(name) && !given->found(name + "Final"))
        {
            const dictionary& own = mesh.solverDict(name);
            const_cast<dictionary&>(own.parent()).set(word(name + "Final"), own);
        }
}

} // namespace

flowTurbulence::flowTurbulence(const volScalarField& rho, const volVectorField& U,
                               const surfaceScalarField& phi, const surfaceScalarField& rhoPhi,
                               const transportModel& mixture)
{
    const dictionary dict = readConstant(U.mesh(), "turbulenceProperties");
    refuseLaminarStresses(dict);
    if (dict.found("density") && readChoice(dict, "density", {"uniform", "variable"}) == "variable")
    {
#ifdef HAS_VARIABLE_DENSITY
        model_.reset(
            incompressible::phaseIncompressibleTurbulenceModel::New(rho, U, rhoPhi, phi, mixture)
                .ptr());
#else
        stop(dict, "density",
             "this version of OpenFOAM has no turbulence models for a variable density, and its "
             "interFoam ignores the entry. Remove it, or use a later version such as v2412");
#endif
    }
    else
    {
        model_.reset(incompressible::turbulenceModel::New(U, phi, mixture).ptr());
        model_->validate();
    }
    refuseOtherStresses();
}

//- Reynolds-stress models hold the field R, and nonlinear ones nonlinearStress.
void flowTurbulence::refuseOtherStresses() const
{
    for (const word stress : {"R", "nonlinearStress"})
        if (isActive() && model_->mesh().foundObject<volSymmTensorField>(stress))
        {
            const word kind = model_->get<word>("simulationType");
            const dictionary& dict = model_->subDict(kind);
            stop(
                dict, modelKey(dict, kind),
                dict.get<word>(modelKey(dict, kind)) + " has a stress of its own, " + stress +
                    ", and only an eddy viscosity acts on the flow. Use a model such as kOmegaSST, "
                    "kEpsilon or kEqn");
        }
}

void flowTurbulence::correct()
{
    completeSolvers(model_->mesh());
    setFinalIteration(model_->mesh(), true);
    model_->correct();
    setFinalIteration(model_->mesh(), false);
}

} // namespace twoVelocity
