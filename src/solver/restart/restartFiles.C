// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/restart/restartFiles.H"

#include "flow/polyhedral/polyFlow.H"
#include "solver/caseChecks.H"

#include "IOdictionary.H"

#include <cstdio>

namespace twoVelocity
{

using namespace Foam;

namespace
{

const char* const UnKeys[2] = {"firstUnChecksum", "secondUnChecksum"};

IOobject recordFile(const Time& time, IOobject::readOption read)
{
    return {restartRecord::name, time.timeName(), "uniform", time, read, IOobject::NO_WRITE, false};
}

//- As a word, so that numbers keep all their digits at any writePrecision.
void addExact(dictionary& dict, const word& key, const std::vector<double>& values)
{
    std::string all;
    for (const double value : values)
    {
        char text[32];
        std::snprintf(text, sizeof(text), " %.17g", value);
        all += text;
    }
    all = values.size() > 1 ? "(" + all.substr(1) + ")" : all.substr(1);
    dict.add(new primitiveEntry(key, token(word(all, false))));
}

void writeBinary(const regIOobject& field)
{
    const IOstream::compressionType compression = IOstream::UNCOMPRESSED;
#if OPENFOAM >= 2006
    field.writeObject(IOstreamOption(IOstream::BINARY, compression), true);
#else
    field.writeObject(IOstream::BINARY, IOstream::currentVersion, compression, true);
#endif
}

std::optional<checksum> readChecksum(const dictionary& dict, const word& key)
{
    if (!dict.found(key))
        return {};
    const vector parts = dict.get<vector>(key);
    return checksum{parts[0], parts[1], parts[2]};
}

} // namespace

checksums::checksums(const fvMesh& mesh, const gridAddressing& addressing, bool meshChanges)
    : addressing_(addressing)
{
    const cellGrid& grid = *addressing.grid;
    if (!meshChanges)
    {
        turns_ = grid.gridVector(toVec(cmptDivide(vector(97.3, 61.7, 43.1), mesh.bounds().span())));
        lowest_ = grid.gridVector(toVec(mesh.bounds().min()) - grid.origin);
        return;
    }
    std::vector<double> extremes(6, -VGREAT);
    for (const int c : grid.owned)
        for (int i = 0; i < 6; ++i)
            extremes[i] = std::max(extremes[i], (i < 3 ? 1 : -1) * grid.position(c)[i % 3]);
    ranks::combine(extremes, 0);
    lowest_ = {{-extremes[3], -extremes[4], -extremes[5]}};
    const double span = length(vec3{{extremes[0], extremes[1], extremes[2]}} - lowest_);
    turns_ = (1 / (span + 1e-100)) * vec3{{0.973, 0.617, 0.431}};
    ofFull_ = 1;
}

//- valueIn(cell) gives a value and its share of the scale.
template<class ValueIn>
checksum checksums::sum(const ValueIn& valueIn) const
{
    const cellGrid& grid = *addressing_.grid;
    checksum total;
    for (const int c : grid.owned)
        if (const auto [value, size] = valueIn(c); value != 0)
        {
            const double angle = dot(turns_, grid.position(c) - lowest_);
            total.real += value * std::cos(angle);
            total.imaginary += value * std::sin(angle);
            total.scale += size;
        }
    ranks::combine({&total.real, &total.imaginary, &total.scale}, {});
    return total;
}

checksum checksums::ofAlpha(const std::vector<double>& alpha) const
{
    // A full cell is written exactly. Its share of the scale is for the round-off of the sum.
    return sum(
        [&](int c) {
            return std::pair(alpha[c],
                             std::abs(alpha[c] - 1) < 1e-10 ? ofFull_ : std::abs(alpha[c]));
        });
}

checksum checksums::ofUn(const std::vector<double>& Un) const
{
    const auto* poly = dynamic_cast<const polyGrid*>(addressing_.grid.get());
    return sum(
        [&](int c)
        {
            std::pair<double, double> sums;
            const listView<cellSide> sides = addressing_.grid->sides[c];
            for (int i = 0; i < sides.size(); ++i)
            {
                // Rounding the points may change the order of a polyhedron's sides,
                // and their signs.
                const double weight =
                    poly ? dot(poly->normal(sides[i].face()), {{1, M_SQRT2, M_SQRT1_2}})
                         : M_SQRT2 + i;
                const double term = weight * Un[sides[i].face()];
                sums.first += term;
                sums.second += std::abs(term);
            }
            return sums;
        });
}

checksum checksums::ofU(const vectorField& U) const
{
    std::vector<std::pair<double, double>> terms(addressing_.grid->nCells());
    forAll(U, c)
    {
        const vector weighted = cmptMultiply(U[c], vector(1, M_SQRT2, M_SQRT1_2));
        terms[addressing_.cellOf[c]] = {cmptSum(weighted), cmptSum(cmptMag(weighted))};
    }
    return sum([&](int c) { return terms[c]; });
}

double presentRounding()
{
    return std::pow(10.0, 1 - std::min(int(IOstream::defaultPrecision()), 6));
}

std::optional<restartRecord> restartRecord::read(const Time& time)
{
    const IOdictionary dict(recordFile(time, IOobject::READ_IF_PRESENT));
    if (ranks::any(!dict.found("lead")))
        return {};
    restartRecord record;
    record.clock = {dict.get<scalar>("lead"), readPositive(dict, "deltaT"),
                    dict.getOrDefault("forceTime", time.deltaTValue())};
    record.rounding = max(dict.getOrDefault<scalar>("rounding", 0), presentRounding());
    if (dict.found("frameVelocity"))
        record.frame = {toVec(dict.get<vector>("frameVelocity")),
                        toVec(dict.get<vector>("frameOmega"))};
    record.meshChanges = dict.getOrDefault("meshChanges", false);
    for (const scalar rate : dict.getOrDefault<scalarList>("bodyAcceleration", {}))
        record.bodyRate.push_back(rate);
    record.alpha = readChecksum(dict, "alphaChecksum");
    record.U = readChecksum(dict, "UChecksum");
    for (const int phase : {0, 1})
        record.Un[phase] = readChecksum(dict, UnKeys[phase]);
    return record;
}

void writeRestartFiles(const fvMesh& mesh, const caseTransport& transport, const flowPath& flow,
                       const clockState& clock, const caseMotion& motion)
{
    const frameVelocity& frame = motion.tank.velocity();
    const checksums sums(mesh, transport.addressing(), motion.changesMesh());
    const gridAddressing& addressing = transport.addressing();
    IOdictionary record(recordFile(mesh.time(), IOobject::NO_READ));
    const auto addVector = [&](const word& key, const vec3& v) {
        addExact(record, key, {v[0], v[1], v[2]});
    };
    const auto addSum = [&](const word& key, const checksum& sum) {
        addExact(record, key, {sum.real, sum.imaginary, sum.scale});
    };
    addExact(record, "lead", {clock.lead});
    addExact(record, "deltaT", {clock.deltaT});
    addExact(record, "forceTime", {clock.forceTime});
    record.add("rounding", presentRounding());
    addVector("frameVelocity", frame.ofOrigin);
    addVector("frameOmega", frame.omega);
    addSum("alphaChecksum", sums.ofAlpha(transport.engine().state().alpha));
    for (const int phase : {0, 1})
        addSum(UnKeys[phase], sums.ofUn(facesToGrid(addressing, transport.fields().Un(phase))));
    if (transport.engine().cellVelocity())
        addSum("UChecksum", sums.ofU(mesh.lookupObject<volVectorField>("U")));
    if (motion.changesMesh())
        record.add("meshChanges", word("yes"));
    if (!motion.bodies.empty())
        addExact(record, "bodyAcceleration", dynamic_cast<const polyFlow&>(flow).bodyRate());
    record.regIOobject::write();

    surfaceScalarField acceleration(newField(mesh, restartRecord::accelerationName), mesh,
                                    dimensionedScalar(dimAcceleration, Zero));
    acceleration.setOriented();
    facesFromGrid(addressing, acceleration,
                  [&](cellSide side) { return side.outward() * flow.acceleration()[side.face()]; });
    writeBinary(acceleration);

    for (const int phase : {0, 1})
    {
        if (!writesDerived(transport.settings()))
        {
            writeBinary(transport.fields().Un(phase));
            continue;
        }
        transport.fields().Un(phase).write();
        const word name = "velocity_" + transport.settings().phases[phase];
        volVectorField own(transport.fields().velocity(transport.engine(), phase, name));
        if (motion.tank.movesMesh())
        {
            motion.tank.addVelocity(frame, 1, own.primitiveFieldRef());
            forAll(own, c)
            {
                own[c] *= scalar(transport.engine().state().holds(addressing.cellOf[c], phase));
            }
            own.correctBoundaryConditions();
        }
        own.write();
    }
}

} // namespace twoVelocity
