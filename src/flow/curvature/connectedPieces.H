// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Sorts the pieces of the interface into connected surfaces, across ranks and cyclic patches, and
// adds up values over each.
#pragma once

#include "parallel/ranks.H"

#include <cstdint>
#include <map>

namespace twoVelocity
{

class connectedPieces
{
    //- Per piece: its part on this rank. Per part: a name that all ranks agree on, and whether it
    //  may go on beyond this rank's own cells.
    std::vector<int> partOf_;
    std::vector<std::int64_t> names_;
    std::vector<std::uint8_t> goesOn_;

    //- A part has the owned pieces that are joined on this rank, and the ghosts next to them.
    template<class Surface, class ForNeighbours>
    void findParts(const Surface& surface, const ForNeighbours& forNeighbours)
    {
        partOf_.assign(surface.cells.size(), -1);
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
                goesOn_.back() |= place >= surface.nOwned;
                if (surface.grid.layer[surface.cells[place]] > 1)
                    continue;
                forNeighbours(place,
                              [&](int p)
                              {
                                  if (p >= 0 && partOf_[p] < 0)
                                  {
                                      partOf_[p] = partOf_[seed];
                                      pending.push_back(p);
                                  }
                              });
            }
        }
    }

    //- Each part takes the least name that any of its ghosts has at home, until none changes.
    template<class Surface>
    void agreeOnNames(const Surface& surface)
    {
        std::vector<std::int64_t> atHome(partOf_.size());
        for (bool changed = true; changed; changed = ranks::any(changed))
        {
            for (int p = 0; p < surface.nOwned; ++p)
                atHome[p] = names_[partOf_[p]];
            surface.sync(atHome);
            changed = false;
            for (std::size_t p = surface.nOwned; p < atHome.size(); ++p)
                if (surface.grid.layer[surface.cells[p]] == 1 && atHome[p] < names_[partOf_[p]])
                {
                    names_[partOf_[p]] = atHome[p];
                    changed = true;
                }
        }
    }

public:
    //- Collective, as all that follows is. forNeighbours(place, visit) gives the places of the
    //  cells that share a vertex with a piece's. Those that have no piece may be among them, as -1.
    template<class Surface, class ForNeighbours>
    connectedPieces(const Surface& surface, const ForNeighbours& forNeighbours)
    {
        findParts(surface, forNeighbours);
        agreeOnNames(surface);
    }

    int nParts() const { return int(names_.size()); }
    int partOf(int place) const { return partOf_[place]; }

    //- From each part's own sum, which has an operator +=, to that of its whole surface.
    template<class Sum>
    void addUp(std::vector<Sum>& sums) const
    {
        struct named
        {
            std::int64_t name;
            Sum sum;
        };
        std::vector<named> mine;
        for (int part = 0; part < nParts(); ++part)
            if (goesOn_[part])
                mine.push_back({names_[part], sums[part]});
        std::map<std::int64_t, Sum> whole;
        for (const std::vector<named>& theirs : ranks::share(mine))
            for (const named& part : theirs)
                whole[part.name] += part.sum;
        for (int part = 0; part < nParts(); ++part)
            if (goesOn_[part])
                sums[part] = whole[names_[part]];
    }
};

} // namespace twoVelocity
