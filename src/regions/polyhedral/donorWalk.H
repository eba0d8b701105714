// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Finds each donor's own part of a region, which cell fields need. It walks outwards from the
// upwind cell, through the faces whose shadows meet the region.
#pragma once

#include "regions/polyhedral/shadowDonors.H"

#include <utility>

namespace twoVelocity
{

template<int D>
class donorWalk
{
    const polyGrid& grid_;
    shadowDonors<D>& donors_;
    beyondPatches<D>& outside_;

    //- The cells that the walk has come to, and those whose faces it has been through.
    indexSet reached_;
    indexSet searched_;
    phaseSet found_ = 0;

    bool sharesVertex(int cell, int face) const
    {
        for (const int v : grid_.faceVertices[face])
            for (const int w : grid_.cellVertices[cell])
                if (v == w)
                    return true;
        return false;
    }

    //- Goes through the shadows of a cell's faces. True if the region is behind one that leads to
    //  no donor.
    bool searchFrom(int cell, int face)
    {
        bool leaves = false;
        searched_.insert(cell);
        const int* beyond = &grid_.beyond[grid_.sides.start[cell]];
        donors_.forShadows(
            cell, [&](int side) { return beyond[side] < 0 || !searched_.has(beyond[side]); },
            donors_.shadows().points(),
            [&](int side, bool enters)
            {
                const int other = beyond[side];
                if (other < 0 && !outside_.empty())
                {
                    const int place = donors_.placeOf(cell);
                    donors_.moveOut(place, enters ? -1 : 1, outside_);
                    found_ |= donors_[place].phases;
                    leaves = true;
                    return;
                }
                const int places[2] = {
                    donors_.placeOf(cell),
                    other >= 0 && sharesVertex(other, face) ? donors_.placeOf(other) : 0};
                if (!donors_.move(places[enters], places[!enters]))
                    return;
                found_ |= donors_[places[0]].phases | donors_[places[1]].phases;
                leaves = leaves || donors_[places[1]].cell != other;
                reached_.insert(donors_[places[1]].cell);
            });
        return leaves;
    }

public:
    donorWalk(const polyGrid& grid, shadowDonors<D>& donors, beyondPatches<D>& outside)
        : grid_(grid), donors_(donors), outside_(outside), reached_(grid.nCells()),
          searched_(grid.nCells())
    {
    }

    //- Returns the phases that the region may meet.
    phaseSet share(int face)
    {
        found_ = donors_[0].phases;
        searched_.clear();
        reached_.clear();
        reached_.insert(donors_[0].cell);
        bool hasAll = false;
        for (std::size_t next = 0; next < reached_.members().size(); ++next)
        {
            // A line that has left the donors may come back into any of them.
            if (!searchFrom(reached_.members()[next], face) || std::exchange(hasAll, true))
                continue;
            for (const int v : grid_.faceVertices[face])
                for (const int c : grid_.vertexCells[v])
                    reached_.insert(c);
        }
        return found_;
    }
};

} // namespace twoVelocity
