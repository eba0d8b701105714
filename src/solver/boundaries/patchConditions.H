// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// From OpenFOAM's patch fields to the flow's boundary conditions.
//
// Where p_rgh fixes its value, the flow through a face is free. Elsewhere U gives it. Along the
// face, U's own coefficients give the shear, snGrad(U) = source - drag U, so any mix of value and
// gradient works.
#pragma once

#include "flow/flowPath.H"
#include "solver/fields/flowFields.H"
#include "solver/motion/caseMotion.H"

namespace twoVelocity
{

class patchConditions
{
    flowFields& fields_;
    const caseMotion& motion_;
    const tankFrame& tank_;
    const gridAddressing& addressing_;
    const cellGrid& grid_;
    const interfaceState& state_;
    const int liquid_;

    //- The patches that have conditions, those whose conditions can change by themselves, and those
    //  that let nothing through.
    Foam::labelList all_;
    Foam::labelList changing_;
    Foam::labelList walls_;
    bool readsInterior_ = false;

    std::vector<boundaryCondition> conditions_;

    int indexOf(Foam::label patch, Foam::label face) const;
    vec3 frameAt(const Foam::fvPatch& patch, Foam::label face) const;
    vec3 normalOf(int index) const;
    void evaluateFlow(Foam::label patch);
    bool belongsToTank(Foam::label patch) const;
    void readVelocity(Foam::label patch);
    void readWallMotion(Foam::label patch);
    void readPressure(Foam::label patch);
    void readContactAngle(Foam::label patch, const flowPath* flow);
    void refuseOpenBaffles() const;

public:
    //- Collective, as all that follows is.
    patchConditions(flowFields& fields, const caseMotion& motion, const gridAddressing& addressing,
                    transport& engine);

    const std::vector<boundaryCondition>& conditions() const { return conditions_; }

    //- All of them where other code has seen the fields, and may have changed any.
    const Foam::labelList& toFollow(bool watched) const { return watched ? all_ : changing_; }

    //- Whether a condition may read more of the fields than the cells at its own patch.
    bool readsInterior() const { return readsInterior_; }

    //- Evaluates these patches at the present time, and reads their conditions. A dynamic contact
    //  angle needs the flow.
    void update(const Foam::labelList& patches, const flowPath* flow);

    //- The same once the flux is known, for what flows in with it.
    void giveInflow(const Foam::labelList& patches, transport& engine);

    //- At a restart. A condition that follows the cells has seen newer ones than it did in the
    //  unbroken run, so its faces keep the velocity that they had. So do walls that move.
    void keepOutflow(const std::vector<double>& Un);
};

} // namespace twoVelocity
