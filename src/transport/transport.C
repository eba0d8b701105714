// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "transport/transport.H"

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
      regions_(faceRegions::select(state_)), changed_(grid.nCells())
{
    if (settings.staggered)
        momentum_ = std::make_unique<staggeredMomentum>(dynamic_cast<const latticeGrid&>(grid),
                                                        state_, settings_, flux_);
    if (nCellComponents > 0)
        cellFields_ = std::make_unique<cellFields>(grid, settings_, nCellComponents);
    for (int phase = 0; phase < 2 && carries(); ++phase)
    {
        oldPhaseVolume_[phase].assign(grid.nCells(), 0);
        newPhaseVolume_[phase] = oldPhaseVolume_[phase];
    }
}

void transport::resetVolumes(const std::vector<int>& cells)
{
    for (int phase = 0; phase < 2 && carries(); ++phase)
        for (const int c : cells)
            newPhaseVolume_[phase][c] = oldPhaseVolume_[phase][c] =
                state_.fraction(c, phase) * grid_.volume[c];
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
    band_.forget();
    flux_.phasesMoved();
    reconstructed_ = false;
}

void transport::inflowChanged()
{
    grid_.boundaryHalo.sync(state_.inflow);
    flux_.phasesMoved();
}

const interfaceState& transport::reconstructed()
{
    if (!reconstructed_)
    {
        band_.findFront();
        reconstruction_->reconstruct(band_.mixed(), state_);
        grid_.cellHalo.sync(state_.planes, [&](int c) { return state_.phases[c] == bothPhases; });
        reconstructed_ = true;
    }
    return state_;
}

bool transport::needsAllCells() const
{
    return settings_.regions == regionMethod::naive ||
           (carries() && fluxInterpolant::named(settings_.interpolant).isCtu());
}

stepFlux transport::fluxOf(int phase, double duration)
{
    const bool ownRegions = gasHasOwnRegions() || !flux_.shared();
    return {flux_.of(phase),
            duration,
            flux_.shared() ? bothPhases : only(phase),
            ownRegions ? only(phase) : bothPhases,
            phase == settings_.liquid() ? settings_.regions : regionMethod::naive,
            needsAllCells()};
}

double transport::netInflow(int cell, const partialFluxes& partial, int phase) const
{
    double sum = 0;
    for (const cellSide side : grid_.sides[cell])
        sum -= side.outward() * partial.total[band_.place(side.face())][phase];
    return sum;
}

bool transport::findNewAlpha(const partialFluxes& partial)
{
    const int liquid = settings_.liquid();
    const double slack = tolerance::foldFactor * state_.uniform;
    bool bounded = true;
    newAlpha_.clear();
    for (const int c : band_.active())
    {
        // Where liquid replaces liquid the sum is the flux's divergence, which is round-off.
        bool onlyLiquid =
            state_.phases[c] == only(liquid) && settings_.regions != regionMethod::naive;
        for (int i = 0; onlyLiquid && i < grid_.sides[c].size(); ++i)
            onlyLiquid = partial.total[band_.place(grid_.sides[c][i].face())][1 - liquid] == 0;
        const double old = state_.alpha[c];
        const double gain = onlyLiquid ? 0 : netInflow(c, partial, liquid) / grid_.volume[c];
        newAlpha_.push_back(liquid == 0 ? old + gain : old - gain);
        const double fromGeometry = state_.fraction(c, liquid) + gain;
        bounded = bounded && fromGeometry >= -slack && fromGeometry <= 1 + slack;
    }
    return bounded || settings_.regions != regionMethod::memfpa;
}

double transport::outflow(int cell, const partialFluxes& partial, int phase)
{
    // Summed by donor first, so that fluid in transit cancels. Inflow is never negative.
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

bool transport::findNewVolumes(const partialFluxes& partial, int phase)
{
    // The paper's bounded outflow, on which CTU rests. A fold can break it and leave alpha bounded.
    bool bounded = true;
    byDonor_.resize(grid_.nCells());
    for (const int c : band_.active())
    {
        newPhaseVolume_[phase][c] = oldPhaseVolume_[phase][c] + netInflow(c, partial, phase);
        bounded = bounded && outflow(c, partial, phase) <=
                                 oldPhaseVolume_[phase][c] +
                                     tolerance::foldFactor * state_.uniform * grid_.volume[c];
    }
    return bounded || settings_.regions != regionMethod::memfpa;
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

bool transport::attempt(double duration)
{
    const int liquid = settings_.liquid();
    reconstructed();
    flux_.prepare(duration);
    band_.surround(flux_.open(), needsAllCells(), momentum_ ? 1 : 0);

    const stepFlux liquidFlux = fluxOf(liquid, duration);
    const stepFlux gasFlux = gasHasOwnRegions() ? fluxOf(1 - liquid, duration) : liquidFlux;
    const partialFluxes& gasPartial = partial_[gasHasOwnRegions()];
    bool bounded = regions_->findFluxes(band_.faces(), liquidFlux, carries() ? liquidFlux.moves : 0,
                                        partial_[0]) &&
                   findNewAlpha(partial_[0]);
    if (bounded && gasHasOwnRegions())
        bounded = regions_->findFluxes(band_.faces(), gasFlux, gasFlux.moves, partial_[1]);
    if (bounded && carries())
        bounded = findNewVolumes(partial_[0], liquid) && findNewVolumes(gasPartial, 1 - liquid);
    if (ranks::any(!bounded))
    {
        resetVolumes(band_.active());
        return false;
    }

    commitAlpha();
    const phaseMotion liquidMotion{liquid,
                                   state_,
                                   band_,
                                   partial_[0],
                                   liquidFlux,
                                   oldPhaseVolume_[liquid],
                                   newPhaseVolume_[liquid]};
    const phaseMotion gasMotion{1 - liquid,
                                state_,
                                band_,
                                gasPartial,
                                gasFlux,
                                oldPhaseVolume_[1 - liquid],
                                newPhaseVolume_[1 - liquid]};
    const phaseMotion& first = liquid == 0 ? liquidMotion : gasMotion;
    const phaseMotion& second = liquid == 0 ? gasMotion : liquidMotion;
    for (std::size_t f = 0; f < alphaVolumeFlux_.size(); ++f)
        alphaVolumeFlux_[f] += first.volumeThrough(int(f));
    if (carries())
    {
        grid_.cellHalo.sync(newPhaseVolume_[0]);
        grid_.cellHalo.sync(newPhaseVolume_[1]);
        if (momentum_)
            momentum_->advance(first, second);
        if (cellFields_)
        {
            cellFields_->advance(first);
            cellFields_->advance(second);
        }

        // For the gas this is the paper's reset of its mass.
        resetVolumes(band_.active());
        resetVolumes(grid_.ghosts);
    }
    flux_.phasesMoved();
    return true;
}

int transport::takeInHalves(double duration, int depth)
{
    constexpr int maxHalvings = 12;
    if (attempt(duration))
        return 1;
    if (depth == maxHalvings)
        throw failure(
            "the traced-back image of a cell folds over even in 1/4096 of the step."
            " Run checkMesh: a cell at the interface is probably inverted or extremely skewed");
    const int first = takeInHalves(0.5 * duration, depth + 1);
    return first + takeInHalves(0.5 * duration, depth + 1);
}

int transport::advance(double duration)
{
    changed_.clear();
    std::fill(alphaVolumeFlux_.begin(), alphaVolumeFlux_.end(), 0.0);
    const double courant = std::abs(duration) * std::max(flux_.inflowRate(1), flux_.inflowRate(-1));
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
        taken += takeInHalves(duration / parts, 0);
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
