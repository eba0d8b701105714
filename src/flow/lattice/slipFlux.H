// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The flux G of the gas relative to the liquid, through the dry part 1 - a of each face:
//
//     q = a u_l + (1 - a) u_g = u_l + G,      G = (1 - a) j.
//
// Both phases are solenoidal, and so is G in a mixed cell. On the mesh it is not quite. Left to the
// pressure, that error would move liquid at the speed of the gas. So each mixed cell passes it on
// through the dry part of its faces, to neighbours that are nearer to the gas, until it is in an
// empty cell or has left by an open face. u_l is then solenoidal wherever there is liquid.
//
//     |  0  |  0  |  0  |
//     |  0  |  1  |  1  |      A mixed cell's depth is how many faces it is from the gas.
//     |  1  |  2  |full |      The deepest cells go first.
#pragma once

#include "flow/lattice/surface/liquidSurface.H"
#include "flow/slipModel.H"

namespace twoVelocity
{

class slipFlux
{
    const liquidSurface& surface_;
    const double wetExit_;
    std::vector<int> depth_;
    std::vector<double> weight_;
    std::vector<double> excess_;
    std::vector<double> exits_;

    std::vector<bool> shut_;

    int depthOf(const cutFace& f, int side) const;

public:
    slipFlux(const liquidSurface& surface, const slipModel& model)
        : surface_(surface), wetExit_(model.wetExit)
    {
    }

    //- Collective. Call when the surface has changed. Nothing passes the faces of the surface that
    //  are `shut`, which may be empty.
    void findDepths(std::vector<bool> shut = {});

    //- Collective. From j to G times the area, on the surface's faces. Sets j to zero where there
    //  is no way to the gas.
    void find(std::vector<double>& slip, std::vector<double>& flux);
};

} // namespace twoVelocity
