// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "foam/mesh/meshDescription.H"

#include "settings/tolerances.H"

#include "emptyPolyPatch.H"
#include "polyMesh.H"
#include "symmetryPlanePolyPatch.H"
#include "symmetryPolyPatch.H"
#include "syncTools.H"
#include "wallPolyPatch.H"
#include "wedgePolyPatch.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

//- The axis of a wedge, and the normal of its middle plane.
std::vector<vec3> findWedge(const polyMesh& mesh)
{
    for (const polyPatch& patch : mesh.boundaryMesh())
        if (isA<wedgePolyPatch>(patch) && !patch.empty())
        {
            const auto& wedge = refCast<const wedgePolyPatch>(patch);
            return {toVec(wedge.axis()), toVec(wedge.centreNormal())};
        }
    return {};
}

//- The mesh's own axis, if the direction is that to within the precision of its points.
vec3 squaredUp(const vec3& direction)
{
    for (int i = 0; i < 3; ++i)
        if (std::abs(direction[i]) > 1 - 1e-9)
        {
            vec3 axis{};
            axis[i] = 1;
            return axis;
        }
    return direction;
}

} // namespace

void meshDescription::findFrame(const polyMesh& mesh)
{
    const auto frames = ranks::share(findWedge(mesh));
    const auto frame =
        std::find_if(frames.begin(), frames.end(), [](const auto& list) { return !list.empty(); });
    wedge = frame != frames.end();
    int across = -1;
    for (int i = 0; i < 3; ++i)
        across = mesh.solutionD()[i] < 0 ? i : across;
    if (!wedge && across < 0)
        return;

    dims = 2;
    if (wedge)
    {
        axes[0] = squaredUp(frame->front());
        axes[2] = squaredUp(frame->back());
        axes[1] = cross(axes[2], axes[0]);
    }
    else
    {
        const vec3 unturned[3] = {axes[0], axes[1], axes[2]};
        axes[0] = unturned[across == 0 ? 1 : 0];
        axes[1] = unturned[across == 2 ? 1 : 2];
        axes[2] = unturned[across];
    }

    double front = -VGREAT;
    double back = VGREAT;
    for (const point& p : meshPoints)
    {
        front = std::max(front, dot(toVec(p), axes[2]));
        back = std::min(back, dot(toVec(p), axes[2]));
    }
    front = ranks::maximum(front);
    back = ranks::minimum(back);
    origin = (0.5 * (front + back)) * axes[2];
    thickness = {front - back, 0};
    if (!wedge)
        return;

    // The thickness is linear in the radius: fit it to the thickest and the thinnest place.
    const auto radiusAt = [&](double wanted)
    {
        double radius = -VGREAT;
        for (const point& p : meshPoints)
            if (2 * std::abs(dot(toVec(p) - origin, axes[2])) == wanted)
                radius = std::max(radius, dot(toVec(p), axes[1]));
        return ranks::maximum(radius);
    };
    double thinnest = VGREAT;
    double thickest = 0;
    for (const point& p : meshPoints)
    {
        thinnest = std::min(thinnest, 2 * std::abs(dot(toVec(p) - origin, axes[2])));
        thickest = std::max(thickest, 2 * std::abs(dot(toVec(p) - origin, axes[2])));
    }
    thinnest = ranks::minimum(thinnest);
    thickest = ranks::maximum(thickest);
    const double inner = radiusAt(thinnest);
    thickness.slope = (thickest - thinnest) / (radiusAt(thickest) - inner);
    thickness.constant = thinnest - thickness.slope * inner;
}

void meshDescription::findPeriods(const polyMesh& mesh)
{
    // The low corner of a face's box is exact, and the same however the face is numbered.
    vectorField corners(mesh.nBoundaryFaces(), vector::uniform(VGREAT));
    forAll(corners, i)
    {
        for (const label p : mesh.faces()[mesh.nInternalFaces() + i])
            corners[i] = min(corners[i], vector(points[p][0], points[p][1], points[p][2]));
    }
    vectorField partners(corners);
    syncTools::swapBoundaryFaceList(mesh, partners);
    forAll(corners, i)
    {
        separation.push_back(toVec(partners[i]) - toVec(corners[i]));
    }

    const double least = tolerance::period * tolerance::period * length(highest - lowest);
    for (;;)
    {
        std::vector<vec3> longest;
        const auto keepLongest = [&](const vec3& s)
        {
            const auto key = [](const vec3& v)
            { return std::make_tuple(dot(v, v), v[0], v[1], v[2]); };
            if (longest.empty() || key(s) > key(longest[0]))
                longest.assign(1, s);
        };
        for (const vec3& s : separation)
        {
            bool known = length(s) <= least;
            for (const vec3& t : periods)
                known = known ||
                        std::min(length(s - t), length(s + t)) <= tolerance::period * length(t);
            if (!known)
                keepLongest(s);
        }
        for (const std::vector<vec3>& theirs : ranks::share(longest))
            for (const vec3& s : theirs)
                keepLongest(s);
        if (longest.empty())
            return;
        if (int(periods.size()) == dims)
            throw failure("the cyclic patches have more separations than the mesh has directions, "
                          "which is not supported."
                          " Give each direction one period");
        periods.push_back(longest[0]);
    }
}

meshDescription::meshDescription(const polyMesh& mesh, const pointField& given) : meshPoints(given)
{
    findFrame(mesh);
    lowest = {{VGREAT, VGREAT, VGREAT}};
    highest = -1.0 * lowest;
    points.reserve(mesh.nPoints());
    for (const point& p : meshPoints)
    {
        points.push_back({{dot(toVec(p), axes[0]), dot(toVec(p), axes[1]), dims == 3 ? p.z() : 0}});
        for (int i = 0; i < 3; ++i)
        {
            lowest[i] = std::min(lowest[i], points.back()[i]);
            highest[i] = std::max(highest[i], points.back()[i]);
        }
    }
    for (int i = 0; i < 3; ++i)
    {
        lowest[i] = ranks::minimum(lowest[i]);
        highest[i] = ranks::maximum(highest[i]);
    }

    label nUnsolved = 0;
    for (const polyPatch& patch : mesh.boundaryMesh())
    {
        const bool empty = isA<emptyPolyPatch>(patch);
        const bool wall = empty || isA<wallPolyPatch>(patch);
        const bool mirrors = isA<symmetryPolyPatch>(patch) || isA<symmetryPlanePolyPatch>(patch);
        forAll(patch, i)
        {
            kinds.push_back(patch.coupled() ? faceKind::inner
                            : wall          ? faceKind::wall
                            : mirrors       ? faceKind::symmetry
                                            : faceKind::patch);
            unsolved.push_back(
                (wedge ? bool(isA<wedgePolyPatch>(patch)) : empty) &&
                std::abs(dot(unit(toVec(patch[i].areaNormal(meshPoints))), axes[2])) > 0.5);
            nUnsolved += unsolved.back();
        }
    }
    if (ranks::any(dims == 2 && nUnsolved != 2 * mesh.nCells()))
    {
        std::string names;
        for (const polyPatch& patch : mesh.boundaryMesh())
            if (wedge ? bool(isA<wedgePolyPatch>(patch)) : bool(isA<emptyPolyPatch>(patch)))
                names += (names.empty() ? "" : ", ") + patch.name();
        throw failure("a mesh must be one cell thick between its " +
                      std::string(wedge ? "wedge" : "empty") + " patches (" + names +
                      "). Mesh it with one cell across, or give them another type in "
                      "polyMesh/boundary and in the fields");
    }
    findPeriods(mesh);
}

} // namespace twoVelocity
