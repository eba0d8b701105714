// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The fluids, and the frame that they are in. Vectors are in the grid's axes.
#pragma once

#include "geometry/vec.H"

#include <algorithm>
#include <vector>

namespace twoVelocity
{

//- How the grid's frame turns. Both are matrices: spin times x is omega x x, and spinUp times x is
//  d(omega)/dt x x.
struct frameRotation
{
    vec3 spin[3] = {};
    vec3 spinUp[3] = {};
    bool turns = false;

    static vec3 times(const vec3 (&rows)[3], const vec3& x)
    {
        return {{dot(rows[0], x), dot(rows[1], x), dot(rows[2], x)}};
    }

    vec3 omega() const { return {{spin[2][1], spin[0][2], spin[1][0]}}; }

    //- Of the point x of the frame, relative to its origin.
    vec3 acceleration(const vec3& x) const
    {
        return times(spin, times(spin, x)) + times(spinUp, x);
    }

    //- Its gradient is the centrifugal acceleration.
    double potential(const vec3& x) const { return 0.5 * dot(times(spin, x), times(spin, x)); }
};

//- The velocity of a frame's points is ofOrigin + omega x x.
struct frameVelocity
{
    vec3 ofOrigin{};
    vec3 omega{};

    vec3 at(const vec3& x) const { return ofOrigin + cross(omega, x); }
};

struct fluidProperties
{
    //- Kinematic, by phase. The densities are among the transport's settings.
    double nu[2] = {0, 0};
    double sigma = 0;

    //- In a moving frame, gravity is less the acceleration of the grid's origin.
    vec3 gravity{};
    frameRotation frame;

    //- p = p_rgh + rho (g . x - ghRef).
    double ghRef = 0;

    //- Per cell with its ghosts, or empty: in place of nu, and in addition to it.
    std::vector<double> cellNu[2];
    std::vector<double> eddyNu;

    bool isInviscid() const
    {
        return nu[0] == 0 && nu[1] == 0 && cellNu[0].empty() && cellNu[1].empty() && eddyNu.empty();
    }
    double nuIn(int cell, int phase) const
    {
        return cellNu[phase].empty() ? nu[phase] : cellNu[phase][cell];
    }
    double eddyNuIn(int cell) const { return eddyNu.empty() ? 0 : std::max(eddyNu[cell], 0.0); }
};

} // namespace twoVelocity
