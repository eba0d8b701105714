// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/flowFields.H"

#include "solver/caseChecks.H"

#include "gravityMeshObject.H"
#include "linear.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

template<class Field>
IOobject required(const fvMesh& mesh, const word& name)
{
    if (!isOnDisk<Field>(mesh, name, mesh.time().timeName()))
        stop(mesh.time().timeName() / mesh.dbDir() / name,
             "there is no such " + Field::typeName +
                 ". twoVelocityFoam reads alpha, U and p_rgh, as interFoam does");
    return fieldFile(mesh, name, mesh.time().timeName(), true);
}

IOobject derived(const fvMesh& mesh, const word& name, IOobject::readOption read,
                 IOobject::writeOption write)
{
    return {name, mesh.time().timeName(), mesh, read, write};
}

//- OpenFOAM's mixture reads alpha itself. This says what is wrong before it can fail.
const volVectorField& withAlpha(const volVectorField& U, const caseSettings& settings)
{
    required<volScalarField>(U.mesh(), settings.alphaName());
    checkDimensions(U, dimVelocity);
    checkFinite(U);
    return U;
}

scalar readNonNegative(const dictionary& dict, const word& key, const dimensionSet& dimensions)
{
    const scalar value = dimensionedScalar(key, dimensions, dict).value();
    if (!(value >= 0))
        stop(dict, key, "must not be negative, and is " + toText(value));
    return value;
}

} // namespace

flowFields::flowFields(const fvMesh& mesh, const caseSettings& settings)
    : mesh_(mesh), g(meshObjects::gravity::New(mesh.time())),
      hRef(IOobject("hRef", mesh.time().constant(), mesh, IOobject::READ_IF_PRESENT),
           dimensionedScalar("hRef", dimLength, 0)),
      p_rgh(required<volScalarField>(mesh, "p_rgh"), mesh),
      U(required<volVectorField>(mesh, "U"), mesh),
      phi(derived(mesh, "phi", IOobject::READ_IF_PRESENT, IOobject::AUTO_WRITE),
          linearInterpolate(withAlpha(U, settings)) & mesh.Sf()),
      mixture(U, phi), alpha(mixture.alpha1()),
      rho(derived(mesh, "rho", IOobject::NO_READ, IOobject::NO_WRITE), mesh,
          dimensionedScalar(dimDensity, Zero)),
      rhoPhi(derived(mesh, "rhoPhi", IOobject::NO_READ, IOobject::NO_WRITE), mesh,
             dimensionedScalar(dimMass / dimTime, Zero)),
      p(derived(mesh, "p", IOobject::READ_IF_PRESENT, IOobject::AUTO_WRITE), mesh,
        dimensionedScalar(dimPressure, Zero))
{
    if (g.dimensions() != dimAcceleration)
        stop("constant/g", "its dimensions must be [0 1 -2 0 0 0 0]");
    checkDimensions(p_rgh, dimPressure);
    checkDimensions(phi, dimVolume / dimTime);
    checkFinite(p_rgh);
    checkFinite(phi);
    checkFinite(alpha);
    checkPatches(alpha, U, p_rgh);
    updateDensity();
    rhoPhi = linearInterpolate(rho) * phi;
    turbulence = incompressible::turbulenceModel::New(U, phi, mixture);
    turbulence->validate();
}

void flowFields::readFluids(const cellGrid& grid, fluidProperties& fluids) const
{
    for (const int phase : {0, 1})
        if (isNewtonian(phase))
            fluids.nu[phase] = readNonNegative(
                mixture.subDict(phase == 0 ? mixture.phase1Name() : mixture.phase2Name()), "nu",
                dimViscosity);

    const dictionary* model = mixture.findDict("sigma");
    if (model && model->get<word>("type") != "constant")
        stop(*model, "type", "twoVelocityFoam has only a constant surface tension");
    fluids.sigma = readNonNegative(model ? *model : mixture, "sigma", dimForce / dimLength);

    fluids.gravity = grid.gridVector(toVec(g.value()));
    if (grid.dims == 2)
        fluids.gravity[2] = 0;
    const scalar strength = mag(g.value());
    fluids.ghRef = strength > 0 ? (g.value() & cmptMag(g.value())) / strength * hRef.value() : 0;
}

void flowFields::updateDensity()
{
    mixture.alpha2() == 1 - alpha;
    rho == alpha* mixture.rho1() + mixture.alpha2() * mixture.rho2();
}

void flowFields::updatePressure(const vector& gravity, scalar ghRef)
{
    const dimensionedVector along("g", dimAcceleration, gravity);
    p == p_rgh + rho*((along & mesh_.C()) - dimensionedScalar("ghRef", sqr(dimVelocity), ghRef));
}

} // namespace twoVelocity
