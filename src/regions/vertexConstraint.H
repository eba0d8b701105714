// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What a boundary allows the vertices on it, as they are traced back.
//
// A vertex on a wall stays in the wall's plane, so that no region crosses the wall. So does one on
// an inlet: the inlet's region then lies outside the domain and meets no other, and what enters is
// exactly the patch value times the flux. Only on an outlet may a vertex go back into the domain.
// Where the interface continues beyond the patch (beyondPatches.H), it may go either way.
#pragma once

#include "regions/partialFluxes.H"

namespace twoVelocity
{

enum class vertexConstraint
{
    free,
    heldInPlane,

    //- An open face with no flux of this phase. The vertex's other faces decide.
    none
};

inline vertexConstraint constraintOf(const interfaceState& state, int boundaryIndex,
                                     const stepFlux& flux)
{
    const boundaryFace& b = state.grid.boundary[boundaryIndex];
    const double leaving = b.outward * (flux.duration * flux.flux[b.face]);
    if (state.continuesAt(boundaryIndex))
        return leaving != 0 ? vertexConstraint::free : vertexConstraint::none;
    if (leaving == 0 && !b.wall && !flux.isKnownIn(state, b.cell))
        return vertexConstraint::none;
    return leaving > 0 ? vertexConstraint::free : vertexConstraint::heldInPlane;
}

} // namespace twoVelocity
