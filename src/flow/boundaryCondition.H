// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What the flow is given at one boundary face. Vectors are in the grid's axes.
#pragma once

#include "geometry/vec.H"

#include <cstdint>

namespace twoVelocity
{

//- The default is a wall with slip.
struct boundaryCondition
{
    //- What an open face's pressure is: p_rgh, or p itself. That is given at the face's centre and
    //  hydrostatic about it, or is the same all over the face.
    enum class pressureKind : std::uint8_t
    {
        reduced,
        atCentre,
        uniform
    };
    static constexpr double asInside = -1;

    //- An open face has a given pressure, and any other a given velocity across it, the way in
    //  which its flux is positive.
    bool open = false;
    pressureKind kind = pressureKind::reduced;
    double pressure = 0;
    double velocity = 0;

    //- The fraction of liquid beyond an open face, whose pressure that is.
    double liquid = asInside;

    //- Whether that velocity may be scaled, so that as much leaves a closed region as enters.
    bool adjustable = false;

    //- The outward gradient of each component u along the face is shearSource - shearDrag u.
    vec3 shearSource{};
    vec3 shearDrag{};

    //- One over the distance from the cell to which those two belong. A lattice knows it.
    double perDistance = 1;

    //- A wall function's viscosity, in place of the cell's eddyNu.
    double eddyNu = 0;

    //- Whether it is a wall of a grid that deforms. Nothing crosses it then, and `velocity` is what
    //  it is expected to move at. If it belongs to a floating body, the flow finds that itself.
    bool moves = false;
    int body = -1;

    //- In radians, through the liquid.
    double contactAngle = M_PI / 2;
};

} // namespace twoVelocity
