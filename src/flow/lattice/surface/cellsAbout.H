// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The block of cells within a distance of one, as far as fluid can reach them or their images.
#pragma once

#include "grid/lattice/latticeGrid.H"

namespace twoVelocity
{

template<int Reach>
class cellsAbout
{
    static constexpr int side = 2 * Reach + 1;
    static constexpr int stride[3] = {1, side, (side * side)};
    static constexpr int middle = side * side * side / 2;

    const int dims_;
    cellImage cells_[side * side * side];

public:
    cellsAbout(const latticeGrid& grid, int cell) : dims_(grid.dims)
    {
        // The middle cell grows to a column, the column to a sheet, and the sheet to the block.
        cells_[middle] = {cell, 0};
        for (int axis = 0; axis < dims_; ++axis)
            for (int from = middle - stride[axis] / 2; from <= middle + stride[axis] / 2; ++from)
                for (const int way : {-stride[axis], stride[axis]})
                    for (int n = 1; n <= Reach; ++n)
                        cells_[from + n * way] =
                            grid.beside(cells_[from + (n - 1) * way], axis, way > 0);
    }

    //- Calls visit(cellImage, its offset in cells) for each that there is.
    template<class Visit>
    void forEach(const Visit& visit) const
    {
        const int depth = dims_ == 3 ? Reach : 0;
        const cellImage* cell = cells_ + middle - (dims_ == 3 ? middle : stride[2] / 2);
        for (int k = -depth; k <= depth; ++k)
            for (int j = -Reach; j <= Reach; ++j)
                for (int i = -Reach; i <= Reach; ++i, ++cell)
                    if (cell->cell >= 0)
                        visit(*cell, latticeIndex{i, j, k});
    }
};

//- From a cell's centre to that of the cell `moves` further.
inline vec3 offsetOf(const latticeGrid& grid, int cell, const latticeIndex& moves)
{
    vec3 offset{};
    for (int axis = 0; axis < grid.dims; ++axis)
    {
        const double* width = grid.widths(axis) + grid.index(cell)[axis];
        const int way = moves[axis] < 0 ? -1 : 1;
        for (int i = 0; i != moves[axis]; i += way)
            offset[axis] += 0.5 * way * (width[i] + width[i + way]);
    }
    return offset;
}

} // namespace twoVelocity
