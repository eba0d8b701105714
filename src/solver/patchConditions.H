// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// From OpenFOAM's patch fields to the flow's boundary conditions.
//
// Where p_rgh fixes its value, the flow through a face is free. Elsewhere U gives it. Along the
// face, U's own coefficients give the shear, snGrad(U) = source - drag U, so any mix of value and
// gradient works.
#pragma once

#include "solver/flowFields.H"

#include "flow/lattice/latticeFlow.H"

namespace twoVelocity
{

class patchConditions
{
    flowFields& fields_;
    const gridAddressing& addressing_;
    const int liquid_;

    //- The patches whose conditions can change.
    Foam::labelList changing_;
    bool readsInterior_ = false;

    int indexOf(Foam::label patch, Foam::label face) const;
    void readPatch(Foam::label patch);
    void readContactAngle(Foam::label patch, const liquidSurface* surface);
    void refuseOpenBaffles() const;

public:
    std::vector<boundaryCondition> conditions;

    //- Collective.
    patchConditions(flowFields& fields, const gridAddressing& addressing, int liquid);

    const Foam::labelList& changing() const { return changing_; }

    //- Whether a condition may read more of the fields than the cells at its own patch.
    bool readsInterior() const { return readsInterior_; }

    //- Collective. Evaluates the changing patches at a time, and reads their conditions. A dynamic
    //  contact angle needs the surface.
    void update(Foam::scalar time, const liquidSurface* surface);

    //- Collective. The same once the flux is known, for what flows in with it.
    void setInflow(Foam::scalar time, transport& engine);
};

} // namespace twoVelocity
