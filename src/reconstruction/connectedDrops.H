// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The drops of a phase: its connected parts. Two cells that hold the phase are joined if the plane
// of either wets the face between them.
//
// Each rank finds its own parts, and how they go on into its ghosts. A ghost across a cyclic patch
// lies a period away from its source, and the parts of a drop are moved by those periods until they
// fit together.
#pragma once

#include "reconstruction/interfaceState.H"

#include <functional>

namespace twoVelocity
{

//- In the mesh's coordinates. The area is that of the interface, without walls.
struct drop
{
    double volume = 0;
    double area = 0;
    vec3 centroid{};
    vec3 velocity{};
};

//- Collective. The first rank gets them all, with the largest first. The ghosts need their planes.
//  A centroid is the periodic image nearest to `middle`.
std::vector<drop> findDrops(const interfaceState& state, int phase,
                            const std::function<vec3(int cell)>& velocityIn, const vec3& middle);

} // namespace twoVelocity
