// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The floating bodies of a case, from OpenFOAM's models to the flow and back.
//
// With q the models' coordinates, H their mass and J the bodies' motion per rate of each, the flow
// gets V = J dq/dt and W = J H^-1 J^T. The rates follow V in its list, so it integrates them too.
//
// A restraint has a stiffness K and a damping D. H is raised by deltaT D/2 + deltaT^2 K/4, which
// is the trapezoidal rule for them. So a light body is stable on any mooring.
#pragma once

#include "flow/polyhedral/floatingBodies.H"
#include "solver/motion/bodyModel.H"

#include "fvMesh.H"

namespace twoVelocity
{

class caseBodies
{
    const Foam::fvMesh& mesh_;
    std::vector<bodyModel*> models_;
    std::vector<int> bodyOfPatch_;
    std::size_t nBodies_ = 0;
    std::size_t nCoordinates_ = 0;

    struct jointDynamics
    {
        bodyMatrix perMass;
        bodyVector rate;
    };
    jointDynamics findDynamics(bodyModel& model, const Foam::vector& g, double duration) const;

public:
    //- Collective, as all that follows is. Takes over the models that have patches.
    explicit caseBodies(const Foam::fvMesh& mesh);
    caseBodies(const caseBodies&) = delete;
    caseBodies& operator=(const caseBodies&) = delete;
    ~caseBodies();

    bool empty() const { return models_.empty(); }

    //- Or -1.
    int bodyOf(Foam::label patch) const { return bodyOfPatch_[patch]; }

    //- For forces that act for this duration.
    bodyDynamics find(const cellGrid& grid, const Foam::vector& g, double duration) const;

    //- Gives the models the velocity that the flow has found in that time, or by a kick in none.
    void take(const bodyVector& velocity, double duration);
};

} // namespace twoVelocity
