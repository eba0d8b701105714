// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// 'div(phi,alpha) donatingRegion;' gives stock interFoam our geometric flux of alpha.
//
// interFoam asks a convection scheme for the flux of alpha and hands it to MULES. The scheme takes
// the step itself, and returns the volume that crossed each face divided by deltaT. That flux is
// already bounded, so MULES applies it unchanged.

#include "foam/input/meshChanges.H"
#include "foam/mesh/meshPlacement.H"
#include "host/hostChecks.H"
#include "host/hostedTransport.H"
#include "host/schemeSettings.H"

#include "convectionScheme.H"
#include "fvMatrices.H"
#include "syncTools.H"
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
    transport = std::make_unique<hostedTransport>(mesh, readSettings(mesh), true);
    describeHost(!transport->addressing().whyNotLattice.empty());
    transport->describe();
    transport->checkAlpha(mesh.lookupObject<volScalarField>(transport->settings().alphaName()));
    return *transport;
}

//- interFoam refines its mesh before it first asks for the scheme, and the transport must be there
//  to cut the new cells. Only interFoam's alpha equation has alphaPhi0.
const refinementListener::maker beforeFirstRefinement(
    [](const fvMesh& mesh)
    {
        if (schemeName(mesh.schemesDict().subDict("divSchemes"), "div(phi,alpha)") ==
                "donatingRegion" &&
            !mesh.names<surfaceScalarField>(wordRe("alphaPhi0.*", wordRe::REGEX)).empty())
            transportOn(mesh);
    });

//- After a restart from rounded points, a rigid mesh seems to change its volumes in the first step.
//  The host would divide alpha by that.
void keepRigidVolumes(const fvMesh& mesh, const gridAddressing& addressing, const TimeState& step)
{
    if (mesh.moving() && step.timeIndex() == mesh.time().startTimeIndex() + 1 &&
        addressing.placement && !addressing.placement->deforms())
        const_cast<fvMesh&>(mesh).setV0().field() = mesh.V().field();
}

//- Collective. Gives both sides of each coupled face their mean. `sign` is -1 for a flux.
template<class Type>
void agreeOnFaces(GeometricField<Type, fvsPatchField, surfaceMesh>& field, scalar sign)
{
    const fvMesh& mesh = field.mesh();
    Field<Type> other(mesh.nBoundaryFaces(), Zero);
    const auto forCoupled = [&](const auto& visit)
    {
        for (fvsPatchField<Type>& patch : field.boundaryFieldRef())
            for (label i = 0; i < patch.size() && patch.coupled(); ++i)
                visit(patch[i], other[patch.patch().start() - mesh.nInternalFaces() + i]);
    };
    forCoupled([](const Type& own, Type& sent) { sent = own; });
    syncTools::swapBoundaryFaceList(mesh, other);
    forCoupled([&](Type& own, const Type& theirs) { own = 0.5 * (own + sign * theirs); });
}

//- After OpenFOAM has mapped Uf, the host's flux can differ between the two sides of a processor
//  face. MULES mixes a little of that flux into ours, and would then make volume.
void mendMergedFaces(const surfaceScalarField& phi)
{
    if (!phi.mesh().topoChanging())
        return;
    agreeOnFaces(const_cast<surfaceScalarField&>(phi), -1);
    if (auto* Uf = phi.mesh().getObjectPtr<surfaceVectorField>("Uf"))
    {
        agreeOnFaces(*Uf, 1);
        agreeOnFaces(Uf->oldTime(), 1);
    }
}

//- Under 'correctPhi no', interFoam starts again with the walls' own motion left in its relative
//  flux, and would let the fluids through them for one step. The projection mends the rest of it.
void closeMovingWalls(const fvMesh& mesh, const gridAddressing& addressing, hostStep& step)
{
    const auto* U = mesh.findObject<volVectorField>("U");
    for (const fvPatch& patch : mesh.boundary())
        if (U && mesh.moving() && U->boundaryField()[patch.index()].type() == "movingWallVelocity")
            for (label f = patch.start(); f < patch.start() + patch.size(); ++f)
                step.flux[addressing.sideOf[f].face()] = 0;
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

//- Takes the step that ends at `end`, and returns the mean flux of alpha in the grid's numbering.
std::vector<double> takeStep(hostedTransport& transport, const TimeState& end,
                             const surfaceScalarField& phi, const scalarField& old,
                             const volScalarField& given)
{
    const fvMesh& mesh = phi.mesh();
    transport.followMesh();
    keepRigidVolumes(mesh, transport.addressing(), end);
    mendMergedFaces(phi);
    hostStep step(transport.addressing(), old, given, phi);
    step.deltaT = end.deltaTValue();
    step.start = end.value() - step.deltaT;
    closeMovingWalls(mesh, transport.addressing(), step);
    transport.load(step);

    std::vector<double> flux(step.flux.size(), 0);
    for (const cellSide side : transport.addressing().sideOf)
        if (side.code >= 0)
            flux[side.face()] = transport.residualFlux(step, side.face());
    crossedVolumes crossed{0, {}};
    transport.advance(step.deltaT, 1, &crossed);
    for (std::size_t f = 0; f < flux.size(); ++f)
        flux[f] += crossed.byFace[f] / step.deltaT;

    if (end.value() + 0.5 * step.deltaT > mesh.time().endTime().value())
        transport.reportFolds();
    if (hostStepRecord* record = hostStepRecord::find(mesh))
        record->add(std::move(step));
    return flux;
}

tmp<surfaceScalarField> geometricFlux(const surfaceScalarField& phi, const volScalarField& given)
{
    const fvMesh& mesh = phi.mesh();
    const Time& time = mesh.time();
    hostedTransport& transport = transportOn(mesh);
    if (hostStepRecord* record = hostStepRecord::find(mesh))
        record->begin(time);

    auto result = tmp<surfaceScalarField>::New(newField(mesh, "alphaPhi"), mesh,
                                               dimensionedScalar(phi.dimensions(), Zero));
    surfaceScalarField& alphaPhi = result.ref();
    alphaPhi.setOriented();

    // The compression flux is zero under 'cAlpha 0', and is no step even if it has this scheme too.
    // But cells may deform while phi itself is still zero, under 'correctPhi no'.
    if (isZero(phi) && !(mesh.moving() && phi.name() == "phi"))
        return result;

    // The old time is where every outer corrector and sub-cycle starts from.
    const scalarField& old =
        mesh.lookupObject<volScalarField>(transport.settings().alphaName()).oldTime();

    // Between sub-cycles a moving mesh has volumes but no points. So a mesh that may change takes
    // the whole step at once, and each sub-cycle gets the same flux. Alpha V and V are then both
    // linear in time, which keeps their ratio in [0, 1].
    const TimeState& end = time.subCycling() && mesh.dynamic() ? time.prevTimeState() : time;
    auto& flux = storedOnMesh<std::vector<double>>::findOrMake(mesh, "twoVelocityVOF:flux");
    if (time.value() - 1.5 * time.deltaTValue() < end.value() - end.deltaTValue())
        flux = takeStep(transport, end, phi, old, given);
    facesFromGrid(transport.addressing(), alphaPhi,
                  [&](cellSide side) { return side.outward() * flux[side.face()]; });
    setWedgeFlux(phi, old, alphaPhi);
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
        static_cast<void>(meshChanges(readConstant(mesh(), "dynamicMeshDict", false)));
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
