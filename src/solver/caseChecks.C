// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/caseChecks.H"

#include "foam/case/caseTransport.H"

#include "fixedFluxPressureFvPatchScalarField.H"
#include "fixedValueFvPatchFields.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

//- Stops at the first entry of a list of zones or sources that is not switched off.
void refuseActive(const dictionary& list, const std::string& what)
{
    for (const entry& e : list.optionalSubDict("options"))
        if (e.isDict() && e.keyword() != "FoamFile" && e.dict().getOrDefault("active", true))
            stop(list, e.keyword(),
                 "twoVelocityFoam has no " + what +
                     ". Remove the entry, or put our scheme into interFoam with useDonatingRegion");
}

void checkTurbulence(const dictionary& dict)
{
    if (dict.getOrDefault<word>("density", "uniform") != "uniform")
        stop(dict, "density", "the turbulence models are those for a uniform density");
    const dictionary* laminar = dict.findDict("laminar");
    if (!laminar || dict.get<word>("simulationType") != "laminar")
        return;
    for (const word key : {"laminarModel", "model"})
        if (laminar->getOrDefault<word>(key, "Stokes") != "Stokes")
            stop(*laminar, key,
                 "only Stokes is supported. A viscosity that depends on the strain rate is set by "
                 "transportModel, in constant/transportProperties");
}

} // namespace

void checkFlowCase(const fvMesh& mesh, const caseSettings& settings)
{
    const std::string why = addressingOf(mesh)->whyNotLattice;
    if (!why.empty())
        stop(mesh.facesInstance() / mesh.meshDir(),
             "twoVelocityFoam needs a rectilinear mesh. This one is not: " + why +
                 ".\n    interFoam can move the interface with our scheme on any mesh. To set that "
                 "up, run useDonatingRegion in the case");
    if (settings.transport.model == formulation::interfaceOnly)
        stop(settings.dict, "formulation",
             "interfaceOnly has no velocity to solve for. Valid choices: twoVelocity, oneVelocity");

    refuseActive(readConstant(mesh, "MRFProperties", false), "rotating frames");
    for (const word& folder : {mesh.time().constant(), mesh.time().system()})
        refuseActive(IOdictionary(IOobject("fvOptions", folder, mesh, IOobject::READ_IF_PRESENT,
                                           IOobject::NO_WRITE, false)),
                     "fvOptions");
    checkTurbulence(readConstant(mesh, "turbulenceProperties"));

    const dictionary& schemes = static_cast<const fvSchemes&>(mesh);
    const dictionary* ddt = schemes.findDict("ddtSchemes");
    if (ddt && ddt->found("default") && word(ddt->lookup("default")) == "localEuler")
        stop(*ddt, "default", "twoVelocityFoam has no local time stepping. Use Euler");
    const dictionary* pimple = static_cast<const fvSolution&>(mesh).findDict("PIMPLE");
    if (pimple && pimple->getOrDefault("frozenFlow", false))
        stop(*pimple, "frozenFlow", "twoVelocityTransportFoam is the solver for a given flow");
}

bool isOpen(const fvPatchScalarField& p_rgh)
{
    return isA<fixedValueFvPatchScalarField>(p_rgh);
}

void checkPatches(const volScalarField& alpha, const volVectorField& U, const volScalarField& p_rgh)
{
    const auto check = [](const auto& field, const auto& isValid, const std::string& valid)
    {
        std::string cause;
        for (const auto& patch : field.boundaryField())
        {
            const bool plain = polyPatch::constraintType(patch.type());
            if (!plain && (patch.coupled() || !isValid(patch)))
                cause = "patch " + patch.patch().name() + ": twoVelocityFoam does not support " +
                        patch.type() + ". " +
                        (patch.coupled() ? "A coupled patch can have no jump" : valid);
        }
        stopIfAny(fileOf(field), cause);
    };
    const auto isSet = [](const auto& patch) { return patch.type() != "calculated"; };
    check(alpha, isSet, "Use zeroGradient, inletOutlet, fixedValue or a contact angle");
    check(U, isSet, "Use a condition that sets the velocity or its gradient");
    check(
        p_rgh,
        [](const fvPatchScalarField& patch)
        {
            return isOpen(patch) || isA<fixedFluxPressureFvPatchScalarField>(patch) ||
                   wordList({"zeroGradient", "slip", "fixedFluxExtrapolatedPressure"})
                       .found(patch.type());
        },
        "Use fixedFluxPressure or zeroGradient where U gives the flow. Elsewhere use a condition "
        "that fixes the value, such as totalPressure");
}

} // namespace twoVelocity
