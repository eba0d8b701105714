// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The line along which the apex of a face's region moves, until the region has the flux's volume.
//
// Along the line of centres the apex stays inside cells that are thin or skewed. But a face may be
// a small part of its cell's side, as where blocks are stitched or cells refined. That line would
// then take the apex through the regions of the other parts. So it is drawn from each cell's centre
// to the middle of its whole side.
#pragma once

#include "grid/polyhedral/polyGrid.H"

namespace twoVelocity
{

//- From a cell's centre to the centroid of those of its faces that look the same way as `face`.
inline vec3 toMiddleOfSide(const polyGrid& grid, int cell, int face, double outward)
{
    constexpr double leastCosine = 0.99;
    const vec3 normal = outward * grid.normal(face);
    const auto centreOf = [&](int f)
    {
        return grid.between(grid.cornerVertex(cell), grid.faceVertices[f][0]) +
               grid.faces[f].centre - grid.centre(cell);
    };
    vec3 moment{};
    double sum = 0;
    for (const cellSide side : grid.sides[cell])
    {
        const vec3& area = grid.faces[side.face()].area;
        const double along = side.outward() * dot(area, normal);
        if (along > 0 && along * along > leastCosine * leastCosine * dot(area, area))
        {
            moment += along * centreOf(side.face());
            sum += along;
        }
    }
    return sum > 0 ? (1 / sum) * moment : centreOf(face);
}

//- It points the way of the face's normal, and is about as long as a cell.
inline vec3 apexLine(const polyGrid& grid, int face)
{
    vec3 line{};
    if (grid.owner[face] >= 0)
        line += toMiddleOfSide(grid, grid.owner[face], face, 1);
    if (grid.neighbour[face] >= 0)
        line += -1.0 * toMiddleOfSide(grid, grid.neighbour[face], face, -1);
    const vec3 normal = grid.normal(face);
    return dot(line, normal) < 0.05 * length(line) ? length(line) * normal : line;
}

} // namespace twoVelocity
