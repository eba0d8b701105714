// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "readShapes.H"

#include "foam/input/inputErrors.H"
#include "foam/input/pointExpression.H"
#include "foam/mesh/gridAddressing.H"
#include "shapes/waveCut.H"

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

boundingSurface ellipsoid(const vec3& centre, const vec3& radii)
{
    const auto [least, most] = std::minmax({radii[0], radii[1], radii[2]});
    return surfaceOf(least * std::max(least / most, 0.2),
                     [=](const vec3& p)
                     {
                         double sum = -1;
                         for (int i = 0; i < 3; ++i)
                             sum += sqr((p[i] - centre[i]) / radii[i]);
                         return sum;
                     });
}

void addSphere(const dictionary& dict, std::vector<boundingSurface>& surfaces)
{
    surfaces.push_back(
        ellipsoid(readVec(dict, "centre"), readPositive(dict, "radius") * vec3{{1, 1, 1}}));
}

void addEllipsoid(const dictionary& dict, std::vector<boundingSurface>& surfaces)
{
    if (cmptMin(dict.get<vector>("radii")) <= 0)
        stop(dict, "radii", "must all be positive");
    surfaces.push_back(ellipsoid(readVec(dict, "centre"), readVec(dict, "radii")));
}

void addHalfSpace(const dictionary& dict, std::vector<boundingSurface>& surfaces)
{
    surfaces.push_back(planeThrough(readVec(dict, "point"), toVec(readDirection(dict, "normal"))));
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

//- The work of following a surface grows with its area, without end for noise. This looks along
//  slanting lines through a point, of the length `size` and down to a thousandth of it.
void refuseNoise(const dictionary& dict, const pointExpression& expression, const point& near,
                 const vector& solved, scalar size)
{
    constexpr int mostChanges = 24;
    constexpr label nSamples = 128;
    const vector along = normalised(cmptMultiply(solved, vector(M_SQRT2, M_E, M_PI)));
    for (const scalar share : {1.0, 0.1, 0.01, 0.001})
    {
        pointField line(nSamples);
        forAll(line, i)
        {
            line[i] = near + (scalar(i) / nSamples - 0.5) * share * size * along;
        }
        if (const int changes = expression.changesOfSign(line); changes > mostChanges)
            stop(dict, "expression",
                 "near " + name(near) + " it changes sign " + std::to_string(changes) +
                     " times within " + toText(share * size) + ", like noise. The limit is " +
                     std::to_string(mostChanges) + " times within 'size', which is " +
                     toText(size) + ". Smooth it, or give the size of its smallest feature");
    }
}

void addExpression(const dictionary& dict, const polyMesh& mesh,
                   std::vector<boundingSurface>& surfaces)
{
    const vector solved = 0.5 * (vector(mesh.geometricD()) + vector::one);
    const scalar meshSize = cmptMax(cmptMultiply(mesh.bounds().span(), solved));
    boundingSurface s;
    s.resolved = s.radius = dict.found("size") ? readPositive(dict, "size") : 0.1 * meshSize;
    s.level = [&dict, solved, size = s.radius,
               expression = pointExpression(dict, "expression").reducedOver(mesh.cellCentres(), 0)](
                  const std::vector<vec3>& points, std::vector<double>& values)
    {
        pointField at(label(points.size()));
        forAll(at, i)
        {
            at[i] = point(points[i][0], points[i][1], points[i][2]);
        }
        const tmp<scalarField> found = expression.scalars(at);
        std::copy(found().begin(), found().end(), values.begin());

        // The points gather where the surface is hard to follow.
        constexpr label manyPoints = 10000;
        if (at.size() > manyPoints)
            refuseNoise(dict, expression, at[findMin(mag(found())())], solved, size);
    };
    surfaces.push_back(s);
}

struct shapeType
{
    word name;
    wordList keys;
    std::function<void(const dictionary&, std::vector<boundingSurface>&)> addSurfaces;
};

std::vector<shapeType> shapeTypes(const polyMesh& mesh, const cellGrid& grid)
{
    return {{"sphere", {"centre", "radius"}, addSphere},
            {"cylinder", {"centre", "axis", "point1", "point2", "radius"}, addCylinder},
            {"ellipsoid", {"centre", "radii"}, addEllipsoid},
            {"box", {"min", "max"}, addBox},
            {"halfSpace", {"point", "normal"}, addHalfSpace},
            {"wave", {"point", "normal", "direction", "amplitude", "wavelength"}, addWave},
            {"expression",
             {"expression", "size"},
             [&](const dictionary& dict, auto& surfaces) { addExpression(dict, mesh, surfaces); }},
            {"triSurfaceMesh", {"file", "scale"}, [&](const dictionary& dict, auto& surfaces) {
                 surfaces.emplace_back().triangles = readSurface(dict, grid);
             }}};
}

void addSurfaces(const dictionary& dict, const std::vector<shapeType>& types,
                 std::vector<boundingSurface>& surfaces)
{
    wordList names;
    for (const shapeType& type : types)
        names.append(type.name);
    const shapeType& type = types[names.find(readChoice(dict, "type", names))];
    wordList valid = {"type", "action"};
    valid.append(type.keys);
    checkKeys(dict, valid);
    type.addSurfaces(dict, surfaces);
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
        addSurfaces(entries, shapeTypes(mesh, grid), region.surfaces);
        const bool subtracted =
            entries.found("action") &&
            readChoice(entries, "action", wordList({"add", "subtract"})) == "subtract";
        region.shapes.push_back({name, subtracted, first, region.surfaces.size()});
    }
    return region;
}

} // namespace twoVelocity
