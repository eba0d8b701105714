// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Solves the pressure equation on a lattice,
//
//     sum over the faces f of c of  k_f (p_c - p_across) = source_c,
//
// with p = 0 beyond a boundary face whose k is not zero. The method is conjugate gradients, with
// one multigrid V-cycle as the preconditioner.
//
// The coarse cells of that cycle stop at long walls. They do join the two sides of a thin wall that
// slants, so the cycle can fail in a maze of those. A solve that finds it slow goes over to
// aggregateMultigrid.H, and so do all later ones. That follows the couplings, at about three times
// the cost of an iteration.
#pragma once

#include "flow/aggregateMultigrid.H"
#include "flow/lattice/pressure/multigridCycle.H"
#include "flow/lattice/pressure/pressureKernels.H"
#include "flow/stepReport.H"

namespace twoVelocity
{

class multigrid
{
    const latticeGrid& grid_;
    const latticeRows& rows_;
    multigridCycle cycle_;
    krylovState krylov_;
    double meanVolume_ = 0;

    //- Null while the geometric cycle serves. The values are per cell.
    std::unique_ptr<aggregateMultigrid> aggregates_;
    std::vector<double> values_;

    template<class Visit>
    void forCells(const Visit& visit);
    void setAggregates();
    void precondition();

public:
    //- A solve ends when the largest residual per volume is down to `target`, or has fallen by the
    //  factor `reduction`.
    struct goal
    {
        double target;
        double reduction;
        int maxIterations = 1000;
    };

    //- Collective, as all that follows is.
    multigrid(const latticeGrid& grid, const latticeRows& rows);

    //- k = area times `mobility`, which is per face. `open` are the boundary faces where it is not
    //  zero, as indices into grid.boundary.
    void setMatrix(const std::vector<double>& mobility, const std::vector<int>& open);

    //- Replaces the source in the owned cells by p. Where no face is
    //  open the source must sum to zero, and p has any level.
    solveReport solve(std::vector<double>& source, goal enough);
};

} // namespace twoVelocity
