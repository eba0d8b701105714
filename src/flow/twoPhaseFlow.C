// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/twoPhaseFlow.H"

#include <sstream>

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

//- Flows in and out of a closed region that differ by less than this fraction are made equal.
constexpr double roundedBalance = 1e-4;

const std::vector<boundaryCondition>& withGhosts(const cellGrid& grid,
                                                 std::vector<boundaryCondition>& conditions)
{
    grid.boundaryHalo.sync(conditions);
    return conditions;
}

} // namespace

twoPhaseFlow::twoPhaseFlow(transport& engine, const fluidProperties& fluids,
                           std::vector<boundaryCondition>& conditions)
    : transport_(engine), grid_(dynamic_cast<const latticeGrid&>(engine.state().grid)),
      fluids_(fluids), conditions_(conditions),
      mixture_(engine.state(), engine.settings(), withGhosts(grid_, conditions)),
      surface_(engine.state(), mixture_), forces_(surface_, fluids), projection_(surface_),
      inference_(surface_, fluids), slipFlux_(surface_), tree_(grid_, mixture_.open),
      mean_(grid_.nFaces(), 0)
{
    engine.traceMass();
    engine.flux().trust();
}

void twoPhaseFlow::balanceClosedRegions()
{
    // Per region: what enters, what leaves as given, and what leaves by adjustable faces.
    std::vector<double> flows(3 * std::size_t(tree_.nClosed()), 0);
    if (flows.empty())
        return;
    const auto forFlows = [&](const auto& visit)
    {
        for (std::size_t i = 0; i < conditions_.size(); ++i)
        {
            const boundaryFace& b = grid_.boundary[i];
            boundaryCondition& given = conditions_[i];
            if (given.velocity != 0 && grid_.layer[b.cell] == 0 && tree_.regionOf(b.cell) >= 0)
                visit(given,
                      b.outward * given.velocity * mixture_.area(b.face, grid_.axisOf(b.face)),
                      &flows[3 * std::size_t(tree_.regionOf(b.cell))]);
        }
    };
    forFlows([](const boundaryCondition& given, double leaving, double* sums)
             { sums[leaving < 0 ? 0 : 1 + given.adjustable] += std::abs(leaving); });
    ranks::combine(flows, flows.size());

    const auto canAdjust = [](const double* sums) { return sums[2] > 0 && sums[0] >= sums[1]; };
    for (std::size_t i = 0; i < flows.size(); i += 3)
    {
        const double leaving = flows[i + 1] + flows[i + 2];
        if (canAdjust(&flows[i]) || std::abs(leaving - flows[i]) <= roundedBalance * flows[i])
            continue;
        std::ostringstream text;
        text << flows[i] << " m3/s flow into a closed region, and " << leaving
             << " m3/s out of it. Give one of its patches a fixed p_rgh, such as totalPressure";
        throw failure(text.str());
    }
    forFlows(
        [&](boundaryCondition& given, double leaving, const double* sums)
        {
            if (leaving > 0 && !canAdjust(sums))
                given.velocity *= sums[0] / (sums[1] + sums[2]);
            else if (leaving > 0 && given.adjustable)
                given.velocity *= (sums[0] - sums[1]) / sums[2];
        });
}

void twoPhaseFlow::applyBoundaryConditions()
{
    balanceClosedRegions();
    grid_.boundaryHalo.sync(conditions_);
    for (std::size_t i = 0; i < conditions_.size(); ++i)
        if (!conditions_[i].open)
            mean_[grid_.boundary[i].face] = conditions_[i].velocity;
}

void twoPhaseFlow::findInterface()
{
    transport_.reconstructed();
    mixture_.update(transport_.changedCells());
    surface_.update(transport_.band());
    projection_.setMatrix();

    // Where a phase is absent its share is exactly zero, and what stands for its value drops out.
    const std::vector<double>& liquid = transport_.momentum()->field[mixture_.liquidPhase].value;
    const std::vector<double>& gas = transport_.momentum()->field[1 - mixture_.liquidPhase].value;
    for (std::size_t f = 0; f < mean_.size(); ++f)
    {
        const double c = mixture_.gasShare[f];
        const double mean = (1 - c) * liquid[f] + c * gas[f];
        mean_[f] = mixture_.mobility[f] > 0 ? mean : 0;
    }

    if (!hasSlip())
        return;
    slip_.clear();
    for (const cutFace& f : surface_.faces)
        slip_.push_back(canSlip(mixture_, f) ? gas[f.face] - liquid[f.face] : 0);
    slipFlux_.findDepths();
    findSlipFluxes();
}

void twoPhaseFlow::findSlipFluxes()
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

int twoPhaseFlow::applyViscosity(double duration)
{
    if (fluids_.nu[0] == 0 && fluids_.nu[1] == 0 && fluids_.cellNu[0].empty() &&
        fluids_.cellNu[1].empty() && fluids_.eddyNu.empty())
        return 0;
    if (!viscosity_)
        viscosity_ = std::make_unique<viscousStep>(mixture_, fluids_);
    const int iterations = viscosity_->apply(mean_, projection_.acceleration, duration);
    if (iterations > 0)
        projection_.findViscousPressure(mean_, bySlip_, viscosity_->viscosityInCells(), duration);
    return iterations;
}

void twoPhaseFlow::applyForces(double duration)
{
    forces_.update();
    projection_.accelerate(forces_, mean_, duration);
}

int twoPhaseFlow::project(double duration, double accuracy)
{
    return projection_.project(mean_, bySlip_, duration,
                               {accuracy * rate_, accuracy * mostReduction});
}

int twoPhaseFlow::projectWithOldSlip(double duration)
{
    return hasSlip() ? project(duration, roughDivergence) : 0;
}

void twoPhaseFlow::inferSlip()
{
    if (!hasSlip())
        return;
    grid_.faceHalo.sync(mean_);
    inference_.infer(mean_, slip_);
    findSlipFluxes();
}

int twoPhaseFlow::project(double duration)
{
    const int iterations = project(duration, finalDivergence);
    projection_.addViscousPressure();
    return iterations;
}

void twoPhaseFlow::setPhaseVelocities()
{
    const int liquidPhase = mixture_.liquidPhase;
    staggeredField& liquid = transport_.momentum()->field[liquidPhase];
    staggeredField& gas = transport_.momentum()->field[1 - liquidPhase];
    for (staggeredField* field : {&liquid, &gas})
    {
        std::transform(mean_.begin(), mean_.end(), field->value.begin(), field->value.begin(),
                       [](double mean, double old) { return old == absent ? old : mean; });
        for (std::size_t i = 0; i < slip_.size(); ++i)
            if (const int f = surface_.faces[i].face; slip_[i] != 0)
                field->value[f] += ((field == &gas) - mixture_.gasShare[f]) * slip_[i];
        grid_.faceHalo.sync(field->value);
        for (std::size_t i = 0; i < conditions_.size(); ++i)
        {
            field->boundary[i].normal = mean_[grid_.boundary[i].face];
            field->boundary[i].fixed = !conditions_[i].open;
        }
        grid_.boundaryHalo.sync(field->boundary);
    }

    projection_.findFlux(mean_, bySlip_, flux_);
    tree_.removeDivergence(flux_);
    if (hasSlip())
    {
        std::vector<fluxPair> own(slip_.size());
        for (std::size_t i = 0; i < slip_.size(); ++i)
        {
            const cutFace& f = surface_.faces[i];
            own[i].face = f.face;
            own[i].of[liquidPhase] = flux_[f.face] - relativeFlux_[i];
            own[i].of[1 - liquidPhase] =
                flux_[f.face] + f.aperture * slip_[i] * mixture_.area(f.face, f.axis);
        }
        transport_.flux().set(flux_, std::move(own));
    }
    else
    {
        transport_.flux().set(flux_);
    }
    rate_ = transport_.flux().inflowRate(1);
}

void twoPhaseFlow::enterFrame(const vec3& ofOrigin)
{
    for (const int c : grid_.owned)
    {
        const vec3 own =
            ofOrigin + frameRotation::times(fluids_.frame.spin, grid_.corner(c) + grid_.centre(c));
        const listView<cellSide> sides = grid_.sides[c];
        for (int i = 0; i < sides.size(); ++i)
            if (sides[i].isNeighbour() || grid_.across(sides[i]) < 0)
                mean_[sides[i].face()] -= own[i / 2];
    }
    grid_.faceHalo.sync(mean_);
}

void twoPhaseFlow::projectInitialVelocity()
{
    double mine = 0;
    for (const int c : grid_.owned)
        for (int side = 0; side < 2 * grid_.dims; ++side)
            mine = std::max(mine, std::abs(mean_[grid_.sides[c][side].face()]) /
                                      grid_.width(c, side / 2));

    // No flux has more than this inflow, so a restart is left as it is.
    rate_ = 2 * grid_.dims * ranks::maximum(mine);
    project(0);
    grid_.faceHalo.sync(mean_);
    setPhaseVelocities();
}

void twoPhaseFlow::findInitialPressure()
{
    // A second solve removes what round-off leaves of the first.
    forces_.update();
    for (int pass = 0; pass < 2; ++pass)
    {
        std::vector<double> change(mean_.size(), 0);
        projection_.accelerate(forces_, change, 1);
        projection_.project(change, {}, 1, {0, 1e-8});
    }
}

} // namespace twoVelocity
