// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Pressure, and the projection of the mean velocity u. With the slip j held fixed, it makes
//
//     q = u_l + G = u + (G - c j)
//
// solenoidal by u' = u - deltaT grad(dp)/m. Pressure acts on the mean velocity alone, so the matrix
// is the ordinary symmetric one, and momentum is kept whatever j is. Where a source has a drag D,
// m is 1 + deltaT D times as large.
#pragma once

#include "flow/lattice/faceSources.H"
#include "flow/lattice/pressure/multigrid.H"
#include "flow/lattice/surfaceForces.H"

namespace twoVelocity
{

class pressureProjection
{
    const liquidSurface& surface_;
    const faceMixture& mixture_;
    const latticeGrid& grid_;
    const faceSources& sources_;
    multigrid solver_;

    //- Per cell: the source of a solve, and then its result.
    std::vector<double> change_;

    //- One over the least width of any cell, and the divergence that is round-off in the present u.
    //  No solve aims below that, since in a closed region no pressure removes it.
    double perWidth_ = 0;
    double roundOff_ = 0;

    //- Per cell, or empty: what addViscousPressure() is to add.
    std::vector<double> viscousPressure_;

    //- Per face, or empty where there is no drag: see mobility().
    std::vector<double> draggedMobility_;

    //- Per face: the change of velocity per impulse of pressure.
    const std::vector<double>& mobility() const
    {
        return draggedMobility_.empty() ? mixture_.inverseMass : draggedMobility_;
    }

    void findSource(const std::vector<double>& u, const std::vector<double>& bySlip);

public:
    //- p_rgh per cell, and per face the acceleration by it and by the forces, without the drag.
    std::vector<double> pressure;
    std::vector<double> acceleration;

    //- Collective, as all that follows is. Velocities are taken and left on the owned cells' faces.
    pressureProjection(const liquidSurface& surface, const faceSources& sources);

    //- Call when the masses or the drag have changed.
    void setMatrix(double duration);

    //- Finds the acceleration by the forces and the pressure as it stands, and adds the sources'.
    void findAcceleration(const surfaceForces& forces);
    void addSources();

    //- Lets that and the drag act on u.
    void accelerate(std::vector<double>& u, double duration);

    //- Adds the change of pressure to `pressure` and `acceleration`, unless `duration` is zero.
    //  `bySlip` is G - c j times the area, on the surface's faces, or empty.
    solveReport project(std::vector<double>& u, const std::vector<double>& bySlip, double duration,
                        multigrid::goal enough);

    //- Where viscosity outweighs inertia, dp alone takes many steps to find the pressure. The
    //  rotational form of Timmermans et al. (1996) adds -mu div(v), with v the velocity for which
    //  the viscous step has solved. It is found after that step, and added after the projections.
    void findViscousPressure(const std::vector<double>& u, const std::vector<double>& bySlip,
                             const std::vector<double>& mu, double duration);
    void addViscousPressure();

    //- q times the area.
    void findFlux(const std::vector<double>& u, const std::vector<double>& bySlip,
                  std::vector<double>& flux) const;
};

} // namespace twoVelocity
