// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The viscous step on a polyhedral grid. With M a cell's mass over the duration, and w the velocity
// that it would have without viscosity, it solves
//
//     M (v - w) = force(v).
//
// All of the stress is implicit. Its matrix is not symmetric on a skewed mesh, so the method is
// that of generalised conjugate residuals. A step that is short enough is explicit.
#pragma once

#include "flow/polyhedral/polyStress.H"
#include "flow/aggregateMultigrid.H"
#include "flow/stepReport.H"

#include <memory>

namespace twoVelocity
{

class polyViscousStep
{
    using vectors = std::vector<vec3>;

    const polySurface& surface_;
    const cellMetrics& metrics_;
    const polyGrid& grid_;
    polyStress stress_;
    const int maxIterations_;

    //- The components that there are: a plane flow has two.
    const int nComponents_;

    //- For each component, unless the first serves them all.
    std::vector<std::unique_ptr<aggregateMultigrid>> cycles_;
    bool sharesCycle_ = false;

    //- Per cell: M, and one over the matrix's diagonal.
    vectors inertia_;
    vectors perDiagonal_;
    double stiffest_ = 0;
    bool creeps_ = false;

    vectors residual_;
    std::vector<vectors> directions_;
    std::vector<vectors> images_;
    std::vector<double> component_;

    bool isStiff() const;
    void prepareCycles();
    double precondition(vectors& estimate);
    double product(const vectors& a, const vectors& b) const;
    solveReport solve(vectors& v);
    void keepMomentum(vectors& v);

public:
    //- Per near cell: the rate at which viscosity damps its shortest mode, times the duration. Per
    //  owned cell: the viscosity with which it resists a divergence.
    std::vector<double> damping;
    std::vector<double> viscosity;

    //- Collective, as all that follows is.
    polyViscousStep(const polySurface& surface, const fluidProperties& fluids,
                    const std::vector<boundaryCondition>& conditions, int maxIterations);

    //- `mobility` is one over the density, with any drag.
    void prepare(const vectors& mobility, double duration);

    //- Whether viscosity so outweighs inertia in a good part of either phase that it must take
    //  turns with the pressure.
    bool creeps() const { return creeps_; }
    bool isImplicit() const;

    //- v comes in as a guess, which for an explicit step must be the velocity at its start.
    solveReport apply(const vectors& w, vectors& v);

    //- After that: the stress, with the forces from the walls that have acted on v.
    const polyStress& stressAt(const vectors& v);
    const polyStress& stress() const { return stress_; }

    //- The difference of a projected velocity from the viscous one, weighted by the viscous
    //  diagonal. Its norm is given over that of the viscous velocity.
    struct mismatch
    {
        std::vector<double> byCell;
        double fraction;
    };
    mismatch compare(const vectors& u, const vectors& v) const;
};

} // namespace twoVelocity
