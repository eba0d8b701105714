// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A cell of a lattice, or its image beyond planes of symmetry. Stencils that step over images give
// half a flow what they would give the whole.
#pragma once

#include "geometry/vec.H"

namespace twoVelocity
{

struct cellImage
{
    int cell;

    //- A bit for each axis along which it is mirrored.
    unsigned flips;

    bool isFlipped(int axis) const { return (flips >> axis & 1) != 0; }
    double sign(int axis) const { return isFlipped(axis) ? -1 : 1; }

    //- A vector of the cell, as its image has it.
    vec3 of(const vec3& v) const { return {{sign(0) * v[0], sign(1) * v[1], sign(2) * v[2]}}; }
};

} // namespace twoVelocity
