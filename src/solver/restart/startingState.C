// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/restart/startingState.H"

#include "flow/lattice/latticeFlow.H"
#include "solver/fields/fieldEdits.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

using faceValues = std::optional<std::vector<double>>;

faceValues readFaces(const fvMesh& mesh, const gridAddressing& addressing, const word& name,
                     const dimensionSet& dimensions)
{
    if (!isOnDisk<surfaceScalarField>(mesh, name, mesh.time().timeName()))
        return {};
    surfaceScalarField field(fieldFile(mesh, name, mesh.time().timeName()), mesh);
    checkDimensions(field, dimensions);
    checkFinite(field);
    checkOriented(field);
    return facesToGrid(addressing, field);
}

//- Collective. `largest` is a speed that was rounded with them.
bool givesU(const faceValues (&Un)[2], const volVectorField& U, const caseTransport& transport,
            double rounding, double largest)
{
    double difference = 0;
    forAll(U, c)
    {
        const int cell = transport.addressing().cellOf[c];
        const interfaceState& state = transport.engine().state();
        difference = max(difference, length(state.grid.gridVector(toVec(U[c])) -
                                            meanOfPhases(state, *Un[0], *Un[1], cell)));
    }
    for (const faceValues& values : Un)
        for (const double u : *values)
            largest = max(largest, mag(u));
    ranks::combine({}, {&difference, &largest});
    return difference <= 4 * rounding * largest;
}

//- Collective. Why our files do not refine alpha and U, or nothing if they do.
std::string findEdit(const std::optional<restartRecord>& record, const faceValues (&Un)[2],
                     const flowFields& fields, const caseTransport& transport,
                     const checksums& sums, const vectorField& asRead)
{
    const double rounding = record ? record->rounding : presentRounding();
    if (record && record->alpha &&
        !record->alpha->matches(sums.ofAlpha(transport.engine().state().alpha), rounding))
        return fields.alpha.name() + " has changed since it was written";
    if (transport.engine().cellVelocity())
        return record && !record->U->matches(sums.ofU(asRead), rounding)
                   ? "U has changed since it was written"
                   : "";
    const double speed = record && record->meshChanges ? gMax(mag(asRead)) : 0;
    return Un[0] && Un[1] && !givesU(Un, fields.U, transport, rounding, speed)
               ? "U is not what Un gives"
               : "";
}

//- Collective. The velocity across the faces by phi, if that misses under a tenth of U in the norm
//  of energy. `rest` is then what it misses.
faceValues velocityOfFlux(const flowFields& fields, const caseTransport& transport,
                          vectorField& rest)
{
    const gridAddressing& addressing = transport.addressing();
    const fvMesh& mesh = fields.mesh();
    if (!isOnDisk<surfaceScalarField>(mesh, fields.phi.name(), mesh.time().timeName()))
        return {};
    const std::vector<double> u =
        facesToGrid(addressing, fields.phi / max(mesh.magSf(),
                                                 dimensionedScalar("least", dimArea, ROOTVSMALL)));
    const cellMomentum* cells = transport.engine().cellVelocity();
    const std::vector<double> flux = facesToGrid(addressing, fields.phi);
    vectorField missed(fields.U.primitiveField());
    forAll(missed, c)
    {
        const int cell = addressing.cellOf[c];
        missed[c] -=
            cells ? toVector(addressing.grid->meshVector(cells->metrics.fromFluxes(cell, flux)))
                  : cellVelocity(*addressing.grid, u, cell);
    }
    const scalarField mass(fields.rho.primitiveField() * mesh.V().field());
    if (gSum(mass * magSqr(missed)) > 0.01 * gSum(mass * magSqr(fields.U.primitiveField())))
        return {};
    rest = missed;
    return u;
}

//- U, but where a phase has a Un of its own: that counts by its share of the mass. It has nothing
//  across the plane of a 2D mesh.
std::vector<vec3> velocityInCells(const volVectorField& U, const faceValues (&Un)[2],
                                  const caseTransport& transport)
{
    const cellGrid& grid = *transport.addressing().grid;
    std::vector<vec3> given(grid.nCells());
    forAll(U, c)
    {
        given[transport.addressing().cellOf[c]] = grid.gridVector(toVec(U[c]));
    }
    std::vector<vec3> found = given;
    for (const int phase : {0, 1})
    {
        if (!Un[phase])
            continue;
        for (const int c : grid.owned)
        {
            leastSquares<3> fit;
            for (const cellSide side : grid.sides[c])
                if (const vec3 area = grid.shape(side.face()).area; length(area) > 0)
                    fit.add(unit(area), (*Un[phase])[side.face()], length(area));
            const vec3 change = fit.solve() - given[c];
            for (int i = 0; i < grid.dims; ++i)
                found[c][i] += transport.engine().massShare(c, phase) * change[i];
        }
    }
    return found;
}

} // namespace

startingState::startingState(flowFields& fields, const caseTransport& transport,
                             const caseMotion& motion)
{
    const tankFrame& tank = motion.tank;
    const fvMesh& mesh = fields.mesh();
    const gridAddressing& addressing = transport.addressing();
    const caseSettings& settings = transport.settings();
    const std::optional<restartRecord> stored = restartRecord::read(mesh.time());
    faceValues onDisk[2] = {readFaces(mesh, addressing, settings.named("Un", 0), dimVelocity),
                            readFaces(mesh, addressing, settings.named("Un", 1), dimVelocity)};
    faceValues accelerations =
        readFaces(mesh, addressing, restartRecord::accelerationName, dimAcceleration);
    const bool weWrote = stored || accelerations;

    const checksums sums(mesh, addressing, stored && stored->meshChanges);

    // From here on U is in the axes of the mesh, and relative to `frame`.
    const vectorField asRead(fields.U.primitiveField());
    const bool isOursFixed = tank.moves() && stored && stored->meshChanges && stored->frame;
    const bool movedByOther = tank.meshWasMoved() && !isOursFixed;
    tank.alignWithMesh(fields.U.primitiveFieldRef());
    if (isOursFixed)
        tank.addVelocity(*stored->frame, -1, fields.U.primitiveFieldRef());

    // Without a checksum, a Un beside our other files is taken to be ours.
    const bool hasCells = transport.engine().cellVelocity() != nullptr;
    const bool otherPath = stored && stored->U.has_value() != hasCells;
    bool supplied = !weWrote;
    for (const int phase : {0, 1})
        if (onDisk[phase] && stored && stored->Un[phase] && !otherPath)
            supplied |= !stored->Un[phase]->matches(sums.ofUn(*onDisk[phase]), stored->rounding);

    const std::string edit = !weWrote    ? ""
                             : supplied  ? "Un has changed since it was written"
                             : otherPath ? "the other path wrote them"
                             : movedByOther
                                 ? "another solver has moved the mesh"
                                 : findEdit(stored, onDisk, fields, transport, sums, asRead);
    const bool usesUn = supplied || (edit.empty() && onDisk[0] && onDisk[1]);
    vectorField rest(fields.U.primitiveField());
    const faceValues byFlux = edit.empty() && !movedByOther && !motion.deforms()
                                  ? velocityOfFlux(fields, transport, rest)
                                  : faceValues();
    if (hasCells)
    {
        const faceValues none[2];
        inCells = velocityInCells(fields.U, supplied ? onDisk : none, transport);
        if (const bool ownUn = usesUn && (onDisk[0] || onDisk[1]); ownUn ? !supplied : bool(byFlux))
            Un[0] = ownUn ? *onDisk[0] : *byFlux;
    }
    for (int phase = 0; phase < 2 && !hasCells; ++phase)
    {
        if (usesUn && onDisk[phase])
        {
            Un[phase] = *onDisk[phase];
            continue;
        }
        Un[phase] = acrossFaces(rest, addressing, transport.engine().state(), phase);
        if (byFlux)
            std::transform(byFlux->begin(), byFlux->end(), Un[phase].begin(), Un[phase].begin(),
                           std::plus<>());
    }

    const std::string start =
        "twoVelocityFoam: the restart files of time " + mesh.time().timeName();
    const char* const source = usesUn ? "Un" : "U";
    if (!edit.empty())
        Info << start.c_str() << " are dropped, because " << edit.c_str()
             << ". The run starts from " << source << nl;
    else if (weWrote)
    {
        const word missing = !stored   ? word(std::string("uniform/") + restartRecord::name, false)
                             : !usesUn ? settings.named("Un", bool(onDisk[0]))
                             : !accelerations ? word(restartRecord::accelerationName)
                                              : word();
        if (!missing.empty())
            Info << start.c_str() << " are dropped in part, because " << missing
                 << " is missing. The run starts from " << source << nl;
        if (usesUn || byFlux)
            record = stored ? *stored : restartRecord::guess(mesh.time());
        if (missing.empty())
            acceleration = std::move(*accelerations);
    }

    if (!weWrote || movedByOther)
        frame = frameVelocity();
    else if (stored)
        frame = stored->frame;
}

} // namespace twoVelocity
