// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Heights of the interface, and its curvature from them, after Popinet, J. Comput. Phys. 228
// (2009).
//
// A column that runs from a full cell to an empty one holds as much liquid as the mean height h of
// the interface over its width. The curvature comes from a column and the eight about it.
//
//        wall |  0  |  0  |       Beyond a boundary, the contact angle theta sets the height:
//       . . . | 0.6 | 0.1 |
//             |  1  | 0.8 |           dh/dn = cot(theta) sqrt(1 + h_t^2),
//             |  1  |  1  |
//     h = 3.3   2.6   1.9         with n out of the domain, and t along the contact line.
#pragma once

#include "flow/lattice/surface/liquidSurface.H"

#include <optional>

namespace twoVelocity
{

struct heightStencil;

class columnHeights
{
public:
    //- Per axis: where the interface crosses the cell's column, from the cell's centre, and the
    //  direction of the gas. That is 0 where the column has no height.
    struct crossings
    {
        double position[3];
        int toGas[3];
    };

private:
    const liquidSurface& surface_;
    const latticeGrid& grid_;
    std::vector<crossings> found_;

    std::optional<double> sumColumn(int cell, int axis, int toGas) const;
    std::optional<double> heightNear(int cell, int axis, int toGas) const;
    bool findCorners(int cell, heightStencil& stencil) const;
    bool applyContactAngle(int cell, heightStencil& stencil) const;

public:
    explicit columnHeights(const liquidSurface& surface) : surface_(surface), grid_(surface.grid) {}

    //- Collective.
    void update();

    const crossings& at(int place) const { return found_[place]; }

    //- In an owned cell, from the columns along an axis. None if too few of them have a height.
    std::optional<double> curvature(int place, int axis) const;
};

} // namespace twoVelocity
