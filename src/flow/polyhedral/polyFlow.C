// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/polyhedral/polyFlow.H"

#include <utility>

namespace twoVelocity
{

namespace
{

//- The divergence that a projection may leave, as a fraction of the largest inflow per volume.
//  Bounds and volume do not depend on it. A flow at rest has no such scale, and no solve reduces
//  its residual by more than the second.
constexpr double finalDivergence = 1e-6;
constexpr double mostReduction = 1e-13;

} // namespace

polyFlow::polyFlow(transport& engine, const fluidProperties& fluids,
                   std::vector<boundaryCondition> conditions, const flowControls& controls,
                   sourceList sources)
    : transport_(engine), u_(engine.cellVelocity()->velocity),
      metrics_(engine.cellVelocity()->metrics), grid_(metrics_.grid), fluids_(fluids),
      controls_(controls), conditions_(std::move(conditions)),
      surface_(engine.state(), engine.settings(), metrics_),
      forces_(surface_, fluids, conditions_, std::move(sources)),
      projection_(surface_, conditions_), pressure_(projection_.zeroField()),
      mobility_(grid_.nCells()), mixing_(grid_.nCells()), cellRate_(grid_.nCells()),
      flux_(grid_.nFaces()), fluxRate_(flux_), acceleration_(flux_)
{
    grid_.boundaryHalo.sync(conditions_);
    findRegions();
    followChanges();
}

void polyFlow::moveFluids(double deltaT, crossedVolumes* crossed)
{
    transport_.advance(deltaT, crossed);
    followChanges();
}

stepReport polyFlow::accelerate(double duration)
{
    const vectors start = findForces(duration);
    prepareViscosity(duration);
    stepReport report = viscosity_ && viscosity_->creeps() ? takeTurns(start, duration)
                                                           : takeOnePass(start, duration);
    report.repairRate = giveFlux();
    return report;
}

//- Viscosity acts on what the last step's acceleration would give. That is then taken off again,
//  and the projection finds the new one.
stepReport polyFlow::takeOnePass(const vectors& start, double duration)
{
    stepReport report;
    vectors viscous = u_;
    report.viscous = applyViscosity(start, duration, viscous);
    for (const int c : grid_.owned)
        u_[c] = viscous[c] - duration * cellRate_[c];
    if (viscosity_ && viscosity_->isImplicit())
        findViscousFlux(viscous, duration);
    else
        interpolate(projection_, u_);

    forces_.addSheets(flux_);
    report.pressure = projection_.project(pressure_, forces_.push, flux_, duration, finalGoal(),
                                          fluxRate_, cellRate_);
    add(duration, fluxRate_, cellRate_);
    return report;
}

hybridPressure::goal polyFlow::finalGoal() const
{
    return {finalDivergence * rate_, mostReduction, controls_.pressureIterations};
}

void polyFlow::add(double duration, const std::vector<double>& onFaces, const vectors& inCells)
{
    for (int f = 0; f < grid_.nFaces(); ++f)
        flux_[f] += duration * onFaces[f];
    for (const int c : grid_.owned)
        u_[c] += duration * inCells[c];
}

//- Also sets the cells' acceleration from the faces' last. Returns the velocity that they would
//  have with no pressure, push or viscosity.
polyFlow::vectors polyFlow::findForces(double duration)
{
    // With the velocity of the start, a Coriolis force would feed every eddy.
    vectors u = u_;
    for (const int c : grid_.owned)
    {
        cellRate_[c] = {};
        for (int s = metrics_.firstSide(c); s < metrics_.endSide(c); ++s)
            cellRate_[c] +=
                (metrics_.outward(s) * fluxRate_[metrics_.sides[s].face] / grid_.volume[c]) *
                surface_.arm(c, s);
        u[c] =
            0.5 * (u_[c] + times(forces_.retained(c, duration), u_[c]) + duration * cellRate_[c]);
        u[c][2] += 0.5 * duration * forces_.swirlIn(c, u_[c])[2];
    }
    grid_.cellHalo.sync(u);
    findSources(u, duration);
    grid_.cellHalo.sync(u_);
    forces_.update(u, u_, pressure_.faces);
    for (const int c : grid_.owned)
    {
        const double aboutAxis = forces_.retained(c, duration)[2] *
                                 (u_[c][2] + duration * forces_.accelerationIn(c, u[c])[2]);
        u[c] = {{u_[c][0], u_[c][1], metrics_.isWedge() ? aboutAxis : u_[c][2]}};
    }
    return u;
}

void polyFlow::findSources(const vectors& velocity, double duration)
{
    forces_.findSources(velocity);
    for (const int c : metrics_.near)
        mobility_[c] = (1 / surface_.density[c]) * forces_.retained(c, duration);
    projection_.setMatrix(mobility_, forces_.sheetResistance, duration);
}

void polyFlow::prepareViscosity(double duration)
{
    if (!fluids_.isInviscid() && !viscosity_)
        viscosity_ = std::make_unique<polyViscousStep>(surface_, fluids_, conditions_,
                                                       controls_.viscousIterations);
    if (viscosity_)
        viscosity_->prepare(mobility_, duration);
    for (const int c : grid_.owned)
        mixing_[c] = duration * inflowRate(c) + (viscosity_ ? viscosity_->damping[c] : 0);
    grid_.cellHalo.sync(mixing_);
}

//- `viscous` comes in as a guess.
solveReport polyFlow::applyViscosity(const vectors& start, double duration, vectors& viscous)
{
    vectors inviscid(grid_.nCells());
    for (const int c : grid_.owned)
        inviscid[c] = start[c] + duration * cellRate_[c];
    if (viscosity_)
        return viscosity_->apply(inviscid, viscous);
    viscous = std::move(inviscid);
    return {};
}

//- By a change of pressure alone. Within a step that is added to the pressure.
solveReport polyFlow::removeDivergence(double duration, bool inStep)
{
    hybridPressure::field change = projection_.zeroField();
    std::vector<double> onFaces(grid_.nFaces());
    vectors inCells(grid_.nCells());
    const solveReport report =
        projection_.project(change, std::vector<double>(metrics_.sides.size(), 0), flux_, duration,
                            finalGoal(), onFaces, inCells);
    add(duration, onFaces, inCells);
    for (int c = 0; c < grid_.nCells() && inStep; ++c)
        pressure_.cells[c] += change.cells[c];
    for (int f = 0; f < grid_.nFaces() && inStep; ++f)
        pressure_.faces[f] += change.faces[f];
    return report;
}

//- Hands phi to the transport. Returns the spanning tree's largest repair.
double polyFlow::giveFlux()
{
    grid_.faceHalo.sync(flux_);
    const double repair = tree_->removeDivergence(flux_);
    transport_.flux().set(flux_);
    rate_ = transport_.flux().inflowRate(1);
    for (int f = 0; f < grid_.nFaces(); ++f)
        acceleration_[f] = fluxRate_[f] / (length(grid_.faces[f].area) + 1e-300);
    return repair;
}

void polyFlow::findRegions()
{
    std::vector<int> open;
    for (const cellMetrics::faceSide& face : metrics_.boundaryFaces)
        if (const cellMetrics::side& side = metrics_.sides[face.side];
            isFree(side) && side.conductance > 0)
            open.push_back(cellGrid::boundaryCode(side.other));
    tree_ = std::make_unique<spanningTree>(grid_, open);
}

void polyFlow::setConditions(const std::vector<boundaryCondition>& conditions)
{
    bool opened = false;
    for (std::size_t i = 0; i < conditions.size(); ++i)
        opened |=
            grid_.layer[grid_.boundary[i].cell] == 0 && conditions[i].open != conditions_[i].open;
    conditions_ = conditions;
    grid_.boundaryHalo.sync(conditions_);
    if (ranks::any(opened))
        findRegions();
}

void polyFlow::followChanges()
{
    transport_.reconstructed();
    surface_.update(transport_.band());
}

void polyFlow::setFlux(std::vector<double> flux)
{
    flux_ = std::move(flux);
    hasGivenFlux_ = true;
}

stepReport polyFlow::projectVelocity(double duration)
{
    findSources(u_, duration);
    if (std::exchange(hasGivenFlux_, false))
        applyBoundaryConditions();
    else
        interpolate(projection_, u_);
    double mine = 0;
    for (const int c : grid_.owned)
        mine = std::max(mine, inflowRate(c));
    rate_ = ranks::maximum(mine);

    stepReport report;
    report.pressure = removeDivergence(1, false);
    report.repairRate = giveFlux();
    return report;
}

void polyFlow::setPressure(std::vector<double> p_rgh, std::vector<double> acceleration)
{
    findSources(u_, 0);
    projection_.raise(pressure_, std::move(p_rgh));
    for (int f = 0; f < grid_.nFaces(); ++f)
        fluxRate_[f] = acceleration[f] * length(grid_.faces[f].area);
}

solveReport polyFlow::findInitialPressure(double duration)
{
    const std::vector<double> atRest(grid_.nFaces(), 0);
    findSources(u_, duration);
    forces_.update(u_, u_, pressure_.faces);

    // A second solve removes what round-off leaves of the first.
    solveReport report;
    for (int pass = 0; pass < 2; ++pass)
        report +=
            projection_.project(pressure_, forces_.push, atRest, duration,
                                {0, 1e-8, controls_.pressureIterations}, fluxRate_, cellRate_);
    return report;
}

} // namespace twoVelocity
