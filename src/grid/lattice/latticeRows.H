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

    //- The first slots of the rows from three below to one above, as [axis 2][axis 1].
    static constexpr int below = 3;
    int starts[below + 2][below + 2];

    //- The row's first slot, moved by `da` along axis a, by `db` along b and by `dc` along c.
    int start(int a = 0, int da = 0, int b = 0, int db = 0, int c = 0, int dc = 0) const
    {
        int move[3] = {0, 0, 0};
        move[a] += da;
        move[b] += db;
        move[c] += dc;
        return starts[below + move[2]][below + move[1]] + move[0];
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

//- `slots` must hold `cells`, and as many more positions as a stencil reaches.
inline std::vector<latticeRow> rowsOf(const cellRuns& cells, const cellRuns& slots, int dims)
{
    std::vector<latticeRow> rows;
    for (const cellRuns::run& r : cells.runs())
    {
        latticeRow row{r.first, r.length, {}};
        for (int k = -latticeRow::below; k <= 1; ++k)
            for (int j = -latticeRow::below; j <= 1; ++j)
                row.starts[latticeRow::below + k][latticeRow::below + j] =
                    slots.find({r.first[0], r.first[1] + j, dims == 2 ? 0 : r.first[2] + k});
        rows.push_back(row);
    }
    return rows;
}

//- The owned cells and `extra` more slots on the high side of each axis.
inline std::vector<latticeRow> rowsOf(const latticeGrid& grid, int extra)
{
    return rowsOf(grid.ownedRuns().grown(0, extra, grid.dims), grid.slots(), grid.dims);
}

//- The rows of the owned cells, and the longer ones whose low faces include all of theirs.
struct latticeRows
{
    std::vector<latticeRow> cells;
    std::vector<latticeRow> faces;

    explicit latticeRows(const latticeGrid& grid) : cells(rowsOf(grid, 0)), faces(rowsOf(grid, 1))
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
