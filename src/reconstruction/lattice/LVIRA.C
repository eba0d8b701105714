// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// LVIRA on a lattice: the normal with the least misfit in the block of cells, found from ELVIRA's.

#include "reconstruction/lattice/ELVIRA.H"
#include "reconstruction/lattice/latticeReconstruction.H"

namespace twoVelocity
{

template<int D>
class LVIRA
{
    cellBlock<D> block_;

public:
    explicit LVIRA(const latticeGrid& grid) : block_(grid) {}

    vec<D> normal(int cell, const interfaceState& state)
    {
        block_.gather(cell, state);
        vec<D> best{};
        if (bestCandidate(block_, best) > tolerance::exactFit)
        {
            best = unit(best);
            block_.minimiseMisfit(best, 0.9);
        }
        return block_.gridNormal(best);
    }
};

const reconstruction::registration addLVIRA("LVIRA", onLattice<LVIRA>);

} // namespace twoVelocity
