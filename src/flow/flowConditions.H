// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What a flow is given besides its fields: the fluids, and the boundary. Vectors are in the grid's
// axes.
#pragma once

#include "geometry/vec.H"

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

    //- Its gradient is the centrifugal acceleration.
    double potential(const vec3& x) const { return 0.5 * dot(times(spin, x), times(spin, x)); }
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

    double nuIn(int cell, int phase) const
    {
        return cellNu[phase].empty() ? nu[phase] : cellNu[phase][cell];
    }
};

//- At one boundary face. The default is a wall with slip.
struct boundaryCondition
{
    //- An open face has a given p_rgh, and any other a given velocity along its axis. Which faces
    //  are open may not change.
    bool open = false;
    double pressure = 0;
    double velocity = 0;

    //- Whether that velocity may be scaled, so that as much leaves a closed region as enters.
    bool adjustable = false;

    //- The outward gradient of each component u along the face is shearSource - shearDrag u.
    vec3 shearSource{};
    vec3 shearDrag{};

    //- A wall function's viscosity, in place of the cell's eddyNu.
    double eddyNu = 0;

    //- In radians, through the liquid.
    double contactAngle = M_PI / 2;
};

//- 0 up to `from`, 1 from `to`, and linear between.
inline double ramp(double x, double from, double to)
{
    return std::clamp((x - from) / (to - from), 0.0, 1.0);
}

} // namespace twoVelocity
