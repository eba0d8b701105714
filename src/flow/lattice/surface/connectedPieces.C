// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/lattice/surface/connectedPieces.H"

#include "flow/lattice/surface/cellsAbout.H"

namespace twoVelocity
{

//- A part has the owned pieces that are joined on this rank, and the ghosts next to them.
void connectedPieces::findParts()
{
    partOf_.assign(surface_.cells.size(), -1);
    std::vector<int> pending;
    for (int seed = 0; seed < int(partOf_.size()); ++seed)
    {
        if (partOf_[seed] >= 0)
            continue;
        partOf_[seed] = nParts();
        names_.push_back((std::int64_t(ranks::self()) << 32) + seed);
        goesOn_.push_back(0);
        for (pending = {seed}; !pending.empty();)
        {
            const int place = pending.back();
            pending.pop_back();
            goesOn_.back() |= place >= surface_.nOwned;
            if (surface_.grid.layer[surface_.cells[place]] > 1)
                continue;
            cellsAbout<1>(surface_.grid, surface_.cells[place])
                .forEach(
                    [&](const cellImage& other, const latticeIndex&)
                    {
                        if (const int p = surface_.place(other.cell); p >= 0 && partOf_[p] < 0)
                        {
                            partOf_[p] = partOf_[seed];
                            pending.push_back(p);
                        }
                    });
        }
    }
}

//- Each part takes the least name that any of its ghosts has at home, until none changes.
void connectedPieces::agreeOnNames()
{
    std::vector<std::int64_t> atHome(partOf_.size());
    for (bool changed = true; changed; changed = ranks::any(changed))
    {
        for (int p = 0; p < surface_.nOwned; ++p)
            atHome[p] = names_[partOf_[p]];
        surface_.sync(atHome);
        changed = false;
        for (std::size_t p = surface_.nOwned; p < atHome.size(); ++p)
            if (surface_.grid.layer[surface_.cells[p]] == 1 && atHome[p] < names_[partOf_[p]])
            {
                names_[partOf_[p]] = atHome[p];
                changed = true;
            }
    }
}

} // namespace twoVelocity
