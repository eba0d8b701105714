// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A polyhedral cell as the half-spaces that a region is clipped by, measured from the cell's
// corner.
//
// A convex cell is the intersection of one half-space for each face. Any other is a signed sum of
// simplices, each of which is convex.
#pragma once

#include "grid/polyhedral/polyGrid.H"
#include "settings/tolerances.H"

namespace twoVelocity
{

template<int D>
struct donorShape
{
    //- For each face, the tightest plane with its normal that has the whole cell below it.
    std::vector<halfSpace<D>> hull;
    double size = 0;
    bool convex = true;

    //- If it is not convex: D + 1 planes for each simplex, and the simplex's sign.
    std::vector<halfSpace<D>> planes;
    std::vector<double> signs;

    //- A point this near to one of the planes counts as on it.
    double margin() const { return tolerance::touching * size; }

    void set(const polyGrid& grid, int cell, body<D>& scratch)
    {
        const int from = grid.cornerVertex(cell);
        const auto point = [&](int v) { return resized<D>(grid.between(from, v)); };
        hull.clear();
        planes.clear();
        signs.clear();
        size = 0;
        convex = true;
        for (const int v : grid.cellVertices[cell])
            size = std::max(size, length(point(v)));
        for (const cellSide side : grid.sides[cell])
        {
            const vec<D> n = side.outward() * resized<D>(grid.normal(side.face()));
            const double level = dot(n, point(grid.faceVertices[side.face()][0]));
            double highest = level;
            for (const int v : grid.cellVertices[cell])
                highest = std::max(highest, dot(n, point(v)));
            const bool supports = highest - level <= tolerance::flat * size;
            convex = convex && supports && grid.faces[side.face()].flat;
            hull.push_back({n, supports ? level : highest});
        }
        if (convex)
            return;

        grid.coneFromCentre(cell, scratch);
        const double least = tolerance::touching * volumeOf(scratch);
        for (const simplex<D>& s : scratch)
        {
            if (std::abs(s.volume) <= least)
                continue;
            signs.push_back(std::copysign(1.0, s.volume));
            for (int i = 0; i <= D; ++i)
                planes.push_back(sideOf(s, i));
        }
    }
};

} // namespace twoVelocity
