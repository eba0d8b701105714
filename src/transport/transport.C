// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "transport/transport.H"

#include "grid/polyhedral/gridMotion.H"

#include <sstream>
#include <utility>

namespace twoVelocity
{

namespace
{

double uniformTolerance(const cellGrid& grid)
{
    return dynamic_cast<const latticeGrid*>(&grid) ? tolerance::uniformOnLattice
                                                   : tolerance::uniformOnPolyhedra;
}

} // namespace

transport::transport(const cellGrid& grid, const transportSettings& settings, poissonSolver& solver,
                     int nCellComponents)
    : grid_(grid), settings_(settings), state_(grid, uniformTolerance(grid)),
      flux_(state_, settings_, solver), band_(state_), summary_(state_),
      reconstruction_(reconstruction::New(grid, settings.reconstruction)),
      regions_(faceRegions::New(state_)), shapeVersion_(grid.shapeVersion), changed_(grid.nCells())
{
    state_.seesImages = settings.inFlow;
    if (settings.staggered)
        momentum_ = std::make_unique<staggeredMomentum>(dynamic_cast<const latticeGrid&>(grid),
                                                        state_, settings_, flux_);
    if (settings.collocated)
        cellMomentum_ =
            std::make_unique<cellMomentum>(dynamic_cast<const polyGrid&>(grid), settings_);
    if (nCellComponents > 0)
        cellFields_ = std::make_unique<cellFields>(grid, settings_, nCellComponents);
    for (int phase = 0; phase < 2 && carriesFields(); ++phase)
    {
        oldPhaseVolume_[phase].assign(grid.nCells(), 0);
        newPhaseVolume_[phase] = oldPhaseVolume_[phase];
    }
}

void transport::resetVolumes(const std::vector<int>& cells)
{
    for (int phase = 0; phase < 2 && carriesFields(); ++phase)
        for (const int c : cells)
            newPhaseVolume_[phase][c] = oldPhaseVolume_[phase][c] =
                state_.fraction(c, phase) * grid_.volume[c];
}

//- Catches up with a grid that has moved, in our own step or for another of its users.
void transport::followShapes()
{
    if (std::exchange(shapeVersion_, grid_.shapeVersion) == grid_.shapeVersion)
        return;
    for (const int c : grid_.owned)
        summary_.changed(c);
    resetVolumes(grid_.owned);
    resetVolumes(grid_.ghosts);
    if (cellFields_)
        cellFields_->findShapes();
    if (cellMomentum_)
        cellMomentum_->metrics.followShapes();
    reconstructed_ = false;
}

void transport::alphaChanged()
{
    grid_.cellHalo.sync(state_.alpha);
    for (const std::vector<int>* cells : {&grid_.owned, &grid_.ghosts})
    {
        for (const int c : *cells)
        {
            state_.phases[c] = state_.phasesOf(state_.alpha[c]);
            summary_.changed(c);
        }
        resetVolumes(*cells);
    }
    band_.alphaChanged();
    flux_.phasesMoved();
    reconstructed_ = false;
}

void transport::inflowChanged()
{
    grid_.boundaryHalo.sync(state_.inflow);
    if (!state_.continued.empty())
        grid_.boundaryHalo.sync(state_.continued);
    flux_.phasesMoved();
}

void transport::setInflow(const std::vector<double>& alpha, const std::vector<vec3>& velocity)
{
    bool changed = false;
    for (std::size_t i = 0; i < grid_.boundary.size(); ++i)
    {
        if (grid_.layer[grid_.boundary[i].cell] != 0)
            continue;
        changed = std::exchange(state_.inflow[i], alpha[i]) != alpha[i] || changed;
        for (int phase = 0; phase < 2 && momentum_; ++phase)
            momentum_->field[phase].boundary[i].given = velocity[i];
    }
    for (int phase = 0; phase < 2 && momentum_; ++phase)
        grid_.boundaryHalo.sync(momentum_->field[phase].boundary);
    if (cellMomentum_)
    {
        cellMomentum_->inflow = velocity;
        grid_.boundaryHalo.sync(cellMomentum_->inflow);
    }
    if (ranks::any(changed))
        inflowChanged();
}

const interfaceState& transport::reconstructed()
{
    followShapes();
    if (!reconstructed_)
    {
        band_.findInterface();
        state_.bent.clear();
        reconstruction_->reconstruct(band_.mixed(), state_);
        grid_.cellHalo.sync(state_.planes, [&](int c) { return state_.phases[c] == bothPhases; });
        reconstructed_ = true;
    }
    return state_;
}

//- Naive regions change alpha even in full cells, and CTU everywhere needs donors everywhere.
bool transport::needsAllCells() const
{
    return settings_.regions == regionMethod::naive ||
           (needsDonors() && fluxInterpolant::named(settings_.interpolant).isCtu());
}

//- The gas's regions are naive, as in the paper: its flux is not solenoidal, so volume enforcement
//  would gain nothing.
stepFlux transport::fluxOf(int phase, double duration)
{
    const bool ownRegions = gasHasOwnRegions() || !flux_.shared();
    return {flux_.of(phase),
            duration,
            flux_.shared() ? bothPhases : only(phase),
            ownRegions ? only(phase) : bothPhases,
            phase == settings_.liquid() ? settings_.regions : regionMethod::naive,
            needsAllCells(),
            settings_.inFlow && flux_.shared() ? settings_.rho : nullptr,
            settings_.inFlow,
            motion_,
            spin_[flux_.shared() ? settings_.liquid() : phase]};
}

//- Collective. Alpha needs the twists only in the band. Cell fields cross every face.
const double* transport::findTwists(const stepFlux& flux)
{
    if (!flux.turns() || grid_.dims == 2 || !flux_.shared() || flux.method == regionMethod::naive)
        return nullptr;
    const auto isOwned = [&](int cell) { return cell >= 0 && grid_.layer[cell] == 0; };
    if (twist_.empty() && carriesFields())
        for (int f = 0; f < grid_.nFaces(); ++f)
            if (isOwned(grid_.owner[f]) || isOwned(grid_.neighbour[f]))
                ownedFaces_.push_back(f);
    twist_.resize(grid_.nFaces());
    regions_->findTwists(carriesFields() ? ownedFaces_ : band_.faces(), flux, twist_);
    if (carriesFields())
        grid_.faceHalo.sync(twist_);
    return twist_.data();
}

double transport::netInflow(int cell, const partialFluxes& partial, int phase) const
{
    double sum = 0;
    for (const cellSide side : grid_.sides[cell])
        sum -= side.outward() * partial.total[band_.place(side.face())][phase];
    return sum;
}

//- Counts a fold at a cell, and returns false for the check that has found it.
bool transport::noteFold(int cell)
{
    const vec3 p = grid_.meshPoint(cell, grid_.centre(cell));
    if (grid_.layer[cell] == 0)
        ++folds_.byPlace[{p[0], p[1], p[2]}];
    return false;
}

//- False if an alpha would leave [0, 1]. With MEMFPA regions only a folded image can do that.
bool transport::findNewAlpha(const partialFluxes& partial, double duration)
{
    const int liquid = settings_.liquid();
    const double slack = tolerance::foldFactor * state_.uniform;
    const bool checked = settings_.regions == regionMethod::memfpa;
    bool bounded = true;
    newAlpha_.clear();
    for (const int c : band_.active())
    {
        // Where liquid replaces liquid, the net inflow is only the round-off of the flux's
        // divergence. Adding it would slowly turn full cells into mixed ones.
        bool onlyLiquid =
            state_.phases[c] == only(liquid) && settings_.regions != regionMethod::naive;
        for (int i = 0; onlyLiquid && i < grid_.sides[c].size(); ++i)
            onlyLiquid = partial.total[band_.place(grid_.sides[c][i].face())][1 - liquid] == 0;
        const double old = state_.alpha[c];
        const double grown = duration * grid_.growthOf(c);
        const double gain =
            onlyLiquid ? 0
                       : (netInflow(c, partial, liquid) - state_.fraction(c, liquid) * grown) /
                             (grid_.volume[c] + grown);
        newAlpha_.push_back(liquid == 0 ? old + gain : old - gain);
        const double fromGeometry = state_.fraction(c, liquid) + gain;
        if (checked && !(fromGeometry >= -slack && fromGeometry <= 1 + slack))
            bounded = noteFold(c);
    }
    return bounded;
}

//- The paper's V-: the sum over the donors b of max(0, sum over f of o_f F_fb).
//  Fluid that only passes through the cell cancels in the inner sum.
double transport::outflow(int cell, const partialFluxes& partial, int phase)
{
    const auto forParts = [&](const auto& visit)
    {
        for (const cellSide side : grid_.sides[cell])
            for (const partialFlux& part : partial.parts[band_.place(side.face())])
                if (part.donor >= 0)
                    visit(byDonor_[part.donor], side.outward() * part.volume[phase]);
    };
    double sum = 0;
    forParts([](double& net, double leaving) { net += leaving; });
    forParts([&](double& net, double) { sum += std::max(std::exchange(net, 0.0), 0.0); });
    return sum;
}

//- False if a cell gives more of the phase than it holds. CTU is bounded only if none does, and a
//  fold can break that while alpha stays in [0, 1].
bool transport::findNewVolumes(const partialFluxes& partial, int phase)
{
    bool bounded = true;
    byDonor_.resize(grid_.nCells());
    for (const int c : band_.active())
    {
        newPhaseVolume_[phase][c] = oldPhaseVolume_[phase][c] + netInflow(c, partial, phase);
        const double slack = tolerance::foldFactor * state_.uniform * grid_.volume[c];
        if (needsDonors() && settings_.regions == regionMethod::memfpa &&
            !(outflow(c, partial, phase) <= oldPhaseVolume_[phase][c] + slack))
            bounded = noteFold(c);
    }
    return bounded;
}

void transport::commitAlpha()
{
    const std::vector<int>& cells = band_.active();
    for (std::size_t i = 0; i < cells.size(); ++i)
    {
        const int c = cells[i];
        if (grid_.layer[c] != 0 || state_.alpha[c] == newAlpha_[i])
            continue;
        state_.alpha[c] = newAlpha_[i];
        state_.phases[c] = state_.phasesOf(newAlpha_[i]);
        summary_.changed(c);
        changed_.insert(c);
    }
    grid_.cellHalo.sync(state_.alpha);
    for (const int c : grid_.ghosts)
        state_.phases[c] = state_.phasesOf(state_.alpha[c]);
    reconstructed_ = false;
}

//- False if the image of one of this rank's cells has folded over.
bool transport::findPartialFluxes(const stepFlux& liquidFlux, const stepFlux& gasFlux)
{
    const phaseSet splitByDonor = needsDonors() ? liquidFlux.moves : 0;
    if (!regions_->findFluxes(band_.faces(), liquidFlux, splitByDonor, partial_[0]))
        return noteFold(partial_[0].foldedAt);
    if (!findNewAlpha(partial_[0], liquidFlux.duration))
        return false;
    if (gasHasOwnRegions() &&
        !regions_->findFluxes(band_.faces(), gasFlux, gasFlux.moves, partial_[1]))
        return noteFold(partial_[1].foldedAt);
    return !carriesFields() || (findNewVolumes(partial_[0], settings_.liquid()) &&
                                findNewVolumes(partial_[gasHasOwnRegions()], settings_.gas()));
}

phaseMotion transport::motionOf(int phase, const stepFlux& flux) const
{
    const partialFluxes& partial = partial_[phase == settings_.gas() && gasHasOwnRegions()];
    return {phase, state_, band_, partial, flux, oldPhaseVolume_[phase], newPhaseVolume_[phase]};
}

void transport::carryFields(const phaseMotion& first, const phaseMotion& second)
{
    grid_.cellHalo.sync(newPhaseVolume_[0]);
    grid_.cellHalo.sync(newPhaseVolume_[1]);
    if (momentum_)
        momentum_->advance(first, second);
    if (cellMomentum_)
        cellMomentum_->advance(first, second);
    if (cellFields_)
    {
        cellFields_->advance(first);
        cellFields_->advance(second);
    }

    // The gas's own flux need not leave it the volume 1 - alpha'. This is the paper's reset of its
    // mass.
    resetVolumes(band_.active());
    resetVolumes(grid_.ghosts);
}

//- Collective. False, with nothing changed, if the step is so long that an image folds over.
bool transport::tryStep(double duration, crossedVolumes* crossed)
{
    // 1. A plane in each cell that holds both phases.
    reconstructed();

    // 2. A flux that is solenoidal in the liquid.
    if (motion_)
    {
        motion_->plan(duration);
        flux_.followPart(*motion_);
    }
    flux_.prepare(duration);

    // 3. Donating regions, and their partial volume fluxes, at the faces of the band.
    band_.surround(flux_.open(), needsAllCells(), momentum_ ? 1 : 0);
    stepFlux liquidFlux = fluxOf(settings_.liquid(), duration);
    liquidFlux.twist = findTwists(liquidFlux);
    const stepFlux gasFlux = gasHasOwnRegions() ? fluxOf(settings_.gas(), duration) : liquidFlux;
    if (ranks::any(!findPartialFluxes(liquidFlux, gasFlux)))
    {
        resetVolumes(band_.active());
        return false;
    }

    // 4. The new alpha.
    commitAlpha();
    const phaseMotion first = motionOf(0, settings_.liquid() == 0 ? liquidFlux : gasFlux);
    const phaseMotion second = motionOf(1, settings_.liquid() == 1 ? liquidFlux : gasFlux);
    for (int f = 0; crossed && f < grid_.nFaces(); ++f)
        crossed->byFace[f] += (crossed->phase == 0 ? first : second).volumeThrough(f);

    // 5. Momentum and cell fields, by the same fluxes.
    if (carriesFields())
        carryFields(first, second);
    flux_.phasesMoved();
    if (motion_)
        motion_->finishPart();
    return true;
}

int transport::takeInHalves(double duration, int halvings, crossedVolumes* crossed)
{
    constexpr int maxHalvings = 12;
    if (tryStep(duration, crossed))
        return 1;
    if (halvings == maxHalvings)
        throw failure(
            "the traced-back image of a cell folds over even in 1/4096 of the step."
            " Run checkMesh: a cell at the interface is probably inverted or extremely skewed");
    const int first = takeInHalves(0.5 * duration, halvings + 1, crossed);
    return first + takeInHalves(0.5 * duration, halvings + 1, crossed);
}

int transport::advance(double duration, crossedVolumes* crossed)
{
    ++folds_.steps;
    changed_.clear();
    if (crossed)
        crossed->byFace.assign(grid_.nFaces(), 0);
    const double courant = std::abs(duration) * std::max(flux_.inflowRate(1), flux_.inflowRate(-1));
    if (motion_)
        courant < 1e-100 ? motion_->goToEnd() : motion_->goToStart();
    if (courant < 1e-100)
        return 1;
    if (courant > maxParts)
    {
        std::ostringstream text;
        text << "the step has a Courant number of " << courant << ", and may be taken in at most "
             << maxParts << " parts";
        throw stepTooLong(text.str());
    }

    const int parts = int(std::ceil(courant * (1 - tolerance::tie)));
    int taken = 0;
    for (int i = 0; i < parts; ++i)
        taken += takeInHalves(duration / parts, 0, crossed);
    folds_.halved += taken > parts;
    return taken;
}

fluxingErrors transport::audit(double duration, regionMethod method)
{
    flux_.prepare(duration);
    stepFlux flux = fluxOf(settings_.liquid(), duration);
    flux.method = method;
    return regions_->audit(flux);
}

} // namespace twoVelocity
