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

//- Where alpha has changed by less, the faces' last pressures are the better start.
constexpr double leastChange = 1e-3;

} // namespace

polyFlow::polyFlow(transport& engine, const fluidProperties& fluids,
                   std::vector<boundaryCondition> conditions, const flowControls& controls,
                   sourceList sources)
    : transport_(engine), u_(engine.cellVelocity()->velocity),
      metrics_(engine.cellVelocity()->metrics), grid_(metrics_.grid), fluids_(fluids),
      controls_(controls), conditions_(std::move(conditions)),
      surface_(engine.state(), engine.settings(), metrics_),
      forces_(surface_, fluids, conditions_, std::move(sources)),
      projection_(surface_, conditions_), pressure_(hybridField::zero(grid_)),
      bodies_(metrics_, conditions_), mobility_(grid_.nCells()),
      mixing_(grid_.nCells()), rates_{std::vector<double>(grid_.nFaces()),
                                      vectors(grid_.nCells()),
                                      {}},
      flux_(grid_.nFaces()), acceleration_(flux_)
{
    grid_.boundaryHalo.sync(conditions_);
    findRegions();
    followChanges();
}

void polyFlow::moveFluids(double deltaT, crossedVolumes* crossed)
{
    unmoved_ = u_;
    transport_.advance(deltaT, crossed);
    followChanges();
}

stepReport polyFlow::accelerate(double duration)
{
    vectors before = u_;
    const vectors start = findForces(duration);
    prepareViscosity(duration);
    stepReport report = viscosity_ && viscosity_->creeps() ? takeTurns(start, duration)
                                                           : takeOnePass(start, duration);
    report.repairRate = giveFlux();
    carryKick(std::move(before), duration);
    return report;
}

//- Viscosity acts on what the last step's acceleration would give. That is then taken off again,
//  and the projection finds the new one.
stepReport polyFlow::takeOnePass(const vectors& start, double duration)
{
    stepReport report;
    vectors viscous = u_;
    report.viscous = applyViscosity(start, rates_.bodies, duration, viscous);
    for (const int c : grid_.owned)
        u_[c] = viscous[c] - duration * rates_.cells[c];
    const bool isImplicit = viscosity_ && viscosity_->isImplicit();
    if (isImplicit)
        findViscousFlux(viscous, duration);
    bodies_.velocity = plus(bodies_.velocity, -duration, rates_.bodies);
    if (!isImplicit)
        interpolate(projection_, u_);

    forces_.addSheets(flux_);
    report.pressure =
        projection_.project(pressure_, allForces(), flux_, duration, finalGoal(), rates_);
    add(duration, rates_);
    return report;
}

hybridGoal polyFlow::finalGoal() const
{
    return {finalDivergence * rate_, mostReduction, controls_.pressureIterations};
}

void polyFlow::add(double duration, const flowRates& rates)
{
    for (int f = 0; f < grid_.nFaces(); ++f)
        flux_[f] += duration * rates.faces[f];
    for (const int c : grid_.owned)
        u_[c] += duration * rates.cells[c];
    bodies_.velocity = plus(bodies_.velocity, duration, rates.bodies);
}

//- A cell's p_rgh is that of its gas, and alpha times the jump. Moving the jumps with the interface
//  gives the solver a start that is better by orders of magnitude.
void polyFlow::followJumps()
{
    const bool isFirst = solvedFor_.empty();
    solvedFor_.resize(grid_.nCells());
    std::vector<int> changed;
    for (const int c : metrics_.near)
    {
        auto& [liquid, jump] = solvedFor_[c];
        if (liquid == surface_.liquid[c] && surface_.place(c) < 0)
            continue;
        if (surface_.isMixed(c) || liquid == 0 || liquid == 1)
            jump = forces_.jumpIn(c);
        pressure_.cells[c] += isFirst ? 0 : jump * (surface_.liquid[c] - liquid);
        if (std::abs(surface_.liquid[c] - liquid) > leastChange && !isFirst)
            changed.push_back(c);
        liquid = surface_.liquid[c];
    }
    projection_.relax(pressure_, forces_.push, changed);
}

void polyFlow::findPush(const vectors& velocity)
{
    forces_.update(velocity, u_, pressure_.faces);
    followJumps();
    if (!bodies_.empty())
        bodiesRate_ = bodies_.rateByWeight(forces_);
}

//- On a wedge: the azimuthal velocity once the forces at this velocity have acted.
double polyFlow::swirlAfter(int cell, const vec3& velocity, double duration) const
{
    return forces_.retained(cell, duration)[2] *
           (u_[cell][2] + duration * forces_.accelerationIn(cell, velocity)[2]);
}

//- Also sets the cells' acceleration from the faces' last. Returns the velocity that they would
//  have with no pressure, push or viscosity.
polyFlow::vectors polyFlow::findForces(double duration)
{
    // With the velocity of the start, a Coriolis force would feed every eddy.
    vectors u = u_;
    for (const int c : grid_.owned)
    {
        rates_.cells[c] = {};
        for (int s = metrics_.firstSide(c); s < metrics_.endSide(c); ++s)
            rates_.cells[c] +=
                (metrics_.outward(s) * rates_.faces[metrics_.sides[s].face] / grid_.volume[c]) *
                surface_.arm(c, s);
        u[c] += (0.5 * duration) * rates_.cells[c];
        if (metrics_.isWedge())
            u[c][2] = 0.5 * (u_[c][2] + swirlAfter(c, u_[c], duration));
    }
    grid_.cellHalo.sync(u);
    findSources(u, duration);
    grid_.cellHalo.sync(u_);
    findPush(u);
    for (const int c : grid_.owned)
        u[c] = {
            {u_[c][0], u_[c][1], metrics_.isWedge() ? swirlAfter(c, u[c], duration) : u_[c][2]}};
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
    if (viscosity_ && !bodies_.empty())
        bodies_.prepareViscosity(viscosity_->stress(), duration);
    for (const int c : grid_.owned)
        mixing_[c] = duration * inflowRate(c, flux()) + (viscosity_ ? viscosity_->damping[c] : 0);
    grid_.cellHalo.sync(mixing_);
}

//- `viscous` comes in as a guess. The bodies are left with their own viscous velocity.
solveReport polyFlow::applyViscosity(const vectors& start, const bodyVector& ofBodies,
                                     double duration, vectors& viscous)
{
    vectors inviscid(grid_.nCells());
    for (const int c : grid_.owned)
        inviscid[c] = start[c] + duration * rates_.cells[c];
    if (!viscosity_)
    {
        viscous = std::move(inviscid);
        bodies_.velocity = plus(bodies_.velocity, duration, ofBodies);
        return {};
    }
    if (bodies_.empty())
        return viscosity_->apply(inviscid, viscous);

    solveReport report;
    const vectors guess = viscous;
    bodies_.applyViscosity(ofBodies, duration, viscosity_->isImplicit(),
                           [&]() -> const polyStress&
                           {
                               if (!viscosity_->isImplicit())
                                   viscous = guess;
                               report += viscosity_->apply(inviscid, viscous);
                               return viscosity_->stressAt(viscous);
                           });
    return report;
}

//- By a change of pressure alone. Within a step that is added to the pressure.
solveReport polyFlow::removeDivergence(double duration, bool inStep)
{
    hybridField change = hybridField::zero(grid_);
    flowRates rates;
    const solveReport report = projection_.project(
        change, {{}, bodyVector(bodies_.velocity.size())}, flux_, duration, finalGoal(), rates);
    add(duration, rates);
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
    transport_.flux().set(relativeTo(flux_));
    if (!swept_.empty() && !hasFollowed_)
        relative_ = transport_.flux().of(0);
    rate_ = swept_.empty() ? transport_.flux().inflowRate(1) : largestInflow(flux_);
    for (int f = 0; f < grid_.nFaces(); ++f)
        acceleration_[f] = rates_.faces[f] / (length(grid_.faces[f].area) + 1e-300);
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

void polyFlow::setBodies(bodyDynamics dynamics)
{
    bodies_.set(std::move(dynamics));
    projection_.bodies = bodies_.walls();
    rates_.bodies.resize(bodies_.velocity.size());
}

void polyFlow::enterFrame(const frameVelocity& frame)
{
    for (const int c : grid_.owned)
        u_[c] = u_[c] - frame.at(grid_.middleOf(c));
    for (const auto* faces : {&metrics_.innerFaces, &metrics_.boundaryFaces})
        for (const cellMetrics::faceSide& face : *faces)
        {
            const cellMetrics::side& side = metrics_.sides[face.side];
            flux_[side.face] -=
                face.outward * dot(side.area, frame.at(grid_.middleOf(face.cell) + side.toFace));
        }
}

stepReport polyFlow::projectVelocity(double duration)
{
    findSources(u_, duration);
    if (std::exchange(hasGivenFlux_, false))
        applyBoundaryConditions();
    else
        interpolate(projection_, u_);
    rate_ = largestInflow(flux_);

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
        rates_.faces[f] = acceleration[f] * length(grid_.faces[f].area);
}

std::optional<double> polyFlow::pressureOnWall(int index) const
{
    const boundaryFace& wall = grid_.boundary[index];
    const int side = metrics_.sideOf(wall);
    if (conditions_[index].open || metrics_.sides[side].conductance == 0)
        return {};
    return pressure_.faces[wall.face] + forces_.weightOn(wall.cell, side);
}

solveReport polyFlow::findInitialPressure(double duration)
{
    const std::vector<double> atRest(grid_.nFaces(), 0);
    findSources(u_, duration);
    findPush(u_);

    // A second solve removes what round-off leaves of the first.
    solveReport report;
    for (int pass = 0; pass < 2; ++pass)
        report += projection_.project(pressure_, allForces(), atRest, duration,
                                      {0, 1e-8, controls_.pressureIterations}, rates_);
    return report;
}

} // namespace twoVelocity
