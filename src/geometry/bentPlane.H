// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A curved interface in a box, as a plane in each quarter of the box, or in 2D in each half.
//
//     +------:------+
//     |   _.-:-._   |      The creases are along the box's sides, so the quarters are boxes too.
//     |.-'   :   '-.|      Together the planes cut off the cell's alpha. So the fluxes are still
//     |      :      |      parts of what the cell holds, and are bounded as with one plane.
//     +------:------+
#pragma once

#include "geometry/boxCut.H"

namespace twoVelocity
{

struct bentPlane
{
    //- The axes across the creases, and where those are from the box's corner.
    int across[2];
    double crease[2];

    //- Bit i of a quarter's number is set if it is beyond crease i.
    halfSpace<3> planes[4];

    //- Shifts all planes alike until they have this fraction of the box below them. False if that
    //  is not reached to round-off.
    bool fill(int dims, const vec3& size, double fraction);
};

} // namespace twoVelocity
