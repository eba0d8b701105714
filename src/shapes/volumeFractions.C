// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Cells and boundary faces as the figures that fractionFinder fills.

#include "shapes/fractionFinder.H"

namespace twoVelocity
{

namespace
{

//- A face is taken this far inside the mesh, over its distance from the origin plus its size. A
//  shape that ends exactly on the boundary then covers the face if it fills the cell behind.
constexpr double insideBoundary = 1e-13;

template<int D>
std::vector<double> cellFractions(const cellGrid& grid, const shapeList& region,
                                  std::vector<bool>& met)
{
    constexpr std::size_t batch = 2048;
    std::vector<double> fractions(grid.nCells());
    std::vector<figure<D>> cells;
    for (std::size_t first = 0; first < grid.owned.size(); first += batch)
    {
        cells.resize(std::min(batch, grid.owned.size() - first));
        for (std::size_t i = 0; i < cells.size(); ++i)
        {
            const int c = grid.owned[first + i];
            cells[i].origin = grid.origin;
            std::copy_n(grid.axes, 3, cells[i].axes);
            cells[i].corner = grid.corner(c);
            cells[i].thickness = grid.thickness.from(grid.corner(c));
            grid.cellBody(c, cells[i].parts);
        }
        const std::vector<double> found = fractionFinder<D>(cells, region, met).find();
        for (std::size_t i = 0; i < cells.size(); ++i)
            fractions[grid.owned[first + i]] = found[i];
    }
    return fractions;
}

//- A face of a 2D mesh is a segment. It is taken as a square whose first axis leads nowhere.
figure<2> segment(const cellGrid& grid, int cell, const vec3& from, const vec3& to)
{
    const double size = length(to - from);
    const meshThickness thickness = grid.thickness.from(grid.corner(cell));
    return {grid.meshPoint(cell, from),
            {{}, grid.meshVector(unit(to - from)), {}},
            {},
            {thickness.at(from), (thickness.at(to) - thickness.at(from)) / size},
            {makeSimplex({{0, 0}}, {{size, 0}}, {{size, size}}),
             makeSimplex({{0, 0}}, {{size, size}}, {{0, size}})}};
}

figure<2> triangle(const cellGrid& grid, int cell, const vec3& a, const vec3& b, const vec3& c)
{
    const vec3 along = unit(b - a);
    const vec3 across = unit(cross(cross(along, c - a), along));
    return {
        grid.meshPoint(cell, a),
        {grid.meshVector(along), grid.meshVector(across), {}},
        {},
        unitThickness,
        {makeSimplex({{0, 0}}, {{length(b - a), 0}}, {{dot(c - a, along), dot(c - a, across)}})}};
}

double faceFraction(const cellGrid& grid, const boundaryFace& face, const shapeList& region)
{
    std::vector<vec3> outline;
    grid.faceOutline(face.cell, cellSide::of(face.face, face.outward < 0), outline);
    const vec3 normal = unit(grid.shape(face.face).area);
    const double scale = length(grid.corner(face.cell)) + length(outline[1] - outline[0]);
    vec3 hub{};
    for (vec3& p : outline)
    {
        p += (-face.outward * insideBoundary * scale) * normal;
        hub += (1.0 / double(outline.size())) * p;
    }

    std::vector<figure<2>> parts;
    std::vector<double> areas;
    if (grid.dims == 2)
    {
        parts.push_back(segment(grid, face.cell, outline[0], outline[1]));
        areas.push_back(1);
    }
    for (std::size_t i = 0; grid.dims == 3 && i < outline.size(); ++i)
    {
        const vec3& next = outline[(i + 1) % outline.size()];
        const double area = dot(cross(outline[i] - hub, next - hub), normal);
        if (area == 0)
            continue;
        parts.push_back(triangle(grid, face.cell, hub, outline[i], next));
        areas.push_back(area);
    }

    std::vector<bool> met(region.shapes.size());
    const std::vector<double> found = fractionFinder<2>(parts, region, met).find();
    return std::inner_product(areas.begin(), areas.end(), found.begin(), 0.0) /
           std::accumulate(areas.begin(), areas.end(), 0.0);
}

} // namespace

std::vector<double> volumeFractions(const cellGrid& grid, const shapeList& region,
                                    std::vector<bool>& met)
{
    met.assign(region.shapes.size(), false);
    return grid.dims == 2 ? cellFractions<2>(grid, region, met)
                          : cellFractions<3>(grid, region, met);
}

double areaFraction(const cellGrid& grid, int face, const shapeList& region)
{
    // A face on the axis of a wedge has no area.
    return length(grid.shape(face).area) > 0
               ? faceFraction(grid, grid.boundary[grid.boundaryIndex(face)], region)
               : 0;
}

} // namespace twoVelocity
