// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The triangles of a cell's faces, from its corner, for kernels that test several at once. A warped
// face is a fan about its centre, and a flat one a fan about its first vertex.
#pragma once

#include "geometry/cutKernels.H"
#include "grid/polyhedral/polyGrid.H"

namespace twoVelocity
{

struct cellTiles
{
    static constexpr int perBlock = triangleBlock::capacity;

    std::vector<triangleBlock> blocks;

    //- Of each triangle: which of the cell's sides it is on, and at which vertex of that it starts.
    struct place
    {
        int side;
        int vertex;
    };
    std::vector<place> places;

    void set(const polyGrid& grid, int cell)
    {
        blocks.clear();
        places.clear();
        for (int s = 0; s < grid.sides[cell].size(); ++s)
        {
            const cellSide side = grid.sides[cell][s];
            const listView<int> loop = grid.faceVertices[side.face()];
            const polyGrid::faceGeometry& face = grid.faces[side.face()];
            const auto point = [&](int i)
            { return grid.between(grid.cornerVertex(cell), loop[i < loop.size() ? i : 0]); };
            const vec3 hub = face.flat ? point(0) : point(0) + face.centre;
            for (int i = face.flat; i < loop.size() - face.flat; ++i)
            {
                const std::size_t at = places.size() % perBlock;
                places.push_back({s, i});
                if (at == 0)
                    blocks.emplace_back();
                const vec3 tile[3] = {point(i), point(i + 1), hub};
                for (int v = 0; v < 3; ++v)
                    for (int axis = 0; axis < 3; ++axis)
                        blocks.back().x[v][axis][at] = tile[v][axis];
            }
        }
    }
};

} // namespace twoVelocity
