// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What the flow is given at one boundary face. Vectors are in the grid's axes.
#pragma once

#include "geometry/vec.H"

namespace twoVelocity
{

//- The default is a wall with slip.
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

} // namespace twoVelocity
