// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// One level of the pressure solver's multigrid: a lattice with one ghost layer, and its matrix
//
//     (A x)_c = anchor_c x_c + sum over the faces f of  coupling_f (x_c - x_across).
//
// Levels are made from positions on the whole lattice and not from a rank's share of it. So every
// decomposition has the same levels, and takes the same iterations.
#pragma once

#include "grid/lattice/latticeRows.H"

#include <memory>

namespace twoVelocity
{

//- Consecutive slots whose neighbours are at the same offsets. Short gaps between rows are part of
//  it, so that most planes of a lattice are one loop.
struct slotStretch
{
    int begin;
    int end;

    //- To the slots below and above along axes 1 and 2.
    int offset[2][2];
};

//- Single precision halves the memory traffic, and is enough for a preconditioner.
using levelField = std::vector<float>;

class gridLevel
{
public:
    struct axisCells
    {
        std::vector<double> width;
        bool periodic = false;

        //- Whether a long wall lies below each cell. Coarse cells reach across those only when
        //  there is nothing else left to merge.
        std::vector<bool> walled;

        int size() const { return int(width.size()); }
    };

private:
    //- Consecutive slots of this level whose parents are consecutive too. Either each has its own
    //  parent, or they go in pairs.
    struct childRow
    {
        latticeIndex first;
        int length;
        int start;
        int parentStart;
        bool paired;
    };

    //- Per axis and position: the parent's position.
    std::vector<int> parent_[3];
    std::vector<childRow> children_;
    std::vector<std::uint8_t> exists_;

    cellRuns nearOwned() const;
    cellRuns parentsOf(const cellRuns& cells) const;
    cellRuns ownedParents() const;
    void listChildren(const cellRuns::run& row, const gridLevel& coarse);

    //- Adds each slot's value, times a factor from its position along an axis, to its parent's.
    void addToParents(const levelField& values, int axis, const std::vector<float>& factor,
                      levelField& sums) const;

public:
    const int dims;
    const std::array<axisCells, 3> axes;
    const cellRuns owned;
    const cellRuns slots;
    const std::vector<latticeRow> rows;
    std::vector<slotStretch> stretches;
    halo ghosts;

    //- By axis. A coupling belongs to the slot above its face. An axis with no face of fixed
    //  pressure has no anchors.
    levelField coupling[3];
    levelField anchors[3];

    //- Or empty: an anchor that is in proportion to the volume.
    levelField inertia;

    //- The sum of those.
    levelField anchor;
    levelField inverseDiagonal;

    //- The right-hand side, the solution, and work space.
    levelField b;
    levelField x;
    levelField y;

    //- Collective. `extra` are positions that need a slot besides those next to the owned cells.
    gridLevel(int dimensions, std::array<axisCells, 3> cells, cellRuns ownedCells,
              const cellRuns& extra);

    //- Collective. The next level, or null if this one is a single cell.
    std::unique_ptr<gridLevel> makeCoarser();

    //- Collective. Call once the owned cells have their couplings and anchors.
    void completeMatrix();
    void restrictMatrix(gridLevel& coarse) const;

    //- Each parent's b is the sum of its children's y, which must be known in the ghosts.
    void restrictResidual(gridLevel& coarse) const;

    //- Adds each parent's x to its children's.
    void addCorrection(const gridLevel& coarse);
};

} // namespace twoVelocity
