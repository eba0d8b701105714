// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The shape triSurfaceMesh: any surface file that OpenFOAM reads.

#include "foam/input/inputErrors.H"
#include "foam/mesh/gridAddressing.H"
#include "readShapes.H"
#include "surfaceFile.H"

#include "argList.H"
#include "mergePoints.H"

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

//- Single precision moves a point by up to 6e-8 of its distance from the origin, along each axis.
void warnOfRounding(const fileName& file, const surfaceFile& surface)
{
    constexpr double mostRounding = 6e-8;
    constexpr double quietError = 1e-3;
    vec3 farthest{};
    for (const vec3& p : surface.points)
        for (int i = 0; i < 3; ++i)
            farthest[i] = std::max(farthest[i], std::abs(p[i]));
    double volume = 0;
    double error = 0;
    for (const auto& [a, b, c] : surface.triangles)
    {
        const vec3& from = surface.points[a];
        const vec3 area = 0.5 * cross(surface.points[b] - from, surface.points[c] - from);
        volume += std::abs(dot(area, from - surface.points[0])) / 3;
        for (int i = 0; i < 3; ++i)
            error += std::abs(area[i]) * mostRounding * farthest[i];
    }
    if (error > quietError * volume)
        WarningIn("setVOFFields")
            << file.c_str() << ": a binary STL file has single precision, and this far from the "
            << "origin its points are rounded by up to " << mostRounding * length(farthest)
            << ". Its volume may be off by " << std::ceil(1000 * error / max(volume, error)) / 10
            << "%. Export it again as ASCII STL or OBJ, or nearer to the origin." << endl;
}

std::shared_ptr<const closedSurface> joinUp(const word& name, const surfaceFile& surface,
                                            scalar scale, const cellGrid& grid)
{
    pointField given(label(surface.points.size()));
    forAll(given, p)
    {
        given[p] = scale * point(surface.points[p][0], surface.points[p][1], surface.points[p][2]);
    }
    const double size = boundBox(given, false).mag();
    labelList merged;
    std::vector<vec3> points(
        mergePoints(pointField(given - given[0]), samePoint * size, false, merged));
    const vec3 offset = (grid.dims == 2 ? offMiddle * size : 0) * grid.axes[2];
    forAll(merged, p)
    {
        points[merged[p]] = toVec(given[p]) + offset;
    }

    std::vector<closedSurface::triangle> triangles;
    for (const closedSurface::triangle& corners : surface.triangles)
    {
        const auto at = [&](int i) { return int(merged[corners[i]]); };
        if (at(0) != at(1) && at(1) != at(2) && at(2) != at(0))
            triangles.push_back({at(0), at(1), at(2)});
    }
    if (triangles.empty())
        throw failure(name + ": none of its triangles has three different corners");
    return std::make_shared<closedSurface>(name, std::move(points), std::move(triangles));
}

} // namespace

std::shared_ptr<const closedSurface> readSurface(const dictionary& dict, const cellGrid& grid)
{
    const fileName file = findFile(dict);
    try
    {
        const surfaceFile surface(file);
        if (surface.isSingle)
            warnOfRounding(file, surface);
        return joinUp(file.name(), surface, dict.found("scale") ? readPositive(dict, "scale") : 1.0,
                      grid);
    }
    catch (const failure& error)
    {
        stop(dict, "file", error.what());
    }
}

} // namespace twoVelocity
