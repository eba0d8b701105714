// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// One pass over a flux, that finds what enters and leaves each cell.
#pragma once

#include "grid/lattice/latticeGrid.H"

namespace twoVelocity
{

class cellFlows
{
    double twiceIn_ = 0;
    double twiceOut_ = 0;
    double net_ = 0;

public:
    //- max(x, 0) = (|x| + x)/2 exactly, and needs no branch.
    void add(double leaving)
    {
        twiceIn_ += std::abs(leaving) - leaving;
        twiceOut_ += std::abs(leaving) + leaving;
        net_ += leaving;
    }

    double in() const { return 0.5 * twiceIn_; }
    double out() const { return 0.5 * twiceOut_; }
    double netOut() const { return net_; }
};

//- Along a row of a lattice with no baffle, the faces of each side are consecutive too.
template<int D, class Visit>
void forLatticeFlows(const latticeGrid& grid, const std::vector<double>& flux, const Visit& visit)
{
    for (const cellRuns::run& row : grid.ownedRuns().runs())
    {
        const int first = grid.owned[row.start];
        const double* side[2 * D];
        for (int s = 0; s < 2 * D; ++s)
            side[s] = &flux[grid.sides[first][s].face()];
        for (int i = 0; i < row.length; ++i)
        {
            cellFlows flows;
            for (int s = 0; s < 2 * D; s += 2)
            {
                flows.add(-side[s][i]);
                flows.add(side[s + 1][i]);
            }
            visit(first + i, flows);
        }
    }
}

//- Calls visit(cell, its flows) for each owned cell.
template<class Visit>
void forCellFlows(const cellGrid& grid, const std::vector<double>& flux, const Visit& visit)
{
    const auto* lattice = dynamic_cast<const latticeGrid*>(&grid);
    if (lattice && grid.nFaces() == grid.dims * grid.nCells())
        return grid.dims == 2 ? forLatticeFlows<2>(*lattice, flux, visit)
                              : forLatticeFlows<3>(*lattice, flux, visit);
    for (const int c : grid.owned)
    {
        cellFlows flows;
        for (const cellSide side : grid.sides[c])
            flows.add(side.outward() * flux[side.face()]);
        visit(c, flows);
    }
}

} // namespace twoVelocity
