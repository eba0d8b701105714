// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The forces in each cell of a polyhedral grid, as the rise of p_rgh that would balance them
// between its centre and each of its sides:
//
//     push = sigma kappa (b - alpha) - (rho_l - rho_g) (g . x - ghRef) (a - alpha) + rho s . r.
//
// Here a is the face's wet share, b its fraction of liquid, x the centroid of the cell's piece, and
// s the acceleration by the sources. A level surface, or one of constant curvature, makes the jumps
// those of a pressure, which the projection takes up exactly. Liquid crosses a face by the share a,
// so gravity's work is what the potential energy loses. With a for b, a drop's slivers would ring.
#pragma once

#include "flow/flowSource.H"
#include "flow/fluidProperties.H"
#include "flow/polyhedral/polyCurvature.H"

namespace twoVelocity
{

class polyForces
{
    const polySurface& surface_;
    const cellMetrics& metrics_;
    const polyGrid& grid_;
    const fluidProperties& fluids_;
    const std::vector<boundaryCondition>& conditions_;
    const sourceList sources_;
    polyCurvature curvature_;

    //- Per cell, or empty: s and the drag.
    std::vector<cellForce> inCells_;

    //- The rows of the projection onto the directions of the cyclic patches.
    vec3 ontoPeriods_[3];

    vec3 periodicGravity() const { return frameRotation::times(ontoPeriods_, fluids_.gravity); }
    double weightPerAlpha(int cell, int side) const;
    void findSheets(const sourceList& active);

public:
    //- Per side of the near cells.
    std::vector<double> push;

    //- Per face, or empty: see faceForce, and flowSource::giveFrameFlux().
    std::vector<double> sheetJump;
    std::vector<double> sheetResistance;
    std::vector<double> frameFlux;

    polyForces(const polySurface& surface, const fluidProperties& fluids,
               const std::vector<boundaryCondition>& conditions, sourceList sources);

    //- The part of a vector along the directions of the cyclic patches.
    vec3 periodicPart(const vec3& v) const;

    //- Collective. Asks the sources, for these velocities in the owned cells.
    void findSources(const std::vector<vec3>& velocity);

    //- Collective. After that: finds `push`, and sets the pressure of the open faces. The
    //  drag on the second velocity is among the forces, and the projection adds that on its change.
    void update(const std::vector<vec3>& velocity, const std::vector<vec3>& dragged,
                std::vector<double>& facePressure);

    //- The jump of p_rgh into the liquid, at the interface in a cell or else at its centre.
    double jumpIn(int cell) const;

    //- Collective. Adds the sheets to `push`, for the flux that there is before the projection.
    void addSheets(std::vector<double>& flux);

    //- What the drag leaves of each component of a velocity.
    vec3 retained(int cell, double duration) const
    {
        const vec3 drag = inCells_.empty() ? vec3{} : duration * inCells_[cell].drag;
        return {{1 / (1 + drag[0]), 1 / (1 + drag[1]), 1 / (1 + drag[2])}};
    }

    //- g . x - ghRef, and the centrifugal potential of a frame that turns. The first has no meaning
    //  along a period, so that part of g is among the sources.
    double potential(const vec3& x) const
    {
        const double ofGravity = dot(fluids_.gravity - periodicGravity(), x) - fluids_.ghRef;
        return fluids_.frame.turns ? ofGravity + fluids_.frame.potential(x) : ofGravity;
    }

    //- p less p_rgh, as a mean over a side.
    double weightOn(int cell, int side) const;

    //- s, as of the last findSources(). On a wedge no push holds its azimuthal part.
    vec3 accelerationIn(int cell, const vec3& u) const
    {
        return inCells_.empty() ? swirlIn(cell, u) : swirlIn(cell, u) + inCells_[cell].acceleration;
    }

    //- This rank's fastest turn of a zone, in radians a second.
    double turnRate() const;

    //- On a wedge: the centrifugal and Coriolis accelerations of the swirl.
    vec3 swirlIn(int cell, const vec3& u) const
    {
        return metrics_.isWedge() ? (u[2] / metrics_.radius(cell)) * vec3{{0, u[2], -u[1]}}
                                  : vec3{};
    }
};

} // namespace twoVelocity
