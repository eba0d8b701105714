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

//- Consecutive cells of a lattice, and the flux at each side of the first.
struct flowRow
{
    int first;
    int length;
    const double* side[6];

    template<int D>
    cellFlows at(int i) const
    {
        cellFlows flows;
        for (int s = 0; s < 2 * D; s += 2)
        {
            flows.add(-side[s][i]);
            flows.add(side[s + 1][i]);
        }
        return flows;
    }
    cellFlows at(int i, int dims) const { return dims == 2 ? at<2>(i) : at<3>(i); }
};

//- Calls visit(row) for the owned cells of a lattice with no baffle, where the faces of each side
//  are consecutive too. False on any other grid.
template<class Visit>
bool forFlowRows(const cellGrid& grid, const std::vector<double>& flux, const Visit& visit)
{
    const auto* lattice = dynamic_cast<const latticeGrid*>(&grid);
    if (!lattice || grid.nFaces() != grid.dims * grid.nCells())
        return false;
    for (const cellRuns::run& run : lattice->ownedRuns().runs())
    {
        flowRow row{grid.owned[run.start], run.length, {}};
        for (int s = 0; s < 2 * grid.dims; ++s)
            row.side[s] = &flux[grid.sides[row.first][s].face()];
        visit(row);
    }
    return true;
}

//- Calls visit(cell, its flows) for each owned cell. A cell's growth counts as an outflow.
template<class Visit>
void forCellFlows(const cellGrid& grid, const std::vector<double>& flux, const Visit& visit)
{
    const auto visitRow = [&](const flowRow& row)
    {
        for (int i = 0; i < row.length; ++i)
            visit(row.first + i, row.at(i, grid.dims));
    };
    if (forFlowRows(grid, flux, visitRow))
        return;
    for (const int c : grid.owned)
    {
        cellFlows flows;
        flows.add(grid.growthOf(c));
        for (const cellSide side : grid.sides[c])
            flows.add(side.outward() * flux[side.face()]);
        visit(c, flows);
    }
}

} // namespace twoVelocity
