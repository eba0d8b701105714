// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Pressure on any mesh, by hybrid finite volumes (Eymard, Gallouet and Herbin 2010). There is a
// pressure in each cell and one on each face. With d_f = p_f - p_c - push_f on the sides of a cell,
//
//     G = sum of S_f d_f/V        is its gradient, and    R_f = d_f - G . r_f    what that misses.
//
// The cell accelerates by -K G, with K one over its density. The acceleration F_f across each side
// is minus the derivative by d_f of (V G . K G + sum of k_f R_f^2)/2. On a box that is the
// two-point difference -k_f d_f. A face's pressure makes its two cells agree on F, and a cell's
// makes the flux solenoidal.
//
// In a mixed cell r and k follow the plane (polySurface::arm).
//
// So the matrix is symmetric and positive at any angle, and needs no corrector. It is exact for a
// pressure that is linear in each cell, whatever the densities. Momentum is kept, since both cells
// feel the same p_f. hybridSolver.H solves it.
#pragma once

#include "flow/boundaryCondition.H"
#include "flow/polyhedral/polySurface.H"
#include "flow/polyhedral/pressure/hybridSolver.H"

namespace twoVelocity
{

//- What pressure and the forces do, per time: to the flux of the faces of the owned cells, to the
//  velocity of those cells, and to that of any bodies.
struct flowRates
{
    std::vector<double> faces;
    std::vector<vec3> cells;
    bodyVector bodies;
};

class hybridPressure
{
public:
    //- What acts besides the pressure: `push` on the sides of the near cells, and a dV/dt of the
    //  bodies. The first may be empty. Without the second, the bodies are held.
    struct forcing
    {
        const std::vector<double>& push;
        bodyVector ofBodies;

        double on(int side) const { return push.empty() ? 0 : push[side]; }
    };

private:
    const polySurface& surface_;
    const cellMetrics& metrics_;
    const polyGrid& grid_;
    const std::vector<boundaryCondition>& conditions_;

    coupledCells coupled_;
    hybridSolver solver_;

    enum class cellKind : std::uint8_t
    {
        twoPoint,
        skewed,
        mixed,
        withSheets
    };

    //- Per cell. The second is K.
    std::vector<cellKind> kinds_;
    std::vector<vec3> mobility_;
    coupledCell scratch_;

    //- Per side: the two-point k, with any sheet. And d, which is then turned into F.
    std::vector<double> k_;
    std::vector<double> sides_;
    hybridField residual_;
    hybridField change_;

    bool isOpen(const cellMetrics::side& s) const
    {
        return s.other < 0 && conditions_[cellGrid::boundaryCode(s.other)].open;
    }
    void setCell(int cell, const vec3& mobility, const std::vector<double>& resistance,
                 double duration);
    bool isCoupled(int cell) const { return kinds_[cell] != cellKind::twoPoint; }
    vec3 respond(int cell, double* d);
    double findResidual(const hybridField& p, const forcing& forces,
                        const std::vector<double>& flux, double duration);
    template<class Difference, class Take>
    void findFluxes(const Difference& difference, const Take& take);
    void gather(double factor);
    void store(std::vector<double>& onFaces) const;

public:
    //- Empty if there are none. Set them before the matrix.
    bodyWalls bodies;

    //- Collective, as all that follows is. Conditions are indexed as grid.boundary.
    hybridPressure(const polySurface& surface, const std::vector<boundaryCondition>& conditions);

    //- K is needed in the near cells. `resistance` is per face, or empty: that of a sheet.
    void setMatrix(const std::vector<vec3>& mobility, const std::vector<double>& resistance,
                   double duration);

    //- From each side's own outward flux to one for each face, by the F that makes them agree. Of
    //  S . u that is the nearest flux in the norm of energy, and the adjoint of -K G, so a
    //  projection can only lose energy. On boxes it is the mean by mass. A boundary face that is
    //  not open has its flux given.
    void reconcile(const std::vector<double>& own, hybridGoal enough, std::vector<double>& flux);

    //- Finds the p for which flux + duration F is solenoidal, starting from the one given. p_f
    //  stays as it is on an open face.
    solveReport project(hybridField& p, const forcing& forces, const std::vector<double>& flux,
                        double duration, hybridGoal enough, flowRates& rates);

    //- Gives the faces of these near cells the pressure that two points would.
    void relax(hybridField& p, const std::vector<double>& push,
               const std::vector<int>& cells) const;

    //- Gives the cells more pressure, and the faces what lies between them.
    void raise(hybridField& p, std::vector<double> more) const;
};

} // namespace twoVelocity
