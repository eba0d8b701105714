// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A convex body that holds a cell, and a slab that holds each of its faces. They show cheaply that
// something misses the cell or the face. All is measured from the cell's corner.
#pragma once

#include "geometry/pointSet.H"
#include "grid/polyhedral/polyGrid.H"

namespace twoVelocity
{

template<int D>
struct cellHull
{
    pointSet<D> vertices;

    //- In the order of the cell's sides.
    std::vector<slabBlock> slabs;

    void set(const polyGrid& grid, int cell)
    {
        constexpr int capacity = slabBlock::capacity;
        const int corner = grid.cornerVertex(cell);
        vertices.clear();
        for (const int v : grid.cellVertices[cell])
            vertices.add(resized<D>(grid.between(corner, v)));

        const listView<cellSide> sides = grid.sides[cell];
        slabs.assign((sides.size() + capacity - 1) / capacity, {});
        for (int i = 0; i < capacity * int(slabs.size()); ++i)
        {
            slabBlock& slab = slabs[i / capacity];
            const int at = i % capacity;
            slab.low[at] = slab.high[at] = slab.top[at] = 1;
            const vec3 n =
                i < sides.size() ? sides[i].outward() * grid.normal(sides[i].face()) : vec3{};
            if (dot(n, n) == 0)
                continue;
            const auto widen = [&](const listView<int>& list, double& low, double& high)
            {
                low = high = dot(n, grid.between(corner, list[0]));
                for (const int v : list)
                {
                    const double level = dot(n, grid.between(corner, v));
                    low = std::min(low, level);
                    high = std::max(high, level);
                }
            };
            widen(grid.cellVertices[cell], slab.low[at], slab.top[at]);
            widen(grid.faceVertices[sides[i].face()], slab.low[at], slab.high[at]);
            for (int axis = 0; axis < 3; ++axis)
                slab.normal[axis][at] = n[axis];
        }
    }
};

} // namespace twoVelocity
