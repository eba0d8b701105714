// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Finds which rank owns the cell at a lattice position.
#pragma once

#include "grid/lattice/cellRuns.H"
#include "parallel/halo.H"

#include <climits>

namespace twoVelocity
{

//- A slot that this rank does not own, and its position with periodic axes wrapped.
struct wantedSlot
{
    int slot;
    latticeIndex position;
};

//- Collective. Asks each rank whose bounding box holds a wanted position whether it has a cell
//  there. A slot that no rank claims is a gap, and is left out of the result.
inline std::vector<halo::request> findOwners(const cellRuns& owned, const cellRuns& slots,
                                             const std::vector<wantedSlot>& wanted)
{
    std::vector<latticeIndex> box = {{INT_MAX, INT_MAX, INT_MAX}, {-1, -1, -1}};
    for (const cellRuns::run& r : owned.runs())
        for (int axis = 0; axis < 3; ++axis)
        {
            box[0][axis] = std::min(box[0][axis], r.first[axis]);
            box[1][axis] = std::max(box[1][axis], r.first[axis] + (axis == 0 ? r.length - 1 : 0));
        }
    const auto boxes = ranks::share(box);

    std::vector<std::vector<wantedSlot>> questions(ranks::count());
    for (const wantedSlot& w : wanted)
        for (int rank = 0; rank < ranks::count(); ++rank)
        {
            bool inside = true;
            for (int axis = 0; axis < 3; ++axis)
                inside = inside && w.position[axis] >= boxes[rank][0][axis] &&
                         w.position[axis] <= boxes[rank][1][axis];
            if (inside)
                questions[rank].push_back(w);
        }
    questions = ranks::deliver(questions);

    std::vector<std::vector<halo::request>> answers(ranks::count());
    for (int rank = 0; rank < ranks::count(); ++rank)
        for (const wantedSlot& w : questions[rank])
            if (owned.find(w.position) >= 0)
                answers[rank].push_back({w.slot, ranks::self(), slots.find(w.position), 0});

    std::vector<halo::request> found;
    for (const std::vector<halo::request>& fromRank : ranks::deliver(answers))
        found.insert(found.end(), fromRank.begin(), fromRank.end());
    return found;
}

} // namespace twoVelocity
