// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The paper's projection of the liquid's flux. It finds p such that
//
//     phi' = phi - |S| (p_N - p_P)/|d|     has no divergence in any cell that holds liquid,
//
// with p = 0 in the other cells and beyond outlets. Inflow is kept as given.
#pragma once

#include "reconstruction/interfaceState.H"

namespace twoVelocity
{

class poissonSolver
{
public:
    virtual ~poissonSolver() = default;

    //- Collective. Solves diagonal p - (sum over faces of coupling p across) = source in the owned
    //  cells. The residual need not fall by more than `reduction`. The source is replaced by p.
    virtual void solve(const std::vector<double>& diagonal, const std::vector<double>& coupling,
                       std::vector<double>& source, double reduction) = 0;
};

//- What bounds a step, and how far a flux is from solenoidal. Maxima over all ranks, in 1/s.
struct fluxExtremes
{
    //- A cell's inflow over its volume, for the flux as given and reversed. Times deltaT, this is
    //  the paper's Courant number.
    double inflow[2] = {0, 0};

    //- Among the cells that must be solenoidal.
    double divergence = 0;

    //- This rank's worst cell, or noCell if another rank has a worse one.
    int worstCell = cellGrid::noCell;

    double rate() const { return std::max(inflow[0], inflow[1]); }
    bool within(double tolerance) const { return divergence <= tolerance * rate(); }
};

//- Collective. The flux must be solenoidal in the cells that hold one of `phases`.
fluxExtremes findExtremes(const interfaceState& state, const std::vector<double>& flux,
                          phaseSet phases);

//- Collective. `direction` is the sign with which the flux will be used, which tells the outlets.
//  Goes on to round-off, or until the divergence is down to `enough`.
//  Returns the extremes of the result, and throws a failure if there is no solenoidal flux.
fluxExtremes project(const interfaceState& state, std::vector<double>& flux, phaseSet phases,
                     double direction, poissonSolver& solver, double enough = 0);

//- Collective. How far from solenoidal a flux is, and where.
std::string describeDivergence(const cellGrid& grid, const fluxExtremes& extremes);

} // namespace twoVelocity
