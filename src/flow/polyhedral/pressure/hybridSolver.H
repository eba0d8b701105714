// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Conjugate gradients for the system of hybridPressure.H.
//
// A face between two cells that are not coupled has a two-point equation, and is eliminated. So a
// snapped or refined mesh has few more unknowns than cells. The preconditioner eliminates the other
// faces as if they were such too, and gives the cells a cycle of multigrid.
#pragma once

#include "flow/polyhedral/pressure/bodyWalls.H"
#include "flow/polyhedral/pressure/coupledCells.H"
#include "flow/aggregateMultigrid.H"
#include "flow/stepReport.H"
#include "grid/polyhedral/cellMetrics.H"

namespace twoVelocity
{

//- Per cell, and per face.
struct hybridField
{
    std::vector<double> cells;
    std::vector<double> faces;

    static hybridField zero(const cellGrid& grid)
    {
        return {std::vector<double>(grid.nCells()), std::vector<double>(grid.nFaces())};
    }
};

//- A solve ends when the largest divergence is down to `target`, or has fallen by `reduction`.
struct hybridGoal
{
    double target;
    double reduction;
    int maxIterations;

    //- If so the cells keep their pressures, and only the two sides of each face come to agree.
    bool onlyFaces = false;
};

//- A face of an owned cell. On a boundary its second cell is the first again, with no k or share.
struct hybridFace
{
    int face;
    int cell[2];

    //- Each side's share of the sum of their two-point k, and one over that sum. All three are zero
    //  on an open face.
    double share[2];
    double perSum;
};

class hybridSolver
{
    struct link
    {
        int cell[2];
        double k;
    };

    //- A kept face's side in a cell that is not coupled.
    struct halfLink
    {
        int cell;
        int face;
        double k;
    };

    //- Only the preconditioner uses these numbers. `second` is the share of that side, and `scale`
    //  turns the residual into a divergence.
    struct keptFace
    {
        int face;
        int cell[2];
        float second;
        float perSum;
        float scale;
        float owned;
    };

    const polyGrid& grid_;
    const coupledCells& coupled_;
    aggregateMultigrid multigrid_;

    std::vector<hybridFace> eliminated_;
    std::vector<link> links_;
    std::vector<halfLink> halves_;
    std::vector<keptFace> kept_;
    std::vector<double> anchor_;
    std::vector<double> coupling_;
    std::vector<double> perVolume_;

    //- Per cell: the residual with its share of the kept faces', and the two-point answer to that.
    std::vector<double> source_;
    std::vector<double> estimate_;
    hybridField direction_;
    hybridField image_;

    template<bool onlyFaces>
    double advance(double length, hybridField& residual, hybridField& change, double& ofFaces);
    double precondition();
    template<bool onlyFaces>
    void turn(double kept, const hybridField& residual);
    double findScale() const;
    double multiply(const bodyWalls* bodies, double scale, bool onlyFaces);

public:
    //- Collective, as all that follows is.
    hybridSolver(const cellMetrics& metrics, const coupledCells& coupled);

    //- A matrix is clear(), each face, and complete(). `k` is each side's two-point one, and a side
    //  `isCoupled` if its cell is.
    void clear();
    void addFace(const hybridFace& face, const double (&k)[2], const bool (&isCoupled)[2],
                 bool isKept);
    void complete();

    //- Adds to each face what lies between these values of its cells.
    void interpolate(const std::vector<double>& inCells, std::vector<double>& onFaces) const;

    struct outcome
    {
        solveReport report;

        //- The largest divergence at the start.
        double first;
    };

    //- From the residual, which is used up, to the change that removes it. The bodies may be null.
    outcome solve(hybridField& residual, hybridGoal enough, const bodyWalls* bodies,
                  hybridField& change);
};

} // namespace twoVelocity
