// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Gravity and surface tension, as jumps of p_rgh across the faces of the interface. From the cell
// below a face to the one above,
//
//     jump = (sigma kappa - (rho_l - rho_g) (g . x - ghRef)) [alpha],
//
// where x is the centroid of the interface. A level surface, or one of constant curvature, makes
// the jumps those of a pressure, which the projection takes up exactly. In a turning frame the
// centrifugal potential |omega x x|^2/2 is added to g . x, and shares that balance.
#pragma once

#include "flow/lattice/surface/netTension.H"

namespace twoVelocity
{

class surfaceForces
{
    const liquidSurface& surface_;
    const latticeGrid& grid_;
    const fluidProperties& fluids_;
    surfaceCurvature curvature_;
    netTension tension_;

    //- Per piece: how far gravity acts at its centroid, and not at the faces.
    std::vector<double> resolved_;
    std::vector<double> jumps_;
    std::vector<double> openPressures_;

    double findResolved(int place) const;
    vec3 toFace(const cutFace& f) const;
    double weightPerAlpha(const cutFace& f) const;
    double findOpenPressure(int index) const;

public:
    surfaceForces(const liquidSurface& surface, const fluidProperties& fluids)
        : surface_(surface), grid_(surface.grid), fluids_(fluids), curvature_(surface),
          tension_(curvature_)
    {
    }

    //- Collective.
    void update();

    //- Up to date only where there is surface tension.
    const surfaceCurvature& curvature() const { return curvature_; }

    //- In the order of the surface's faces.
    const std::vector<double>& jumps() const { return jumps_; }

    //- In the order of the mixture's open faces: p_rgh there, less the jump from the cell.
    const std::vector<double>& openPressures() const { return openPressures_; }

    //- g . x has no meaning along a periodic axis, so that part of g is a plain acceleration.
    double bodyAcceleration(int axis) const
    {
        return grid_.isPeriodic(axis) ? fluids_.gravity[axis] : 0;
    }

    //- g . x - ghRef without its periodic part: at a position, and at an offset from a cell's
    //  centre.
    double potential(const vec3& x) const;
    double potential(int cell, const vec3& offset = {}) const
    {
        return potential(grid_.position(cell) + offset);
    }
};

} // namespace twoVelocity
