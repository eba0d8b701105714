// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/restart/restartFiles.H"

#include "IOdictionary.H"

#include <cstdio>

namespace twoVelocity
{

using namespace Foam;

namespace
{

const char* const UnKeys[2] = {"firstUnChecksum", "secondUnChecksum"};

//- valueIn(cell) gives a value and its share of the scale.
template<class ValueIn>
checksum checksumOf(const fvMesh& mesh, const gridAddressing& addressing, const ValueIn& valueIn)
{
    const cellGrid& grid = *addressing.grid;
    const vec3 turns =
        grid.gridVector(toVec(cmptDivide(vector(97.3, 61.7, 43.1), mesh.bounds().span())));
    const vec3 lowest = grid.gridVector(toVec(mesh.bounds().min()) - grid.origin);
    checksum sum;
    for (const int c : grid.owned)
        if (const auto [value, size] = valueIn(c); value != 0)
        {
            const double angle = dot(turns, grid.position(c) - lowest);
            sum.real += value * std::cos(angle);
            sum.imaginary += value * std::sin(angle);
            sum.scale += size;
        }
    ranks::combine({&sum.real, &sum.imaginary, &sum.scale}, {});
    return sum;
}

IOobject recordFile(const Time& time, IOobject::readOption read)
{
    return {restartRecord::name, time.timeName(), "uniform", time, read, IOobject::NO_WRITE, false};
}

//- As a word, so that numbers keep all their digits at any writePrecision.
void addExact(dictionary& dict, const word& key, std::initializer_list<double> values)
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

std::optional<checksum> readChecksum(const dictionary& dict, const word& key)
{
    if (!dict.found(key))
        return {};
    const vector parts = dict.get<vector>(key);
    return checksum{parts[0], parts[1], parts[2]};
}

} // namespace

checksum checksum::ofAlpha(const fvMesh& mesh, const gridAddressing& addressing,
                           const std::vector<double>& alpha)
{
    // A full cell is written exactly. Its share of the scale is for the round-off of the sum.
    return checksumOf(mesh, addressing,
                      [&](int c) {
                          return std::pair(
                              alpha[c], std::abs(alpha[c] - 1) < 1e-10 ? 1e-4 : std::abs(alpha[c]));
                      });
}

checksum checksum::ofUn(const fvMesh& mesh, const gridAddressing& addressing,
                        const std::vector<double>& Un)
{
    const auto* poly = dynamic_cast<const polyGrid*>(addressing.grid.get());
    return checksumOf(mesh, addressing,
                      [&](int c)
                      {
                          std::pair<double, double> sums;
                          const listView<cellSide> sides = addressing.grid->sides[c];
                          for (int i = 0; i < sides.size(); ++i)
                          {
                              // Rounding the points may change the order of a polyhedron's sides,
                              // and their signs.
                              const double weight = poly ? dot(poly->normal(sides[i].face()),
                                                               {{1, M_SQRT2, M_SQRT1_2}})
                                                         : M_SQRT2 + i;
                              const double term = weight * Un[sides[i].face()];
                              sums.first += term;
                              sums.second += std::abs(term);
                          }
                          return sums;
                      });
}

checksum checksum::ofU(const gridAddressing& addressing, const volVectorField& U)
{
    std::vector<std::pair<double, double>> terms(addressing.grid->nCells());
    forAll(U, c)
    {
        const vector weighted = cmptMultiply(U[c], vector(1, M_SQRT2, M_SQRT1_2));
        terms[addressing.cellOf[c]] = {cmptSum(weighted), cmptSum(cmptMag(weighted))};
    }
    return checksumOf(U.mesh(), addressing, [&](int c) { return terms[c]; });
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
    record.alpha = readChecksum(dict, "alphaChecksum");
    record.U = readChecksum(dict, "UChecksum");
    for (const int phase : {0, 1})
        record.Un[phase] = readChecksum(dict, UnKeys[phase]);
    return record;
}

void writeRestartFiles(const fvMesh& mesh, const caseTransport& transport, const flowPath& flow,
                       const clockState& clock, const frameVelocity& frame)
{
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
    addSum("alphaChecksum", checksum::ofAlpha(mesh, addressing, transport.engine().state().alpha));
    for (const int phase : {0, 1})
        addSum(UnKeys[phase],
               checksum::ofUn(mesh, addressing,
                              facesToGrid(addressing, transport.fields().Un(phase))));
    if (transport.engine().cellVelocity())
        addSum("UChecksum", checksum::ofU(addressing, mesh.lookupObject<volVectorField>("U")));
    record.regIOobject::write();

    surfaceScalarField acceleration(newField(mesh, restartRecord::accelerationName), mesh,
                                    dimensionedScalar(dimAcceleration, Zero));
    acceleration.setOriented();
    facesFromGrid(addressing, acceleration,
                  [&](cellSide side) { return side.outward() * flow.acceleration()[side.face()]; });
    acceleration.write();

    for (const int phase : {0, 1})
    {
        transport.fields().Un(phase).write();
        const word name = "velocity_" + transport.settings().phases[phase];
        transport.fields().velocity(transport.engine(), phase, name)().write();
    }
}

} // namespace twoVelocity
