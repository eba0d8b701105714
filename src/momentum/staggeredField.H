// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// One phase's face-normal velocity Un on a lattice, and what flows in at the boundary.
//
// The value of a face belongs to its staggered volume, which is a half of each of the face's cells:
//
//     +-------+-------+
//     |   :///|///:   |
//     |   ://Un///:   |
//     |   :///|///:   |
//     +-------+-------+
#pragma once

#include "grid/lattice/latticeGrid.H"
#include "momentum/kernels/staggeredKernels.H"
#include "reconstruction/interfaceState.H"

namespace twoVelocity
{

struct staggeredField
{
    struct boundaryValue
    {
        //- The velocity that flows in, if the case gives one.
        vec3 given = {{absent, absent, absent}};

        //- The face's own value. It is kept while the phase is absent there.
        double normal = 0;

        //- Whether the face keeps that value while fluid enters.
        bool fixed = false;
    };

    //- Per face.
    std::vector<double> value;
    std::vector<boundaryValue> boundary;

    //- Per boundary face: the velocity that enters in the present step. A component that is absent
    //  is taken from just inside.
    std::vector<vec3> entering;

    explicit staggeredField(const cellGrid& grid)
        : value(grid.nFaces(), absent), boundary(grid.boundary.size()),
          entering(grid.boundary.size())
    {
    }

    //- Whether the phase is in either of a face's cells, so that the face has a value.
    bool has(int face) const { return value[face] != absent; }
    void remove(int face) { value[face] = absent; }
};

inline bool holdsAt(const interfaceState& state, int face, int phase)
{
    return state.holds(state.grid.owner[face], phase) ||
           state.holds(state.grid.neighbour[face], phase);
}

//- The sum of a volume over the cells of a face, which is twice that of its staggered volume.
inline double sumAt(const cellGrid& grid, const std::vector<double>& volumes, int face)
{
    const int a = grid.owner[face];
    const int b = grid.neighbour[face];
    return (a >= 0 ? volumes[a] : 0) + (b >= 0 ? volumes[b] : 0);
}

} // namespace twoVelocity
