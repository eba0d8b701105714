// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The part of polyGrid that measures faces and cells, and makes bodies of them.

#include "grid/polyhedral/polyGrid.H"

#include "settings/tolerances.H"

#include <utility>

namespace twoVelocity
{

polyGrid::faceGeometry polyGrid::measureFace(const std::vector<vec3>& p,
                                             const meshThickness& law) const
{
    const int n = int(p.size());
    vec3 mean{};
    double size = 0;
    for (const vec3& point : p)
    {
        mean += (1.0 / n) * point;
        size = std::max(size, dot(point, point));
    }
    size = std::sqrt(size);
    if (dims == 2)
        return {law.at(mean) * vec3{{p[1][1], -p[1][0], 0}}, mean, true, true};

    // OpenFOAM's face centre, so that the cells have OpenFOAM's volumes.
    faceGeometry face{{}, {}, true, true};
    double weight = 0;
    for (int i = 0; i < n; ++i)
    {
        const vec3& next = p[i + 1 < n ? i + 1 : 0];
        const vec3 area = 0.5 * cross(next - p[i], mean - p[i]);
        face.area += area;
        face.centre += length(area) * (p[i] + next + mean);
        weight += 3 * length(area);
    }
    face.centre = weight > 0 ? (1 / weight) * face.centre : mean;
    const double warp = tolerance::flat * size * length(face.area);
    for (const vec3& point : p)
        face.flat = face.flat && (n == 3 || std::abs(dot(face.area, point)) <= warp);
    for (int i = 0; i < n && face.flat; ++i)
    {
        const vec3 inwards = cross(face.area, p[i + 1 < n ? i + 1 : 0] - p[i]);
        const double least = -tolerance::touching * size * length(inwards);
        for (const vec3& point : p)
            face.convex = face.convex && dot(inwards, point - p[i]) >= least;
    }
    return face;
}

template<int D, class Take>
void polyGrid::forCone(int cell, const vec3& tip, int tipVertex, const Take& take) const
{
    const int from = cornerVertex(cell);
    for (const cellSide side : sides[cell])
    {
        const listView<int> loop = faceVertices[side.face()];
        const faceGeometry& face = faces[side.face()];
        if (face.flat && std::find(loop.begin(), loop.end(), tipVertex) != loop.end())
            continue;
        const auto point = [&](int i) { return resized<D>(between(from, loop[i])); };
        const int first = side.isNeighbour() ? 1 : 0;
        if constexpr (D == 2)
        {
            take(makeSimplex(resized<2>(tip), point(first), point(1 - first)));
        }
        else
        {
            const vec3 start = point(0);
            const vec3 hub = face.flat ? start : start + face.centre;
            vec3 ends[2] = {{}, face.flat ? point(1) : start};
            for (int i = face.flat + 1; i <= loop.size() - face.flat; ++i)
            {
                ends[0] = std::exchange(ends[1], i < loop.size() ? point(i) : start);
                take(makeSimplex(tip, hub, ends[first], ends[1 - first]));
            }
        }
    }
}

template<int D>
void polyGrid::measureCell(int cell)
{
    const meshThickness law = thicknessAt(cornerVertex(cell));
    double whole = 0;
    double plain = 0;
    vec<D> moment{};
    forCone<D>(cell, {}, cornerVertex(cell),
               [&](const simplex<D>& s)
               {
                   whole += law.measure(s);
                   plain += s.volume;
                   moment += s.volume * s.centroid();
               });
    volume[cell] = whole;
    corners_[cell] = position(cornerVertex(cell));
    centres_[cell] = resized<3>(plain > 0 ? (1 / plain) * moment : moment);
}

//- The faces and cells that have one of these vertices.
void polyGrid::measure(const std::vector<std::uint8_t>& moved)
{
    const auto hasMoved = [&](const listView<int>& list)
    { return std::any_of(list.begin(), list.end(), [&](int v) { return moved[v]; }); };
    faces.resize(nFaces());
    std::vector<vec3> outline;
    for (int f = 0; f < nFaces(); ++f)
    {
        const listView<int> loop = faceVertices[f];
        if (!hasMoved(loop))
            continue;
        outline.clear();
        for (const int v : loop)
            outline.push_back(between(loop[0], v));
        faces[f] = measureFace(outline, thicknessAt(loop[0]));
    }

    volume.resize(nCells());
    corners_.resize(nCells());
    centres_.resize(nCells());
    measuredAt.resize(nCells());
    for (int c = 0; c < nCells(); ++c)
        if (hasMoved(cellVertices[c]))
        {
            dims == 2 ? measureCell<2>(c) : measureCell<3>(c);
            measuredAt[c] = shapeVersion;
        }
    if (ranks::any(std::any_of(volume.begin(), volume.end(), [](double v) { return v <= 0; })))
        throw failure("a cell has no positive volume. Run checkMesh and mend the mesh");
}

void polyGrid::moveVertices(const std::vector<vec3>& bases)
{
    std::vector<std::uint8_t> moved(nVertices());
    for (int v = 0; v < nVertices(); ++v)
    {
        const std::array<double, 3> to = {bases[v][0], bases[v][1], bases[v][2]};
        moved[v] = std::exchange(vertices_[v].base, to) != to;
    }
    if (!ranks::any(std::find(moved.begin(), moved.end(), 1) != moved.end()))
        return;
    ++shapeVersion;
    measure(moved);
}

template<int D>
void polyGrid::cone(int cell, const vec3& tip, int tipVertex, body<D>& parts) const
{
    parts.clear();
    forCone<D>(cell, tip, tipVertex, [&](const simplex<D>& s) { parts.push_back(s); });
}

template<int D>
void polyGrid::makeBody(int cell, body<D>& parts) const
{
    // A cone from the corner has fewer parts, but from the centre they are more surely positive.
    cone(cell, {}, cornerVertex(cell), parts);
    const double least = -tolerance::touching * volumeOf(parts);
    if (std::any_of(parts.begin(), parts.end(),
                    [&](const simplex<D>& s) { return s.volume < least; }))
        cone(cell, centres_[cell], -1, parts);
}

void polyGrid::cellBody(int cell, body<2>& parts) const
{
    makeBody(cell, parts);
}

void polyGrid::cellBody(int cell, body<3>& parts) const
{
    makeBody(cell, parts);
}

void polyGrid::coneFromCentre(int cell, body<2>& parts) const
{
    cone(cell, centres_[cell], -1, parts);
}

void polyGrid::coneFromCentre(int cell, body<3>& parts) const
{
    cone(cell, centres_[cell], -1, parts);
}

template<int D>
vec3 polyGrid::findPointInside(int cell) const
{
    body<D> parts;
    coneFromCentre(cell, parts);
    const double least = tolerance::flat * volumeOf(parts);
    if (std::all_of(parts.begin(), parts.end(), [&](const auto& s) { return s.volume > least; }))
        return centres_[cell];

    // The signs of the simplices that hold a point add up to one if it is inside.
    const auto isInside = [&](const vec<D>& p)
    {
        int count = 0;
        for (const simplex<D>& s : parts)
        {
            bool holds = std::abs(s.volume) > least;
            for (int i = 0; i <= D && holds; ++i)
                holds = sideOf(s, i).height(p) < 0;
            count += holds ? (s.volume > 0 ? 1 : -1) : 0;
        }
        return count == 1;
    };
    std::stable_sort(parts.begin(), parts.end(),
                     [](const auto& a, const auto& b) { return a.volume > b.volume; });
    for (const double depth : {0.613, 0.287, 0.031})
        for (const simplex<D>& s : parts)
        {
            // Uneven weights keep it off the planes of a symmetric cell.
            const vec<D> onFacet = 0.317 * s.v[1] + 0.391 * s.v[2] + 0.292 * s.v[D];
            if (const vec<D> p = onFacet + depth * (s.v[0] - onFacet); isInside(p))
                return resized<3>(p);
        }
    return centres_[cell];
}

vec3 polyGrid::pointInside(int cell) const
{
    return dims == 2 ? findPointInside<2>(cell) : findPointInside<3>(cell);
}

} // namespace twoVelocity
