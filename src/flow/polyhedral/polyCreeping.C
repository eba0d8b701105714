// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The part of polyFlow for a creeping flow, where viscosity outweighs inertia.
//
// What a projection adds has felt no viscosity, and there that would be all of the velocity. So the
// two take turns. A projection then finds little of the pressure: the rotational form of Timmermans
// et al. (1996) adds -mu div(phi), and Anderson's mixing finds the slow modes.
//
// The faces' pressures, and what the cells do not show of the acceleration, come from a second
// matrix. In it each cell is as much heavier as viscosity slows its shortest mode.

#include "flow/polyhedral/polyFlow.H"

#include "flow/andersonMixing.H"

namespace twoVelocity
{

namespace
{

//- The turns end when the two velocities agree to this fraction, or after so many.
constexpr double agreement = 0.03;
constexpr int mostTurns = 20;

//- By this much a solve that only prepares a turn reduces its residual.
constexpr double rough = 1e-3;

} // namespace

//- Sets the second matrix. The jumps of pressure have moved with the interface, and the pressure
//  takes that up, so that its acceleration keeps the divergence that it had.
solveReport polyFlow::prepareTurns(double duration)
{
    if (!damped_)
        damped_ = std::make_unique<hybridPressure>(surface_, conditions_);
    vectors mobility = mobility_;
    for (const int c : metrics_.near)
        mobility[c] = (1 / (1 + viscosity_->damping[c])) * mobility[c];
    damped_->bodies = bodies_.dampedWalls();
    damped_->setMatrix(mobility, forces_.sheetResistance, duration);

    std::vector<double> before(grid_.nFaces());
    for (int f = 0; f < grid_.nFaces(); ++f)
    {
        before[f] = -duration * rates_.faces[f];
        flux_[f] += before[f];
    }
    forces_.addSheets(flux_);
    return damped_->project(pressure_, {forces_.push, bodies_.damped(bodiesRate_)}, before,
                            duration, {rough * rate_, 1e-10, controls_.pressureIterations}, rates_);
}

stepReport polyFlow::takeTurns(const vectors& start, double duration)
{
    stepReport report;
    report.pressure = prepareTurns(duration);
    andersonMixing mixing;
    vectors viscous = u_;
    std::vector<double> viscousPressure(grid_.nCells());
    for (int turn = 1;; ++turn)
    {
        vectors shown = rates_.cells;
        for (const int c : grid_.owned)
            rates_.cells[c] = (1 + viscosity_->damping[c]) * shown[c];
        const bodyVector ofBodies =
            bodies_.empty() ? bodyVector()
                            : plus(bodiesRate_, 1, bodies_.walls().rateFor(pressure_.faces));
        report.viscous += applyViscosity(start, ofBodies, duration, viscous);
        u_ = viscous;
        bodies_.velocity = plus(bodies_.velocity, -duration, rates_.bodies);
        grid_.cellHalo.sync(shown);
        for (vec3& each : shown)
            each = duration * each;
        interpolate(*damped_, u_, shown);
        for (int f = 0; f < grid_.nFaces(); ++f)
            flux_[f] += duration * rates_.faces[f];
        bodies_.velocity = plus(bodies_.velocity, duration, rates_.bodies);

        for (const int c : grid_.owned)
        {
            viscousPressure[c] = 0;
            for (const cellSide side : grid_.sides[c])
                viscousPressure[c] -= viscosity_->viscosity[c] * side.outward() *
                                      flux_[side.face()] / grid_.volume[c];
        }
        report.pressure += removeDivergence(duration, true);
        damped_->raise(pressure_, viscousPressure);

        polyViscousStep::mismatch left = viscosity_->compare(u_, viscous);
        const bool isLast = left.fraction <= agreement || turn == mostTurns;
        if (!isLast)
        {
            std::vector<double> both = pressure_.cells;
            both.insert(both.end(), pressure_.faces.begin(), pressure_.faces.end());
            both = mixing.next(std::move(both), std::move(left.byCell));
            pressure_ = {{both.begin(), both.begin() + grid_.nCells()},
                         {both.begin() + grid_.nCells(), both.end()}};
        }
        damped_->project(pressure_, {forces_.push, bodies_.damped(bodiesRate_)}, flux_, duration,
                         {0.1 * rough * rate_, 0.01, controls_.pressureIterations, true}, rates_);
        if (isLast)
            return report;
    }
}

} // namespace twoVelocity
