// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The phases that are in either of each face's cells, for passes over all the faces.
#pragma once

#include "reconstruction/interfaceState.H"

#include <cstring>

namespace twoVelocity
{

inline void findFacePhases(const interfaceState& state, std::vector<phaseSet>& found)
{
    const cellGrid& grid = state.grid;
    found.resize(grid.nFaces());
    const phaseSet* held = state.phases.data();
    const int* owner = grid.owner.data();
    const int* neighbour = grid.neighbour.data();
    phaseSet* both = found.data();
    for (int f = 0, n = grid.nFaces(); f < n; ++f)
        both[f] =
            (owner[f] >= 0 ? held[owner[f]] : 0) | (neighbour[f] >= 0 ? held[neighbour[f]] : 0);
}

//- Copies the values at the faces that have a phase, and gives the others `elsewhere`. It goes by
//  runs of faces, which are long away from the interface. `to` may be `from`.
inline void keepWherePresent(const std::vector<phaseSet>& facePhases, int phase, const double* from,
                             double elsewhere, double* to)
{
    const phaseSet* held = facePhases.data();
    for (std::size_t first = 0, last = 0, n = facePhases.size(); first < n; first = last)
    {
        constexpr std::size_t stride = 8;
        while (last + stride < n && std::memcmp(held + last, held + last + 1, stride) == 0)
            last += stride;
        while (last < n && held[last] == held[first])
            ++last;
        if (!(held[first] & only(phase)))
            std::fill(to + first, to + last, elsewhere);
        else if (from != to)
            std::copy(from + first, from + last, to + first);
    }
}

} // namespace twoVelocity
