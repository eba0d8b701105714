// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "momentum/faceImages.H"

namespace twoVelocity
{

faceImages::faceImages(const latticeGrid& grid)
{
    for (int cell = 0; cell < grid.nCells(); ++cell)
    {
        if (!grid.touchesMirror(cell) || grid.layer[cell] >= latticeGrid::ghostLayers)
            continue;

        // The images beyond one plane are mirrored again in the next.
        std::vector<std::pair<cellImage, int>> found = {{{cell, 0}, cell}};
        for (int side = 0; side < 2 * grid.dims; ++side)
            for (std::size_t i = 0, n = found.size(); i < n; ++i)
            {
                const auto [from, slot] = found[i];
                const int axis = side / 2;
                const int beyond = grid.step(slot, axis, side % 2);
                if (!grid.mirrors(cell, axis, side % 2) || from.isFlipped(axis) ||
                    grid.layer[beyond] != cellGrid::outside)
                    continue;
                found.emplace_back(grid.beside(from, axis, side % 2), beyond);
                addImageOf(grid, found.back().first, beyond);
                const int further = grid.step(beyond, axis, side % 2);
                if (grid.layer[cell] <= 1 && grid.layer[further] == cellGrid::outside)
                    volume[further] = grid.volume[cell];
            }
    }
}

void faceImages::addImageOf(const latticeGrid& grid, const cellImage& seen, int slot)
{
    if (volume.empty())
        volume = grid.volume;
    volume[slot] = grid.volume[seen.cell];
    for (int axis = 0; axis < grid.dims; ++axis)
        for (const bool high : {false, true})
        {
            const int face = grid.lowFace(high ? grid.step(slot, axis, true) : slot, axis);
            if (grid.owner[face] < 0 && grid.neighbour[face] < 0)
                along_[axis].push_back({face,
                                        grid.face(seen.cell, axis, high != seen.isFlipped(axis)),
                                        seen.sign(axis)});
        }
}

} // namespace twoVelocity
