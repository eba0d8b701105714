// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The cells in which hybridPressure.H ties each side to the others: all but the boxes that hold one
// phase. They are laid out for the solver's loop.
#pragma once

#include "grid/containers.H"
#include "geometry/vec.H"

#include <map>

namespace twoVelocity
{

struct coupledCells
{
    static constexpr int mostSheets = 12;

    //- S, r and k.
    struct side
    {
        vec3 area;
        vec3 arm;
        double k;
        int face;
    };
    struct cell
    {
        int index;
        double perVolume;
        vec3 mobility;
    };

    std::vector<cell> cells;
    packedLists<side> sides;

    //- By place in `cells`: the sides that have a sheet, and deltaT times its resistance over their
    //  area.
    std::map<int, std::vector<std::pair<int, double>>> sheets;

    void clear()
    {
        cells.clear();
        sides.clear();
        sheets.clear();
    }

    //- Turns a cell's d into its outward F, and returns -K G.
    vec3 respond(int place, double* d) const
    {
        return sheets.empty() ? withoutSheets(place, d) : withSheets(place, d);
    }

private:
    vec3 withSheets(int place, double* d) const;

    [[gnu::always_inline]] vec3 withoutSheets(int place, double* d) const
    {
        const listView<side> own = sides[place];
        vec3 gradient{};
        for (int i = 0; i < own.size(); ++i)
            gradient += d[i] * own[i].area;
        gradient = cells[place].perVolume * gradient;
        vec3 moment{};
        for (int i = 0; i < own.size(); ++i)
        {
            d[i] = own[i].k * (d[i] - dot(gradient, own[i].arm));
            moment += d[i] * own[i].arm;
        }
        const vec3 acceleration = -1 * times(cells[place].mobility, gradient);
        const vec3 across = acceleration + cells[place].perVolume * moment;
        for (int i = 0; i < own.size(); ++i)
            d[i] = dot(own[i].area, across) - d[i];
        return acceleration;
    }
};

} // namespace twoVelocity
