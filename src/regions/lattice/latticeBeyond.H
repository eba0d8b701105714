// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The vertices of open patches near a face of a lattice.
#pragma once

#include "grid/lattice/latticeGrid.H"
#include "regions/beyondPatches.H"

namespace twoVelocity
{

template<int D>
class latticeBeyond : public beyondPatches<D>
{
    const latticeGrid& grid_;

    vec<D> toCorner(int vertex, int cell) const
    {
        vec<D> corner = grid_.template size<D>(cell);
        for (int i = 0; i < D; ++i)
            corner[i] *= grid_.index(cell)[i] - grid_.index(vertex)[i];
        return corner;
    }

public:
    latticeBeyond(const latticeGrid& grid, const interfaceState& state)
        : beyondPatches<D>(state), grid_(grid)
    {
    }

    //- Adds those of the 3 x 3 (x 3) slots about one, measured from its corner.
    void findAbout(int slot)
    {
        for (int code = 0; code < 1 << 2 * D; ++code)
        {
            int vertex = slot;
            vec<D> point{};
            for (int i = 0; i < D; ++i)
            {
                const int steps = (code >> 2 * i & 3) - 1;
                for (int n = 0; n < std::abs(steps); ++n)
                {
                    const int next = grid_.step(vertex, i, steps > 0);
                    point[i] += steps > 0 ? grid_.width(vertex, i) : -grid_.width(next, i);
                    vertex = next;
                }
            }
            grid_.forBoundaryAt(
                vertex, [&](int index, int)
                { this->addFace(index, toCorner(vertex, grid_.boundary[index].cell)); });
            this->addVertex(point);
        }
    }
};

} // namespace twoVelocity
