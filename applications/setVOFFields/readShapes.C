// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "shapes.H"

#include "foam/input/inputErrors.H"
#include "foam/input/pointExpression.H"
#include "foam/mesh/gridAddressing.H"
#include "waveCut.H"

#include "mathematicalConstants.H"
#include "polyMesh.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

template<class Level>
boundingSurface surfaceOf(double radius, Level level)
{
    boundingSurface s;
    s.radius = radius;
    s.level = [level](const std::vector<vec3>& points, std::vector<double>& values)
    { std::transform(points.begin(), points.end(), values.begin(), level); };
    return s;
}

boundingSurface planeThrough(const vec3& point, const vec3& normal)
{
    return surfaceOf(0, [=](const vec3& p) { return dot(p - point, normal); });
}

vec3 readVec(const dictionary& dict, const word& key)
{
    return toVec(dict.get<vector>(key));
}

void addEllipsoid(const vec3& centre, const vec3& radii, std::vector<boundingSurface>& surfaces)
{
    const auto [least, most] = std::minmax({radii[0], radii[1], radii[2]});
    surfaces.push_back(surfaceOf(least * std::max(least / most, 0.2),
                                 [=](const vec3& p)
                                 {
                                     double sum = -1;
                                     for (int i = 0; i < 3; ++i)
                                         sum += sqr((p[i] - centre[i]) / radii[i]);
                                     return sum;
                                 }));
}

void addCylinder(const dictionary& dict, std::vector<boundingSurface>& surfaces)
{
    const bool finite = dict.found("point1") || dict.found("point2");
    const vec3 start = readVec(dict, finite ? "point1" : "centre");
    const vec3 along =
        finite ? readVec(dict, "point2") - start : toVec(readDirection(dict, "axis"));
    if (length(along) == 0)
        stop(dict, "point2", "must differ from point1");
    const vec3 axis = unit(along);
    const double radius = readPositive(dict, "radius");
    surfaces.push_back(surfaceOf(radius,
                                 [=](const vec3& p)
                                 {
                                     const vec3 across = cross(p - start, axis);
                                     return dot(across, across) - radius * radius;
                                 }));
    if (finite)
    {
        surfaces.push_back(planeThrough(start, -1.0 * axis));
        surfaces.push_back(planeThrough(start + along, axis));
    }
}

void addBox(const dictionary& dict, std::vector<boundingSurface>& surfaces)
{
    const vec3 low = readVec(dict, "min");
    const vec3 high = readVec(dict, "max");
    for (int i = 0; i < 3; ++i)
    {
        if (high[i] <= low[i])
            stop(dict, "max", "must be above min in every direction");
        vec3 normal{};
        normal[i] = 1;
        surfaces.push_back(planeThrough(low, -1.0 * normal));
        surfaces.push_back(planeThrough(high, normal));
    }
}

void addWave(const dictionary& dict, std::vector<boundingSurface>& surfaces)
{
    const vec3 crest = readVec(dict, "point");
    const vec3 up = toVec(readDirection(dict, "normal"));
    const vec3 along = toVec(readDirection(dict, "direction"));
    if (std::abs(dot(up, along)) > 1e-6)
        stop(dict, "direction", "must be at right angles to normal");
    const double amplitude = dict.get<scalar>("amplitude");
    const double k = constant::mathematical::twoPi / readPositive(dict, "wavelength");
    surfaces.push_back(surfaceOf(
        1 / (k * std::max(1.0, k * std::abs(amplitude))), [=](const vec3& p)
        { return dot(p - crest, up) - amplitude * std::cos(k * dot(p - crest, along)); }));
    surfaces.back().resolved = 1 / k;
    surfaces.back().middle = {up, dot(up, crest)};
    surfaces.back().reach = std::abs(amplitude);
    surfaces.back().fractionInside = [=](const vec3* vertices)
    {
        std::array<vec3, 4> turned{};
        for (int i = 0; i < 4; ++i)
        {
            const vec3 p = vertices[i] - crest;
            turned[i] = {{k * dot(p, along), dot(p, up), dot(p, cross(along, up))}};
        }
        return waveCut(amplitude, turned).fractionInside();
    };
}

void addExpression(const dictionary& dict, const polyMesh& mesh,
                   std::vector<boundingSurface>& surfaces)
{
    const scalar meshSize = cmptMax(
        cmptMultiply(mesh.bounds().span(), 0.5 * (vector(mesh.geometricD()) + vector::one)));
    boundingSurface s;
    s.resolved = s.radius = dict.found("size") ? readPositive(dict, "size") : 0.1 * meshSize;
    s.level = [expression = pointExpression(dict, "expression").reducedOver(mesh.cellCentres(), 0)](
                  const std::vector<vec3>& points, std::vector<double>& values)
    {
        pointField at(label(points.size()));
        forAll(at, i)
        {
            at[i] = point(points[i][0], points[i][1], points[i][2]);
        }
        const tmp<scalarField> found = expression.scalars(at);
        std::copy(found().begin(), found().end(), values.begin());
    };
    surfaces.push_back(s);
}

void addSurfaces(const dictionary& dict, const polyMesh& mesh, const cellGrid& grid,
                 std::vector<boundingSurface>& surfaces)
{
    const wordList types = {"sphere",    "cylinder", "ellipsoid",  "box",
                            "halfSpace", "wave",     "expression", "triSurfaceMesh"};
    const List<wordList> keys = {
        {"centre", "radius"},   {"centre", "axis", "point1", "point2", "radius"},
        {"centre", "radii"},    {"min", "max"},
        {"point", "normal"},    {"point", "normal", "direction", "amplitude", "wavelength"},
        {"expression", "size"}, {"file", "scale"}};
    const int choice = readChoice(dict, "type", types, false);
    wordList valid = {"type", "action"};
    valid.append(keys[choice]);
    checkKeys(dict, valid);

    const word& type = types[choice];
    if (type == "sphere")
        addEllipsoid(readVec(dict, "centre"), readPositive(dict, "radius") * vec3{{1, 1, 1}},
                     surfaces);
    else if (type == "ellipsoid")
    {
        if (cmptMin(dict.get<vector>("radii")) <= 0)
            stop(dict, "radii", "must all be positive");
        addEllipsoid(readVec(dict, "centre"), readVec(dict, "radii"), surfaces);
    }
    else if (type == "cylinder")
        addCylinder(dict, surfaces);
    else if (type == "box")
        addBox(dict, surfaces);
    else if (type == "halfSpace")
        surfaces.push_back(
            planeThrough(readVec(dict, "point"), toVec(readDirection(dict, "normal"))));
    else if (type == "wave")
        addWave(dict, surfaces);
    else if (type == "expression")
        addExpression(dict, mesh, surfaces);
    else
        surfaces.emplace_back().triangles = readSurface(dict, grid);
}

} // namespace

shapeList readShapes(const dictionary& dict, const polyMesh& mesh, const cellGrid& grid)
{
    shapeList region;
    for (const word& name : dict.toc())
    {
        if (!(dict.isDict(name) && dict.subDict(name).found("type")) && isMacro(dict, name))
            continue;
        const dictionary& entries = dict.subDict(name);
        const std::size_t first = region.surfaces.size();
        addSurfaces(entries, mesh, grid, region.surfaces);
        region.shapes.push_back({name, readChoice(entries, "action", {"add", "subtract"}) == 1,
                                 first, region.surfaces.size()});
    }
    return region;
}

} // namespace twoVelocity
