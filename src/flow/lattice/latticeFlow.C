// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/lattice/latticeFlow.H"

#include "flow/andersonMixing.H"
#include "flow/closedRegions.H"
#include "flow/lattice/latticeKick.H"
#include "flow/lattice/surface/bendPlanes.H"

#include <utility>

namespace twoVelocity
{

namespace
{

//- The divergence that a projection may leave, as a fraction of the largest inflow per volume. The
//  first of two only prepares the inference of the slip. Bounds and volume depend on neither.
constexpr double roughDivergence = 1e-3;
constexpr double finalDivergence = 1e-7;

//- A flow at rest has no such scale. No solve reduces its residual by more than this times those.
constexpr double mostReduction = 1e-6;

//- Viscosity and pressure take turns until they agree to this fraction, or have had so many.
constexpr double agreement = 0.03;
constexpr int mostTurns = 20;

std::vector<boundaryCondition> withGhosts(const cellGrid& grid,
                                          std::vector<boundaryCondition> conditions)
{
    grid.boundaryHalo.sync(conditions);
    return conditions;
}

} // namespace

latticeFlow::latticeFlow(transport& engine, const fluidProperties& fluids,
                         std::vector<boundaryCondition> conditions, const flowControls& controls,
                         sourceList sources)
    : transport_(engine), grid_(dynamic_cast<const latticeGrid&>(engine.state().grid)),
      fluids_(fluids), controls_(controls), conditions_(withGhosts(grid_, std::move(conditions))),
      mixture_(engine.state(), engine.settings(), conditions_), surface_(engine.state(), mixture_),
      forces_(surface_, fluids), sources_(mixture_, std::move(sources)),
      projection_(surface_, sources_), inference_(surface_, fluids, controls.slip),
      slipFlux_(surface_, controls.slip),
      tree_(std::make_unique<spanningTree>(grid_, mixture_.open)), mean_(grid_.nFaces(), 0)
{
    findInterface();
}

void latticeFlow::moveFluids(double deltaT, crossedVolumes* crossed)
{
    if (fluids_.sigma > 0)
        bendPlanes(surface_, fluids_, mean_, transport_.state());
    transport_.advance(deltaT, crossed);
    mixture_.update(transport_.changedCells());
    moved_ = mean_;
    findInterface();
    std::transform(mean_.begin(), mean_.end(), moved_.begin(), moved_.begin(), std::minus<>());
}

stepReport latticeFlow::accelerate(double duration)
{
    applyBoundaryConditions();
    findSources(duration);
    forces_.update();
    dragSlip(duration);
    prepareViscosity(duration);
    stepReport report =
        viscosity_ && viscosity_->isStiff() ? takeTurns(duration) : takeOnePass(duration);

    // The slip is inferred from a velocity that is solenoidal with the transported one.
    if (hasSlip())
    {
        report.pressure += project(duration, roughDivergence);
        inferSlip(duration);
    }
    report.pressure += project(duration, finalDivergence);
    projection_.addViscousPressure();

    giveVelocities();
    report.repairRate = giveFluxes();
    return report;
}

void latticeFlow::setConditions(const std::vector<boundaryCondition>& conditions)
{
    bool opened = false;
    for (std::size_t i = 0; i < conditions.size(); ++i)
        opened |=
            grid_.layer[grid_.boundary[i].cell] == 0 && conditions[i].open != conditions_[i].open;
    conditions_ = conditions;
    if (!ranks::any(opened))
        return;
    grid_.boundaryHalo.sync(conditions_);
    followChanges();
    tree_ = std::make_unique<spanningTree>(grid_, mixture_.open);
    viscosity_.reset();
}

void latticeFlow::followChanges()
{
    mixture_.refresh();
    findInterface();
}

void latticeFlow::applyBoundaryConditions()
{
    balanceClosedRegions(grid_, *tree_, conditions_);
    grid_.boundaryHalo.sync(conditions_);
    for (std::size_t i = 0; i < conditions_.size(); ++i)
        if (!conditions_[i].open)
            mean_[grid_.boundary[i].face] = conditions_[i].velocity;
}

void latticeFlow::findInterface()
{
    transport_.reconstructed();
    surface_.update(transport_.band());

    // Where a phase is absent its share is exactly zero, and what stands for its value drops out.
    const std::vector<double>& liquid = transport_.momentum()->field[mixture_.liquidPhase].value;
    const std::vector<double>& gas = transport_.momentum()->field[1 - mixture_.liquidPhase].value;
    for (std::size_t f = 0; f < mean_.size(); ++f)
    {
        const double c = mixture_.gasShare[f];
        const double mean = (1 - c) * liquid[f] + c * gas[f];
        mean_[f] = mixture_.isFree(int(f)) ? mean : 0;
    }

    if (!hasSlip())
        return;
    slip_.clear();
    for (const cutFace& f : surface_.faces)
        slip_.push_back(canSlip(mixture_, f) ? gas[f.face] - liquid[f.face] : 0);
    slipFlux_.findDepths();
    findSlipFluxes();
}

void latticeFlow::findSlipFluxes()
{
    // Between fluids of like density the pressure shares G's error out better than slipFlux does.
    const double contrast = 1 - mixture_.rhoGas / mixture_.rhoLiquid;
    slipFlux_.find(slip_, relativeFlux_);
    bySlip_.resize(slip_.size());
    for (std::size_t i = 0; i < slip_.size(); ++i)
    {
        const cutFace& f = surface_.faces[i];
        const double whole = slip_[i] * mixture_.area(f.face, f.axis);
        const double passedOn = relativeFlux_[i] - (1 - f.aperture) * whole;
        bySlip_[i] = (1 - f.aperture - mixture_.gasShare[f.face]) * whole + contrast * passedOn;
    }
}

void latticeFlow::findSources(double duration)
{
    sources_.update(mean_);
    projection_.setMatrix(duration);
}

//- Gravity, surface tension, the sources and the last step's pressure.
void latticeFlow::applyForces(double duration)
{
    projection_.findAcceleration(forces_);
    if (sources_.useVelocity())
    {
        // With the velocity of the start, a Coriolis force would feed every eddy.
        std::vector<double> halfWay = mean_;
        for (int f = 0; f < grid_.nFaces(); ++f)
            halfWay[f] = sources_.retained(f, 0.5 * duration) *
                         (mean_[f] + 0.5 * duration *
                                         (projection_.acceleration[f] + sources_.acceleration[f]));
        sources_.updateAcceleration(halfWay);
    }
    projection_.addSources();
    projection_.accelerate(mean_, duration);
}

void latticeFlow::prepareViscosity(double duration)
{
    if (fluids_.isInviscid())
        viscosity_.reset();
    else if (!viscosity_)
        viscosity_ = std::make_unique<viscousStep>(forces_.curvature(), fluids_, sources_.drag,
                                                   controls_.viscousIterations);
    if (viscosity_)
        viscosity_->prepare(mean_, duration);
}

//- Viscosity, and then the forces.
stepReport latticeFlow::takeOnePass(double duration)
{
    stepReport report;
    std::vector<double> kick = mean_;
    if (viscosity_)
        report.viscous = applyViscosity(duration);

    // The last step's acceleration stands for this one's.
    for (int f = 0; f < grid_.nFaces(); ++f)
        kick[f] =
            (mean_[f] + duration * projection_.acceleration[f]) * sources_.retained(f, duration) -
            kick[f];
    carryKick(surface_, std::move(kick), std::exchange(moved_, {}), duration, mean_);
    applyForces(duration);
    return report;
}

//- What the projection adds has felt no viscosity. In a creeping flow that would be all of the
//  velocity, so there the two take turns.
stepReport latticeFlow::takeTurns(double duration)
{
    // A kick that is carried on would upset what the turns have found.
    moved_.clear();

    // The jumps of pressure have moved with the interface. A first pass takes that up, with the
    // viscous force that would keep the flow steady.
    const std::vector<double> start = mean_;
    for (int f = 0; f < grid_.nFaces(); ++f)
        mean_[f] =
            start[f] / sources_.retained(f, duration) - duration * projection_.acceleration[f];
    applyForces(duration);
    stepReport report;
    report.pressure = project(duration, roughDivergence);

    andersonMixing mixing;
    for (int turn = 1;; ++turn)
    {
        mean_ = start;
        report.viscous += applyViscosity(duration);
        applyForces(duration);
        report.pressure += project(duration, roughDivergence);
        projection_.addViscousPressure();
        viscousStep::mismatch left = viscosity_->compare(mean_);
        if (left.fraction <= agreement || turn == mostTurns)
            return report;

        projection_.pressure = mixing.next(projection_.pressure, std::move(left.byFace));
        projection_.findAcceleration(forces_);
        projection_.addSources();
    }
}

solveReport latticeFlow::applyViscosity(double duration)
{
    const solveReport report = viscosity_->apply(mean_, projection_.acceleration);
    if (report.iterations > 0 || viscosity_->isStiff())
        projection_.findViscousPressure(mean_, bySlip_, viscosity_->viscosityInCells(), duration);
    return report;
}

solveReport latticeFlow::project(double duration, double accuracy)
{
    return projection_.project(
        mean_, bySlip_, duration,
        {accuracy * rate_, accuracy * mostReduction, controls_.pressureIterations});
}

//- Drag slows both phases, and so their difference.
void latticeFlow::dragSlip(double duration)
{
    for (std::size_t i = 0; i < slip_.size() && !sources_.drag.empty(); ++i)
        slip_[i] *= sources_.retained(surface_.faces[i].face, duration);
    shutSlip(duration);
}

//- Where drag outweighs inertia, the slip must not open a way round the pressure.
void latticeFlow::shutSlip(double duration)
{
    if (sources_.drag.empty() || !hasSlip())
        return;
    std::vector<bool> shut;
    for (const cutFace& f : surface_.faces)
        shut.push_back(sources_.retained(f.face, duration) < 0.5);
    slipFlux_.findDepths(std::move(shut));
    findSlipFluxes();
}

void latticeFlow::inferSlip(double duration)
{
    grid_.faceHalo.sync(mean_);
    inference_.infer(mean_, slip_);
    findSlipFluxes();
    dragSlip(duration);
}

//- u_l = u - c j and u_g = u_l + j.
void latticeFlow::giveVelocities()
{
    const int liquid = mixture_.liquidPhase;
    std::vector<phasePair> own;
    for (std::size_t i = 0; i < slip_.size(); ++i)
        if (const int f = surface_.faces[i].face; slip_[i] != 0)
        {
            phasePair& pair = own.emplace_back(phasePair{f, {mean_[f], mean_[f]}});
            pair.of[liquid] -= mixture_.gasShare[f] * slip_[i];
            pair.of[1 - liquid] += (1 - mixture_.gasShare[f]) * slip_[i];
        }
    transport_.momentum()->assign(mean_, own, mixture_.open);
}

//- Returns the spanning tree's largest repair.
double latticeFlow::giveFluxes()
{
    projection_.findFlux(mean_, bySlip_, flux_);
    const double repair = tree_->removeDivergence(flux_);
    if (hasSlip())
    {
        const int liquid = mixture_.liquidPhase;
        std::vector<phasePair> own(slip_.size());
        for (std::size_t i = 0; i < slip_.size(); ++i)
        {
            const cutFace& f = surface_.faces[i];
            own[i].face = f.face;
            own[i].of[liquid] = flux_[f.face] - relativeFlux_[i];
            own[i].of[1 - liquid] =
                flux_[f.face] + f.aperture * slip_[i] * mixture_.area(f.face, f.axis);
        }
        transport_.flux().set(flux_, std::move(own));
    }
    else
    {
        transport_.flux().set(flux_);
    }
    rate_ = transport_.flux().inflowRate(1);
    return repair;
}

void latticeFlow::enterFrame(const frameVelocity& frame)
{
    for (const int c : grid_.owned)
    {
        const vec3 own = frame.at(grid_.position(c));
        const listView<cellSide> sides = grid_.sides[c];
        for (int i = 0; i < sides.size(); ++i)
            if (sides[i].isNeighbour() || grid_.across(sides[i]) < 0)
                mean_[sides[i].face()] -= own[i / 2];
    }
    grid_.faceHalo.sync(mean_);
}

stepReport latticeFlow::projectVelocity(double duration)
{
    applyBoundaryConditions();
    findSources(duration);
    shutSlip(duration);
    double mine = 0;
    for (const int c : grid_.owned)
        for (int side = 0; side < 2 * grid_.dims; ++side)
            mine = std::max(mine, std::abs(mean_[grid_.sides[c][side].face()]) /
                                      grid_.width(c, side / 2));

    // No flux has more than this inflow, so a restart is left as it is.
    rate_ = 2 * grid_.dims * ranks::maximum(mine);
    stepReport report;
    report.pressure = project(0, finalDivergence);
    grid_.faceHalo.sync(mean_);
    giveVelocities();
    report.repairRate = giveFluxes();
    return report;
}

void latticeFlow::setPressure(std::vector<double> p_rgh, std::vector<double> acceleration)
{
    projection_.pressure = std::move(p_rgh);
    projection_.acceleration = std::move(acceleration);
}

solveReport latticeFlow::findInitialPressure(double duration)
{
    applyBoundaryConditions();
    findSources(duration);
    forces_.update();

    // A second solve removes what round-off leaves of the first.
    solveReport report;
    for (int pass = 0; pass < 2; ++pass)
    {
        std::vector<double> change(mean_.size(), 0);
        projection_.findAcceleration(forces_);
        projection_.addSources();
        projection_.accelerate(change, duration);
        report +=
            projection_.project(change, {}, duration, {0, 1e-8, controls_.pressureIterations});
    }
    return report;
}

} // namespace twoVelocity
