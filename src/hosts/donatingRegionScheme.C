// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// 'div(phi,alpha) donatingRegion;' gives stock interFoam our geometric flux of alpha.

#include "foam/caseTransport.H"
#include "hosts/hostSteps.H"

#include "convectionScheme.H"
#include "fvMatrices.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

//- Stops, with the lines to change, at whatever would make the host alter or misuse our flux.
void checkHost(const fvMesh& mesh, const word& alphaName)
{
    const dictionary& controls = mesh.solverDict(alphaName);
    std::string solution;
    const auto require = [&](bool met, const std::string& line)
    { solution += met ? "" : "\n        " + line; };
    require(controls.getOrDefault<scalar>("cAlpha", 0) == 0, "cAlpha 0;");
    require(controls.getOrDefault<scalar>("scAlpha", 0) == 0, "scAlpha 0;");
    require(!controls.getOrDefault("MULESCorr", false), "MULESCorr no;");
    require(controls.getOrDefault<label>("nAlphaCorr", 1) == 1, "nAlphaCorr 1;");
    require(controls.getOrDefault<scalar>("extremaCoeff", 0) >= 1, "extremaCoeff 1;");
    require(controls.getOrDefault<scalar>("smoothLimiter", 0) == 0, "smoothLimiter 0;");

    std::string changes;
    if (!solution.empty())
        changes += "\n    In system/fvSolution, under solvers/" + alphaName + ":" + solution;
    const word ddt(mesh.ddtScheme("ddt(alpha)"));
    if (ddt != "Euler")
        changes += "\n    In system/fvSchemes, under ddtSchemes, in place of " + ddt +
                   ":\n        default Euler;";

    const dictionary& time = mesh.time().controlDict();
    const label nSubCycles = controls.getOrDefault<label>("nAlphaSubCycles", 1);
    const scalar courant =
        min(time.getOrDefault<scalar>("maxCo", 1), time.getOrDefault<scalar>("maxAlphaCo", 1));
    if (time.getOrDefault("adjustTimeStep", false) && courant > scalar(nSubCycles))
        changes += "\n    In system/controlDict, for a Courant number of at most 1 in each "
                   "sub-cycle:\n        maxAlphaCo " +
                   std::to_string(nSubCycles) + ";";
    if (!changes.empty())
        stop("system/fvSchemes",
             "'div(phi,alpha) donatingRegion;' needs these settings." + changes);
}

caseSettings interfaceSettings(const fvMesh& mesh)
{
    caseSettings settings(mesh, settingsIn(mesh));
    checkHost(mesh, settings.alphaName());
    if (!settings.cellFields.empty())
        stop(settings.dict, "cellFields",
             "the scheme moves alpha alone. Move this entry to a function object of type "
             "twoVelocityTransport");
    settings.transport.model = formulation::interfaceOnly;
    settings.transport.staggered = settings.transport.project = false;
    return settings;
}

//- The scheme is made anew at each call, so what it needs from step to step is kept on the mesh.
class hostedInterface : public meshResident
{
    caseTransport transport_;

    //- What cells that hold no plane have beyond 0 or 1 moves with the upwind flux, as it would
    //  under MULES. Left in place, the drift of full cells would build up.
    double residualFlux(const std::vector<double>& hostAlpha, int face, double deltaT) const
    {
        const interfaceState& state = transport_.engine().state();
        const double flux = transport_.engine().flux().of(0)[face];
        const int upwind = flux > 0 ? state.grid.owner[face] : state.grid.neighbour[face];
        const int inlet = cellGrid::boundaryCode(upwind);
        const double residual = upwind >= 0 ? hostAlpha[upwind] - state.fraction(upwind, 0)
                                            : state.inflow[inlet] - state.inflowFraction(inlet, 0);
        return flux * residual / std::max(1.0, deltaT * transport_.engine().flux().survey().rate());
    }

public:
    static constexpr const char* residentName = "twoVelocityVOF:interface";

    explicit hostedInterface(const fvMesh& mesh)
        : meshResident(mesh, residentName), transport_(mesh, interfaceSettings(mesh))
    {
        transport_.describe();
        transport_.checkAlpha(mesh.lookupObject<volScalarField>(transport_.settings().alphaName()));
        transport_.engine().recordCrossings();
    }

    tmp<surfaceScalarField> flux(const surfaceScalarField& phi, const volScalarField& given)
    {
        // The old time is where every outer corrector and sub-cycle starts from.
        const fvMesh& mesh = transport_.mesh();
        const scalarField& old =
            mesh.lookupObject<volScalarField>(transport_.settings().alphaName())
                .oldTime()
                .primitiveField();
        const scalar deltaT = mesh.time().deltaTValue();
        if (auto* record = meshResident::find<hostSteps>(mesh))
        {
            record->record(
                {mesh.time().value() - deltaT, deltaT, privateCopy(given), privateCopy(phi)});
            record->steps.back().alpha->primitiveFieldRef() = old;
        }
        const std::vector<double>& hostAlpha = transport_.loadHostStep(old, phi, deltaT);
        transport_.loadInflow(given);

        auto result = tmp<surfaceScalarField>::New(newField(mesh, "alphaPhi"), mesh,
                                                   dimensionedScalar(phi.dimensions(), Zero));
        result.ref().setOriented();
        facesFromGrid(transport_.link(), result.ref(),
                      [&](cellSide side)
                      { return side.outward() * residualFlux(hostAlpha, side.face(), deltaT); });
        transport_.advance(deltaT);
        const std::vector<double>& crossings = transport_.engine().crossings();
        forFaces(transport_.link(), result.ref().primitiveFieldRef(),
                 result.ref().boundaryFieldRef(),
                 [&](scalar& value, cellSide side)
                 { value += side.outward() * crossings[side.face()] / deltaT; });
        return result;
    }
};

} // namespace

class donatingRegionScheme : public fv::convectionScheme<scalar>
{
    [[noreturn]] static void refuse(const volScalarField& field)
    {
        stop("system/fvSchemes", "the scheme donatingRegion is only for the explicit flux "
                                 "div(phi,alpha) of interFoam, and was asked about " +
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
        return meshResident::findOrMake<hostedInterface>(mesh()).flux(phi, alpha);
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
