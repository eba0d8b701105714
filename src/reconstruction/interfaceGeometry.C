// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "reconstruction/interfaceGeometry.H"

#include "geometry/boxCut.H"
#include "grid/lattice/latticeGrid.H"

namespace twoVelocity
{

namespace
{

//- The part of an outline below a plane, as a fraction of its area.
double wetted(const std::vector<vec3>& outline, const halfSpace<3>& plane,
              const meshThickness& thickness)
{
    const auto height = [&](std::size_t i) { return plane.height(outline[i]); };
    if (outline.size() == 2)
    {
        const double t = fractionBelow(vec<2>{{height(0), height(1)}});
        const double wet = thickness.at(outline[height(1) < height(0)]);
        const double sum = thickness.at(outline[0]) + thickness.at(outline[1]);
        return sum > 0 ? t * (2 * wet + t * (sum - 2 * wet)) / sum : t;
    }
    vec3 whole{};
    vec3 below{};
    for (std::size_t i = 2; i < outline.size(); ++i)
    {
        const vec3 area = cross(outline[i - 1] - outline[0], outline[i] - outline[0]);
        whole += area;
        below += fractionBelow(vec3{{height(0), height(i - 1), height(i)}}) * area;
    }
    return dot(below, whole) / dot(whole, whole);
}

//- The fraction of a face that one of its cells gives to phase 0.
double wettedSide(const interfaceState& state, int cell, cellSide side)
{
    if (state.phases[cell] != bothPhases)
        return state.holds(cell, 0);
    halfSpace<3> plane = state.planes[cell];
    if (const auto* lattice = dynamic_cast<const latticeGrid*>(&state.grid))
    {
        const int axis = lattice->axisOf(side.face());
        const vec3 size = lattice->size<3>(cell);
        plane.shift -= side.isNeighbour() ? 0 : plane.normal[axis] * size[axis];
        plane.normal[axis] = 0;
        return dot(plane.normal, plane.normal) > 1e-200
                   ? boxCut(plane.normal, size).fraction(plane.shift)
                   : double(plane.shift > 0);
    }
    std::vector<vec3> outline;
    state.grid.faceOutline(cell, side, outline);
    return wetted(outline, plane, state.grid.thickness.from(state.grid.corner(cell)));
}

//- Where the plane crosses the cell's edges, in order about its normal.
void section(const interfaceState& state, int cell, std::vector<vec3>& points)
{
    const halfSpace<3>& plane = state.planes[cell];
    std::vector<vec3> outline;
    points.clear();
    for (const cellSide side : state.grid.sides[cell])
    {
        // Two faces run along each edge in opposite directions, so each crossing is met once.
        state.grid.faceOutline(cell, side, outline);
        if (side.isNeighbour())
            std::reverse(outline.begin(), outline.end());
        for (std::size_t i = 0; i < outline.size(); ++i)
        {
            const vec3& a = outline[i];
            const vec3& b = outline[(i + 1) % outline.size()];
            const double ha = plane.height(a);
            const double hb = plane.height(b);
            if (ha <= 0 && hb > 0)
                points.push_back(a + (ha / (ha - hb)) * (b - a));
        }
    }
    if (points.size() < 2)
        return;

    vec3 mean{};
    for (const vec3& p : points)
        mean += (1.0 / double(points.size())) * p;
    const vec3 u =
        state.grid.dims == 2 ? vec3{{-plane.normal[1], plane.normal[0], 0}} : points[0] - mean;
    const vec3 v = cross(unit(plane.normal), u);
    const auto key = [&](const vec3& p)
    { return state.grid.dims == 2 ? dot(p, u) : std::atan2(dot(p - mean, v), dot(p - mean, u)); };
    std::sort(points.begin(), points.end(),
              [&](const vec3& a, const vec3& b) { return key(a) < key(b); });
}

void addPolygon(const cellGrid& grid, int cell, std::vector<vec3>& points,
                interfacePolygons& result)
{
    if (int(points.size()) < grid.dims)
        return;
    if (grid.dims == 2)
    {
        const meshThickness thickness = grid.thickness.from(grid.corner(cell));
        const auto lifted = [&](const vec3& p, double side) {
            return p + vec3{{0, 0, side * thickness.at(p)}};
        };
        points = {lifted(points.front(), -0.5), lifted(points.back(), -0.5),
                  lifted(points.back(), 0.5), lifted(points.front(), 0.5)};
    }
    vec3 area{};
    for (std::size_t i = 2; i < points.size(); ++i)
        area += cross(points[i - 1] - points[0], points[i] - points[0]);
    result.area += 0.5 * length(area);
    if (dot(cross(grid.axes[0], grid.axes[1]), grid.axes[2]) < 0)
        std::reverse(points.begin(), points.end());
    for (const vec3& p : points)
        result.outlines.items.push_back(grid.meshPoint(cell, p));
    result.outlines.endList();
}

template<int D>
void addMoments(const interfaceState& state, int cell, interfacePolygons& result)
{
    const cellGrid& grid = state.grid;
    if (state.phases[cell] != bothPhases && grid.thickness.slope == 0)
    {
        result.volume[state.holds(cell, 1)] += grid.volume[cell];
        result.moment[state.holds(cell, 1)] +=
            grid.volume[cell] * grid.meshPoint(cell, grid.centre(cell));
        return;
    }
    body<D> parts;
    grid.cellBody(cell, parts);
    const meshThickness thickness = grid.thickness.from(grid.corner(cell));
    const halfSpace<D> plane = state.phases[cell] == bothPhases
                                   ? resized<D>(state.planes[cell])
                                   : halfSpace<D>{{}, state.holds(cell, 0) ? 1.0 : -1.0};
    for (const simplex<D>& s : parts)
        split(s, heightsAbove(plane, s),
              [&](const simplex<D>& part, bool above)
              {
                  result.volume[above] += thickness.measure(part);

                  // Exact for a thickness that is linear in position.
                  const double mean = thickness.at(part.centroid());
                  for (const vec<D>& p : part.v)
                      result.moment[above] +=
                          (part.volume * (thickness.at(p) + (D + 1) * mean) / ((D + 1) * (D + 2))) *
                          grid.meshPoint(cell, resized<3>(p));
              });
}

} // namespace

double apertureAt(const interfaceState& state, int face, int phase)
{
    double sum = 0;
    int count = 0;
    for (const bool isNeighbour : {false, true})
        if (const int c = (isNeighbour ? state.grid.neighbour : state.grid.owner)[face]; c >= 0)
        {
            const double wet = wettedSide(state, c, cellSide::of(face, isNeighbour));
            sum += phase == 0 ? wet : 1 - wet;
            ++count;
        }
    return sum / count;
}

void addCell(const interfaceState& state, int cell, int phase, interfacePolygons& result)
{
    const cellGrid& grid = state.grid;
    std::vector<vec3> points;
    grid.dims == 2 ? addMoments<2>(state, cell, result) : addMoments<3>(state, cell, result);
    if (state.phases[cell] == bothPhases)
    {
        section(state, cell, points);
        addPolygon(grid, cell, points, result);
    }
    for (const cellSide side : grid.sides[cell])
    {
        const int other = grid.across(side);
        if (state.phases[cell] == only(phase) && other >= 0 &&
            state.phases[other] == only(1 - phase))
        {
            grid.faceOutline(cell, side, points);
            if (side.isNeighbour() == (phase == 0))
                std::reverse(points.begin(), points.end());
            addPolygon(grid, cell, points, result);
        }
    }
}

interfacePolygons findPolygons(const interfaceState& state)
{
    interfacePolygons result;
    for (const int c : state.grid.owned)
        addCell(state, c, 0, result);
    return result;
}

} // namespace twoVelocity
