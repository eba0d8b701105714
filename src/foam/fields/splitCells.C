// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "foam/fields/splitCells.H"

#include "polyMesh.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

//- The tetrahedra by which OpenFOAM measures a cell.
body<3> bodyOf(const polyMesh& mesh, label cell, const point& origin)
{
    body<3> parts;
    const vec3 tip = toVec(mesh.cellCentres()[cell] - origin);
    for (const label f : mesh.cells()[cell])
    {
        const face& loop = mesh.faces()[f];
        const vec3 hub = toVec(mesh.faceCentres()[f] - origin);
        forAll(loop, i)
        {
            const vec3 a = toVec(mesh.points()[loop[i]] - origin);
            const vec3 b = toVec(mesh.points()[loop.nextLabel(i)] - origin);
            parts.push_back(mesh.faceOwner()[f] == cell ? makeSimplex(tip, hub, a, b)
                                                        : makeSimplex(tip, hub, b, a));
        }
    }
    return parts;
}

//- The plane that has this fraction of all the bodies below it, by the Illinois form of false
//  position. Every third step bisects, since the volume is flat at both ends.
halfSpace<3> planeFor(const std::vector<body<3>>& bodies, const vec3& normal, double fraction)
{
    body<3> all;
    for (const body<3>& b : bodies)
        all.insert(all.end(), b.begin(), b.end());
    double low = VGREAT;
    double high = -VGREAT;
    for (const simplex<3>& s : all)
        for (const vec3& p : s.v)
        {
            low = std::min(low, dot(normal, p));
            high = std::max(high, dot(normal, p));
        }
    const double whole = volumeOf(all);
    const double wanted = fraction * whole;
    double lacking = wanted;
    double excess = whole - wanted;
    double shift = low;
    bool wasLow = false;
    for (int step = 0; step < 3 * std::numeric_limits<double>::digits; ++step)
    {
        shift = low + (high - low) * (step % 3 == 2 ? 0.5 : lacking / (lacking + excess));
        const double error = volumeBelow(all, {normal, shift}) - wanted;
        if (std::abs(error) <= 2 * std::numeric_limits<double>::epsilon() * whole)
            break;
        const bool isLow = error < 0;
        (isLow ? low : high) = shift;
        (isLow ? lacking : excess) = std::abs(error);
        if (std::exchange(wasLow, isLow) == isLow)
            (isLow ? excess : lacking) *= 0.5;
    }
    return {normal, shift};
}

} // namespace

splitCells::splitCells(const mapPolyMesh& map, const scalarField& alpha, double uniform)
{
    forAll(map.cellMap(), c)
    {
        const label parent = map.cellMap()[c];
        if (parent < 0 || map.reverseCellMap()[parent] == c || alpha[parent] <= uniform ||
            alpha[parent] >= 1 - uniform)
            continue;
        family& own = families_[parent];
        if (own.children.empty())
            own = {{map.reverseCellMap()[parent]}, alpha[parent], {}};
        own.children.push_back(c);
    }
}

void splitCells::takeNormals(const gridAddressing& addressing, const interfaceState& state)
{
    for (auto& [parent, own] : families_)
        own.normal = addressing.grid->meshVector(state.planes[addressing.cellOf[parent]].normal);
}

std::vector<std::pair<label, double>> splitCells::cut(const polyMesh& mesh) const
{
    std::vector<std::pair<label, double>> values;
    for (const auto& [parent, own] : families_)
    {
        std::vector<body<3>> bodies;
        for (const label child : own.children)
            bodies.push_back(bodyOf(mesh, child, mesh.cellCentres()[own.children[0]]));
        const halfSpace<3> plane = planeFor(bodies, own.normal, own.alpha);
        for (std::size_t i = 0; i < bodies.size(); ++i)
            values.emplace_back(own.children[i],
                                volumeBelow(bodies[i], plane) / volumeOf(bodies[i]));
    }
    return values;
}

} // namespace twoVelocity
