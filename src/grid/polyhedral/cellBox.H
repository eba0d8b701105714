// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A polyhedral cell's bounding box. A cell that fills it is that box, however its faces are split.
#pragma once

#include "grid/polyhedral/polyGrid.H"
#include "settings/tolerances.H"

namespace twoVelocity
{

template<int D>
struct cellBox
{
    //- From the cell's corner.
    vec<D> low{};
    vec<D> high{};

    //- Never on a wedge.
    bool filled = false;

    static cellBox of(const polyGrid& grid, int cell)
    {
        cellBox box;
        for (const int v : grid.cellVertices[cell])
        {
            const vec3 p = grid.between(grid.cornerVertex(cell), v);
            for (int i = 0; i < D; ++i)
            {
                box.low[i] = std::min(box.low[i], p[i]);
                box.high[i] = std::max(box.high[i], p[i]);
            }
        }
        double volume = grid.thickness.constant;
        for (int i = 0; i < D; ++i)
            volume *= box.high[i] - box.low[i];
        box.filled =
            grid.thickness.slope == 0 && volume - grid.volume[cell] <= tolerance::box * volume;
        return box;
    }
};

} // namespace twoVelocity
