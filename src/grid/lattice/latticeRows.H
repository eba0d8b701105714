// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Rows of slots along the first axis. A stencil has the same offsets all along a row, so a loop
// over one is a loop over plain arrays, which the compiler vectorises.
#pragma once

#include "grid/lattice/latticeGrid.H"

#include <type_traits>

namespace twoVelocity
{

struct latticeRow
{
    latticeIndex first;
    int length;

    //- The first slots of this row, in the middle, and of the eight about it.
    int starts[3][3];

    //- The row's first slot, moved by `da` along axis a and by `db` along axis b.
    int start(int a = 0, int da = 0, int b = 0, int db = 0) const
    {
        int move[3] = {0, 0, 0};
        move[a] += da;
        move[b] += db;
        return starts[1 + move[2]][1 + move[1]] + move[0];
    }

    //- For slot i of the row, the entry of an array that is indexed by the position along axis A.
    template<int A>
    double along(const double* values, int i) const
    {
        return values[first[A] + (A == 0 ? i : 0)];
    }

    //- The area of slot i's faces across axis A.
    template<int A>
    double area(const latticeGrid& grid, int i) const
    {
        constexpr int B = A == 0 ? 1 : 0;
        constexpr int C = A == 2 ? 1 : 2;
        return along<B>(grid.widths(B), i) * along<C>(grid.widths(C), i);
    }
};

//- `slots` must hold `cells` and one more position in every direction.
inline std::vector<latticeRow> rowsOf(const cellRuns& cells, const cellRuns& slots, int dims)
{
    std::vector<latticeRow> rows;
    for (const cellRuns::run& r : cells.runs())
    {
        latticeRow row{r.first, r.length, {}};
        for (int k = 0; k < 3; ++k)
            for (int j = 0; j < 3; ++j)
                row.starts[k][j] = slots.find(
                    {r.first[0], r.first[1] + j - 1, dims == 2 ? 0 : r.first[2] + k - 1});
        rows.push_back(row);
    }
    return rows;
}

//- The rows of the owned cells, and the longer ones whose low faces include all of theirs.
struct latticeRows
{
    std::vector<latticeRow> cells;
    std::vector<latticeRow> faces;

    explicit latticeRows(const latticeGrid& grid)
        : cells(rowsOf(grid.ownedRuns(), grid.slots(), grid.dims)),
          faces(rowsOf(grid.ownedRuns().grown(0, 1, grid.dims), grid.slots(), grid.dims))
    {
    }
};

//- Calls visit(axis) with each axis as a constant of the compiler's.
template<class Visit>
void forAxes(int dims, const Visit& visit)
{
    visit(std::integral_constant<int, 0>());
    visit(std::integral_constant<int, 1>());
    if (dims == 3)
        visit(std::integral_constant<int, 2>());
}

// Before a loop whose passes do not depend on each other.
#ifdef __clang__
#define INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#else
#define INDEPENDENT _Pragma("GCC ivdep")
#endif

} // namespace twoVelocity
