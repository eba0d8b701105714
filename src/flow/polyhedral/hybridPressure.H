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
// feel the same p_f. Conjugate gradients solve it, with the two-point matrix as the preconditioner.
#pragma once

#include "flow/boundaryCondition.H"
#include "flow/flowSource.H"
#include "flow/polyhedral/polySurface.H"
#include "flow/polyhedral/solvers/aggregateMultigrid.H"
#include "flow/stepReport.H"

#include <map>

namespace twoVelocity
{

class hybridPressure
{
public:
    //- Per cell, and per face.
    struct field
    {
        std::vector<double> cells;
        std::vector<double> faces;
    };

    //- A solve ends when the largest divergence is down to `target`, or has fallen by `reduction`.
    struct goal
    {
        double target;
        double reduction;
        int maxIterations;

        //- If so the cells keep their pressures, and only the two sides of each face come to agree.
        bool onlyFaces = false;
    };

private:
    const polySurface& surface_;
    const cellMetrics& metrics_;
    const polyGrid& grid_;
    const std::vector<boundaryCondition>& conditions_;
    aggregateMultigrid multigrid_;

    //- Per cell K, and per side k and r.
    std::vector<vec3> mobility_;
    std::vector<double> k_;
    std::vector<vec3> arms_;

    //- By cell: the sides that have a sheet, and deltaT times its resistance over their area.
    std::map<int, std::vector<std::pair<int, double>>> sheets_;
    std::vector<std::uint8_t> isTwoPoint_;

    //- Per side: its share of the two-point k of its face, whose sum is one over `perFace_`. Both
    //  are zero on an open face.
    std::vector<double> share_;
    std::vector<double> perFace_;
    std::vector<double> coupling_;
    std::vector<std::uint8_t> isOwned_;

    //- Per side: d, and then F.
    std::vector<double> sides_;
    field residual_;
    field estimate_;
    field direction_;
    field image_;
    field change_;

    bool isOpen(const cellMetrics::side& s) const
    {
        return s.other < 0 && conditions_[cellGrid::boundaryCode(s.other)].open;
    }
    vec3 respond(int cell, double* d) const;
    vec3 respondWithSheets(int cell, double* d) const;
    template<class Difference, class Take>
    void findFluxes(const Difference& difference, const Take& take);
    void gather(field& sums) const;
    double product(const field& a, const field& b) const;
    double condense(bool onlyFaces);
    void expand(bool onlyFaces);
    solveReport solve(goal enough);
    void store(std::vector<double>& acceleration) const;

public:
    //- Collective, as all that follows is. Conditions are indexed as grid.boundary.
    hybridPressure(const polySurface& surface, const std::vector<boundaryCondition>& conditions);

    //- K is needed in the near cells. `resistance` is per face, or empty: that of a sheet.
    void setMatrix(const std::vector<vec3>& mobility, const std::vector<double>& resistance,
                   double duration);

    //- From each side's own outward flux to one for each face, by the F that makes them agree. Of
    //  S . u that is the nearest flux in the norm of energy, and the adjoint of -K G, so a
    //  projection can only lose energy. On boxes it is the mean by mass. A boundary face that is
    //  not open has its flux given.
    void reconcile(const std::vector<double>& own, goal enough, std::vector<double>& flux);

    //- Finds the p for which flux + duration F is solenoidal, starting from the one given. `push`
    //  is per side of the near cells, and p_f stays as it is on an open face. Sets F on the faces
    //  of the owned cells, and -K G in those cells.
    solveReport project(field& p, const std::vector<double>& push, const std::vector<double>& flux,
                        double duration, goal enough, std::vector<double>& onFaces,
                        std::vector<vec3>& inCells);

    //- Gives the cells more pressure, and the faces what lies between them.
    void raise(field& p, std::vector<double> more) const;

    field zeroField() const
    {
        return {std::vector<double>(grid_.nCells()), std::vector<double>(grid_.nFaces())};
    }
};

} // namespace twoVelocity
