// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "regions/interfaceBand.H"

namespace twoVelocity
{

void interfaceBand::noteIfAtInterface(int cell)
{
    const cellGrid& grid = state_.grid;
    const phaseSet own = state_.phases[cell];
    if (own == bothPhases)
    {
        interfaceCells_[own].push_back(cell);
        return;
    }
    for (const cellSide side : grid.sides[cell])
    {
        const int other = grid.across(side);
        if (other >= 0 && state_.phases[other] == (bothPhases ^ own))
        {
            interfaceCells_[own].push_back(cell);
            return;
        }
    }
}

void interfaceBand::findInterface()
{
    const cellGrid& grid = state_.grid;
    for (std::vector<int>& list : interfaceCells_)
        list.clear();
    for (const int c : searchEverywhere_ ? grid.owned : active_)
        if (grid.layer[c] == 0)
            noteIfAtInterface(c);
    std::sort(interfaceCells_[bothPhases].begin(), interfaceCells_[bothPhases].end());
    mixed_ = interfaceCells_[bothPhases];
    for (const int c : grid.ghosts)
        noteIfAtInterface(c);
}

void interfaceBand::findCells(const std::vector<int>& open, int lastLayer)
{
    const cellGrid& grid = state_.grid;
    std::vector<int>& seeds = interfaceCells_[bothPhases];
    const std::size_t nMixed = seeds.size();
    for (const int index : open)
        if (state_.phasesOf(state_.inflow[index]) != state_.phases[grid.boundary[index].cell])
            seeds.push_back(grid.boundary[index].cell);
    grid.addSurroundings(seeds, lastLayer, cells_);
    seeds.resize(nMixed);

    for (const phaseSet own : {only(0), only(1)})
    {
        nearUniform_.clear();
        grid.addSurroundings(interfaceCells_[own], lastLayer, nearUniform_);
        for (const int c : nearUniform_.members())
            if (state_.phases[c] != own)
                cells_.insert(c);
    }
}

void interfaceBand::surround(const std::vector<int>& open, bool everywhere, int activeLayer)
{
    const cellGrid& grid = state_.grid;
    searchEverywhere_ = false;
    cells_.clear();
    if (everywhere)
    {
        for (int c = 0; c < grid.nCells(); ++c)
            if (grid.layer[c] <= activeLayer + 1)
                cells_.insert(c);
    }
    else
    {
        findCells(open, activeLayer + 1);
    }

    for (const int f : faces_)
        place_[f] = -1;
    faces_.clear();
    active_.clear();
    for (const int c : cells_.members())
    {
        const bool active = grid.layer[c] <= activeLayer;
        if (active)
            active_.push_back(c);
        for (const cellSide side : grid.sides[c])
            if (place_[side.face()] < 0 &&
                (active ||
                 (grid.across(side) >= 0 && grid.layer[grid.across(side)] <= activeLayer)))
            {
                place_[side.face()] = int(faces_.size());
                faces_.push_back(side.face());
            }
    }
}

} // namespace twoVelocity
