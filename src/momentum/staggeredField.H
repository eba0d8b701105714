// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Each phase's face-normal velocity on a lattice, and what flows in at the boundary.
#pragma once

#include "grid/lattice/latticeGrid.H"
#include "reconstruction/interfaceState.H"
#include "simd/kernels.H"

namespace twoVelocity
{

struct staggeredField
{
    struct boundaryValue
    {
        //- The velocity that flows in, where the host gives one.
        vec3 given = {{simd::missing, simd::missing, simd::missing}};

        //- The face's own value, kept while its phase is absent.
        double normal = 0;

        //- The face keeps that value while fluid enters.
        bool fixed = false;
    };

    //- Per face; simd::missing where the phase is in neither of its cells.
    std::vector<double> value;
    std::vector<boundaryValue> boundary;

    //- Per boundary face and axis, for the step in hand. Missing means the value just inside.
    std::vector<vec3> entering;

    explicit staggeredField(const cellGrid& grid)
        : value(grid.nFaces(), simd::missing), boundary(grid.boundary.size()),
          entering(grid.boundary.size())
    {
    }
};

inline bool holdsAt(const interfaceState& state, int face, int phase)
{
    return state.holds(state.grid.owner[face], phase) ||
           state.holds(state.grid.neighbour[face], phase);
}

//- Twice the volume, or the phase's volume, in the staggered control volume of a face.
inline double sumAt(const cellGrid& grid, const std::vector<double>& volumes, int face)
{
    const int a = grid.owner[face];
    const int b = grid.neighbour[face];
    return (a >= 0 ? volumes[a] : 0) + (b >= 0 ? volumes[b] : 0);
}

//- Whether this rank moves a face on, and does not get it from the halo.
inline bool ownsFace(const cellGrid& grid, int face)
{
    const int cell = grid.neighbour[face] >= 0 ? grid.neighbour[face] : grid.owner[face];
    return cell >= 0 && grid.layer[cell] == 0;
}

} // namespace twoVelocity
