// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The paper's projection of the liquid's flux. It finds p such that
//
//     phi' = phi - |S| (p_N - p_P)/|d|     has no divergence in any cell that holds liquid,
//
// with p = 0 in the other cells and beyond outlets. Inflow is kept as given.
#pragma once

#include "projection/fluxExtremes.H"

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

//- |S|/|d| of each face, found when it is first needed.
class faceConductances
{
    const cellGrid& grid_;
    std::vector<double> values_;
    int shapeVersion_ = 0;

public:
    explicit faceConductances(const cellGrid& grid) : grid_(grid) {}

    double of(int face);
};

//- Collective. `direction` is the sign with which the flux will be used, which tells the outlets.
//  Goes on to round-off, or until the divergence is down to `enough`.
//  Returns the extremes of the result, and throws a failure if there is no solenoidal flux.
fluxExtremes project(const interfaceState& state, std::vector<double>& flux, phaseSet phases,
                     double direction, poissonSolver& solver, faceConductances& conductances,
                     double enough = 0);

} // namespace twoVelocity
