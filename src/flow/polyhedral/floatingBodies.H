// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Rigid bodies that the fluids move, as the flow sees them. pressure/bodyWalls.H has the notation.
//
// A body is like one more cell. Viscosity acts on what its last acceleration would give, which is
// then taken off again, and the projection finds the new one. Both are implicit, so any mass is
// stable. Its velocity is half a step ahead of its place, as the fluids' is.
#pragma once

#include "flow/polyhedral/polyForces.H"
#include "flow/polyhedral/polyViscousStep.H"
#include "flow/polyhedral/pressure/bodyWalls.H"

#include <functional>

namespace twoVelocity
{

//- The bodies where they are now, in the grid's axes.
struct bodyDynamics
{
    std::vector<vec3> origins;
    bodyVector velocity;

    //- dV/dt if there were no fluids, and W.
    bodyVector freeRate;
    bodyMatrix perMass;
};

class floatingBodies
{
    const cellMetrics& metrics_;
    std::vector<boundaryCondition>& conditions_;
    bodyDynamics given_;
    bodyWalls walls_;

    //- The viscous force per velocity of the walls if the cells were held, times the duration. And
    //  the inverse of that and the mass together.
    bodyMatrix drag_;
    bodyMatrix perDampedMass_;

    //- What viscosity added to dV/dt in the last step.
    bodyVector viscousRate_;

    bool isStiff() const;

public:
    bodyVector velocity;

    //- The conditions of the bodies' walls are kept at their velocity.
    floatingBodies(const cellMetrics& metrics, std::vector<boundaryCondition>& conditions)
        : metrics_(metrics), conditions_(conditions)
    {
    }

    bool empty() const { return velocity.empty(); }
    const bodyWalls& walls() const { return walls_; }

    //- Call when the bodies have moved, and the conditions say which walls are theirs.
    void set(bodyDynamics dynamics);

    //- Collective, as all that follows is. Gives the conditions the present velocity.
    void moveWalls();

    //- dV/dt by all but p_rgh and viscosity.
    bodyVector rateByWeight(const polyForces& forces) const;

    //- Call once the stress has been updated, and before what follows.
    void prepareViscosity(const polyStress& stress, double duration);

    //- The walls, and a dV/dt, of bodies that are heavier by their drag.
    bodyWalls dampedWalls() const { return {walls_.walls, perDampedMass_}; }
    bodyVector damped(const bodyVector& rate) const
    {
        return plus(rate, -1, perDampedMass_ * (drag_ * rate));
    }

    //- The viscous step, from the velocity that set() gave and this dV/dt by the other forces.
    //  solve() takes that step in the cells, for the walls as they move, and returns the stress.
    void applyViscosity(const bodyVector& rate, double duration, bool isImplicit,
                        const std::function<const polyStress&()>& solve);
};

} // namespace twoVelocity
