// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/fields/flowFields.H"

#include "solver/boundaries/patchKinds.H"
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

IOobject::writeOption ifAsked(const caseSettings& settings)
{
    return writesDerived(settings) ? IOobject::AUTO_WRITE : IOobject::NO_WRITE;
}

//- OpenFOAM's mixture reads alpha itself. This says what is wrong before it can fail.
const volVectorField& withAlpha(const volVectorField& U, const caseSettings& settings)
{
    checkDimensions(
        volScalarField(required<volScalarField>(U.mesh(), settings.alphaName()), U.mesh()),
        dimless);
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
    : mesh_(mesh), U_(required<volVectorField>(mesh, "U"), mesh),
      g(meshObjects::gravity::New(mesh.time())),
      hRef(IOobject("hRef", mesh.time().constant(), mesh, IOobject::READ_IF_PRESENT),
           dimensionedScalar("hRef", dimLength, 0)),
      p_rgh(required<volScalarField>(mesh, "p_rgh"), mesh), U(U_),
      phi(derived(mesh, "phi", IOobject::READ_IF_PRESENT, IOobject::AUTO_WRITE),
          linearInterpolate(withAlpha(U, settings)) & mesh.Sf()),
      mixture(U, phi), alpha(mixture.alpha1()),
      rho(derived(mesh, "rho", IOobject::NO_READ, IOobject::NO_WRITE), mesh,
          dimensionedScalar(dimDensity, Zero)),
      p(derived(mesh, "p", IOobject::NO_READ, ifAsked(settings)), mesh,
        dimensionedScalar(dimPressure, Zero)),
      rhoPhi(derived(mesh, "rhoPhi", IOobject::NO_READ, IOobject::NO_WRITE), mesh,
             dimensionedScalar(dimMass / dimTime, Zero)),
      alphaPhi0(derived(mesh, settings.named("alphaPhi0", 0), IOobject::NO_READ, ifAsked(settings)),
                mesh, dimensionedScalar(dimVolume / dimTime, Zero))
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
    interpolateFluxes();
    turbulence = std::make_unique<flowTurbulence>(rho, U, phi, rhoPhi, mixture);
}

void flowFields::interpolateFluxes()
{
    rhoPhi = linearInterpolate(rho) * phi;
    alphaPhi0 = linearInterpolate(alpha) * phi;
}

scalar flowFields::ghRef() const
{
    const scalar strength = mag(g.value());
    return strength > 0 ? (g.value() & cmptMag(g.value())) / strength * hRef.value() : 0;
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
    fluids.ghRef = ghRef();
}

void flowFields::updateDensity(label patch)
{
    const scalarField& first = alpha.boundaryField()[patch];
    mixture.alpha2().boundaryFieldRef()[patch] == 1 - first;
    rho.boundaryFieldRef()[patch] == densityOf(0) * first + densityOf(1) * (1 - first);
}

void flowFields::updateDensity()
{
    scalarField& second = mixture.alpha2().primitiveFieldRef();
    scalarField& density = rho.primitiveFieldRef();
    const scalar ofPhase[2] = {densityOf(0), densityOf(1)};
    forAll(density, c)
    {
        second[c] = 1 - alpha[c];
        density[c] = ofPhase[0] * alpha[c] + ofPhase[1] * second[c];
    }
    for (const fvPatch& patch : mesh_.boundary())
        updateDensity(patch.index());
}

} // namespace twoVelocity
