// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The shape triSurfaceMesh: any surface file that OpenFOAM reads.

#include "foam/input/inputErrors.H"
#include "foam/mesh/gridAddressing.H"
#include "readShapes.H"

#include "argList.H"
#include "mergePoints.H"
#include "triSurface.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

//- Points this close, over the size of the surface, are one.
constexpr double samePoint = 1e-9;

//- A 2D mesh often has its middle plane on a row of the surface's points. The surface is moved by
//  this much of its size, so that each triangle is on one side or crosses.
constexpr double offMiddle = 1e-11;

fileName findFile(const dictionary& dict)
{
    fileName given = dict.get<fileName>("file");
    given.expand();
    const fileName top = argList::envGlobalPath();
    for (const fileName& folder : {top / "constant/triSurface", top})
        if (const fileName file = given.isAbsolute() ? given : folder / given; isFile(file))
            return file;
    stop(dict, "file",
         "there is no " + given +
             (given.isAbsolute() ? "" : " in constant/triSurface, nor in the case's folder"));
}

} // namespace

std::shared_ptr<const closedSurface> readSurface(const dictionary& dict, const cellGrid& grid)
{
    const fileName file = findFile(dict);
    const triSurface surface(file, dict.found("scale") ? readPositive(dict, "scale") : 1.0);
    if (surface.empty())
        stop(dict, "file", file + " has no triangles");

    const double size = boundBox(surface.points(), false).mag();
    labelList merged;
    std::vector<vec3> points(mergePoints(surface.points(), samePoint * size, false, merged));
    const vec3 offset = (grid.dims == 2 ? offMiddle * size : 0) * grid.axes[2];
    forAll(merged, p)
    {
        points[merged[p]] = toVec(surface.points()[p]) + offset;
    }

    std::vector<closedSurface::triangle> triangles;
    for (const labelledTri& face : surface)
    {
        const auto at = [&](int i) { return int(merged[face[i]]); };
        if (at(0) != at(1) && at(1) != at(2) && at(2) != at(0))
            triangles.push_back({at(0), at(1), at(2)});
    }
    try
    {
        return std::make_shared<closedSurface>(file.name(), std::move(points),
                                               std::move(triangles));
    }
    catch (const failure& error)
    {
        stop(dict, "file", error.what());
    }
}

} // namespace twoVelocity
