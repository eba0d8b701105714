// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The jump of pressure by surface tension, over sigma, across each face of the interface:
//
//     kappa_P (a - alpha_P) + kappa_N (alpha_N - a),
//
// with P and N the cells below and above, and a the face's wet share. Liquid crosses the face by
// that share, so the force does the work by which the surface's energy falls.
//
// The tension on a closed surface has no resultant and no torque. The errors of a curvature have
// both, and the more so the further they have moved a drop: it would drive itself, and a viscous
// one would spin. So each closed surface gets
//
//     kappa - lambda . n  for kappa,      and the traction  -(v + omega x r) |[alpha]|,
//
// with the lambda, v and omega that leave neither. v is all but zero where the surface is round.
#pragma once

#include "flow/lattice/surface/surfaceCurvature.H"

namespace twoVelocity
{

class connectedPieces;

class netTension
{
    struct resultant;

    const surfaceCurvature& curvature_;
    const liquidSurface& surface_;
    const latticeGrid& grid_;
    std::vector<double> jumps_;

    template<class ValueOf>
    double jumpOf(const cutFace& f, const ValueOf& valueOf) const;
    std::vector<resultant> findResultants(const connectedPieces& connected) const;
    void removeResultants(const connectedPieces& connected, const std::vector<resultant>& sums);
    void removeTorques(const connectedPieces& connected, const std::vector<resultant>& sums);

public:
    explicit netTension(const surfaceCurvature& curvature)
        : curvature_(curvature), surface_(curvature.surface()), grid_(surface_.grid)
    {
    }

    //- Collective.
    void update();

    //- In the order of the surface's faces.
    const std::vector<double>& jumps() const { return jumps_; }
};

} // namespace twoVelocity
