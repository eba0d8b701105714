// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// 'div(phi,alpha) donatingRegion;' gives stock interFoam our geometric flux of alpha.
//
// interFoam asks a convection scheme for the flux of alpha and hands it to MULES. The scheme takes
// the step itself, and returns the volume that crossed each face divided by deltaT. That flux is
// already bounded, so MULES applies it unchanged.

#include "host/hostChecks.H"
#include "host/hostedTransport.H"
#include "host/schemeSettings.H"

#include "convectionScheme.H"
#include "fvMatrices.H"
#include "upwind.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

//- Stops, with the lines to change, at whatever would make the host alter or misuse our flux.
void checkSettings(const fvMesh& mesh, const word& alphaName)
{
    std::string changes;
    std::string lastPlace;
    for (const requiredEntry& entry : unmetSettings(mesh.time().controlDict(), mesh.schemesDict(),
                                                    mesh.solutionDict(), alphaName))
    {
        std::string place = entry.file == "controlDict" ? "system/controlDict"
                                                        : caseFile(mesh, "system", entry.file);
        forAll(entry.scope, i)
        {
            place += (i == 0 ? ", under " : "/") + entry.scope[i];
        }
        place += entry.reason.empty() ? "" : ", " + entry.reason;
        if (place != std::exchange(lastPlace, place))
            changes += "\n    In " + place + ":";
        changes += "\n        " + entry.key + " " + entry.value + ";";
    }
    if (!changes.empty())
        stop(caseFile(mesh, "system", "fvSchemes"),
             "'div(phi,alpha) donatingRegion;' needs these settings." + changes);
}

caseSettings readSettings(const fvMesh& mesh)
{
    checkHost(mesh, caseFile(mesh, "system", "fvSchemes"), "'div(phi,alpha) donatingRegion;'");
    caseSettings settings(mesh, settingsIn(mesh));
    checkSettings(mesh, settings.alphaName());
    if (!settings.cellFields.empty())
        stop(settings.dict, "cellFields",
             "the scheme moves alpha alone. Move this entry to a function object of type "
             "twoVelocityTransport");
    settings.transport.model = formulation::interfaceOnly;
    settings.transport.staggered = false;
    return settings;
}

//- The transport of the first call, or a new one if its settings have been edited.
hostedTransport& transportOn(const fvMesh& mesh)
{
    auto& transport =
        storedOnMesh<std::unique_ptr<hostedTransport>>::findOrMake(mesh, "twoVelocityVOF:scheme");
    if (transport && transport->settings().dict == settingsIn(mesh))
    {
        checkSettings(mesh, transport->settings().alphaName());
        return *transport;
    }
    transport = std::make_unique<hostedTransport>(mesh, readSettings(mesh));
    describeHost(!transport->addressing().whyNotLattice.empty());
    transport->describe();
    transport->checkAlpha(mesh.lookupObject<volScalarField>(transport->settings().alphaName()));
    transport->engine().recordAlphaFlux();
    return *transport;
}

//- Collective.
bool isZero(const surfaceScalarField& phi)
{
    const auto allZero = [](const scalarField& values)
    { return std::all_of(values.begin(), values.end(), [](scalar v) { return v == 0; }); };
    bool zero = allZero(phi);
    for (const fvsPatchScalarField& patch : phi.boundaryField())
        zero = zero && allZero(patch);
    return !ranks::any(!zero);
}

//- Swirl carries a cell's own alpha through both of its wedge faces. That changes no alpha, but the
//  host forms its mass flux from it, and from that the centrifugal force.
void setWedgeFlux(const surfaceScalarField& phi, const scalarField& alpha,
                  surfaceScalarField& alphaPhi)
{
    for (const fvPatch& patch : phi.mesh().boundary())
        if (isA<wedgeFvPatch>(patch))
            alphaPhi.boundaryFieldRef()[patch.index()] ==
                scalarField(phi.boundaryField()[patch.index()] *
                            scalarField(alpha, patch.faceCells()));
}

tmp<surfaceScalarField> geometricFlux(const surfaceScalarField& phi, const volScalarField& given)
{
    const fvMesh& mesh = phi.mesh();
    hostedTransport& transport = transportOn(mesh);
    hostStepRecord* record = hostStepRecord::find(mesh);
    if (record)
        record->begin(mesh.time());

    auto result = tmp<surfaceScalarField>::New(newField(mesh, "alphaPhi"), mesh,
                                               dimensionedScalar(phi.dimensions(), Zero));
    surfaceScalarField& alphaPhi = result.ref();
    alphaPhi.setOriented();

    // The compression flux is zero under 'cAlpha 0', and is no step even if it has this scheme too.
    if (isZero(phi))
        return result;

    // The old time is where every outer corrector and sub-cycle starts from.
    const scalarField& old =
        mesh.lookupObject<volScalarField>(transport.settings().alphaName()).oldTime();
    hostStep step(transport.addressing(), old, given, phi);
    step.deltaT = mesh.time().deltaTValue();
    step.start = mesh.time().value() - step.deltaT;

    transport.load(step);
    facesFromGrid(transport.addressing(), alphaPhi,
                  [&](cellSide side)
                  { return side.outward() * transport.residualFlux(step, side.face()); });
    transport.advance(step.deltaT);
    const std::vector<double>& alphaVolumeFlux = transport.engine().alphaVolumeFlux();
    forFaces(transport.addressing(), alphaPhi.primitiveFieldRef(), alphaPhi.boundaryFieldRef(),
             [&](scalar& value, cellSide side)
             { value += side.outward() * alphaVolumeFlux[side.face()] / step.deltaT; });
    setWedgeFlux(phi, old, alphaPhi);
    if (mesh.time().value() + 0.5 * step.deltaT > mesh.time().endTime().value())
        transport.reportFolds();

    if (record)
        record->add(std::move(step));
    return result;
}

} // namespace

class donatingRegionScheme : public fv::convectionScheme<scalar>
{
    [[noreturn]] void refuse(const volScalarField& field) const
    {
        const std::string file = caseFile(mesh(), "system", "fvSchemes");
        checkHost(mesh(), file, "The scheme donatingRegion");
        stop(file, "the scheme donatingRegion is only for the explicit flux div(phi,alpha) of "
                   "interFoam, and was asked about " +
                       field.name());
    }

public:
    TypeName("donatingRegion");

    donatingRegionScheme(const fvMesh& mesh, const surfaceScalarField& phi, Istream&)
        : fv::convectionScheme<scalar>(mesh, phi)
    {
    }

    tmp<surfaceScalarField> flux(const surfaceScalarField& phi,
                                 const volScalarField& alpha) const override
    {
        if (!isDryRun())
            return geometricFlux(phi, alpha);
        readSettings(mesh());
        checkStatic(readConstant(mesh(), "dynamicMeshDict", false));
        return phi * upwind<scalar>(mesh(), phi).interpolate(alpha);
    }

    tmp<surfaceScalarField> interpolate(const surfaceScalarField&,
                                        const volScalarField& field) const override
    {
        refuse(field);
    }
    tmp<fvScalarMatrix> fvmDiv(const surfaceScalarField&,
                               const volScalarField& field) const override
    {
        refuse(field);
    }
    tmp<volScalarField> fvcDiv(const surfaceScalarField&,
                               const volScalarField& field) const override
    {
        refuse(field);
    }
};

defineTypeNameAndDebug(donatingRegionScheme, 0);

const fv::convectionScheme<scalar>::addIstreamConstructorToTable<donatingRegionScheme>
    addDonatingRegionScheme;

} // namespace twoVelocity
