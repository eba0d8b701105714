// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "projection/advectingFlux.H"

#include "settings/tolerances.H"

#include <utility>

namespace twoVelocity
{

advectingFlux::advectingFlux(interfaceState& state, const transportSettings& settings,
                             poissonSolver& solver)
    : state_(state), settings_(settings), solver_(solver)
{
    used_[0].assign(state.grid.nFaces(), 0);
    current_ = true;
}

//- Zeroes boundary fluxes that are only round-off, and fills the ghosts.
void advectingFlux::closeWalls(std::vector<double>& flux) const
{
    const cellGrid& grid = state_.grid;
    for (const boundaryFace& b : grid.boundary)
    {
        if (trusted_ || flux[b.face] == 0 || grid.layer[b.cell] != 0)
            continue;
        double largest = 0;
        for (const cellSide side : grid.sides[b.cell])
            largest = std::max(largest, std::abs(flux[side.face()]));
        if (std::abs(flux[b.face]) <= tolerance::wallFlux * largest)
            flux[b.face] = 0;
    }
    grid.faceHalo.sync(flux);
}

void advectingFlux::findOpenFaces()
{
    open_.clear();
    for (std::size_t i = 0; i < state_.grid.boundary.size(); ++i)
    {
        const int f = state_.grid.boundary[i].face;
        if (of(0)[f] != 0 || of(1)[f] != 0)
            open_.push_back(int(i));
    }
    ++version_;
}

void advectingFlux::set(std::vector<double> flux)
{
    closeWalls(flux);
    fluxExtremes found = findExtremes(state_, flux, bothPhases);
    if (!found.within(tolerance::nearlySolenoidal) && projects())
    {
        if (settings_.model == formulation::twoVelocity)
        {
            set(flux, flux);
            return;
        }
        throw divergentFlux(
            "the flux is far from solenoidal: " + describeDivergence(state_.grid, found) +
            ". Only formulation twoVelocity takes such a flux, by projecting it in the liquid");
    }
    if (!found.within(tolerance::solenoidal) && projects())
        found = project(state_, flux, bothPhases, 1, solver_);

    shared_ = current_ = true;
    used_[0].swap(flux);
    extremes_[0] = extremes_[1] = found;
    findOpenFaces();
    anyOpen_ = ranks::any(!open_.empty());
}

void advectingFlux::set(std::vector<double> first, std::vector<double> second)
{
    if (settings_.model != formulation::twoVelocity)
    {
        set(std::move(settings_.liquid() == 0 ? first : second));
        return;
    }
    shared_ = current_ = false;
    given_[0] = std::move(first);
    given_[1] = std::move(second);
    anyOpen_ = unused_ = true;
}

void advectingFlux::restrictToPhases()
{
    const cellGrid& grid = state_.grid;
    for (const int phase : {0, 1})
    {
        const std::vector<double>& given = given_[phase];
        std::vector<double>& used = used_[phase];
        used.resize(grid.nFaces());
        for (int f = 0; f < grid.nFaces(); ++f)
            used[f] = state_.holds(grid.owner[f], phase) || state_.holds(grid.neighbour[f], phase)
                          ? given[f]
                          : 0;
        for (std::size_t i = 0; i < grid.boundary.size(); ++i)
            if (!grid.boundary[i].wall && state_.inflowFraction(int(i), phase) > 0)
                used[grid.boundary[i].face] = given[grid.boundary[i].face];
        closeWalls(used);
        extremes_[phase] = findExtremes(state_, used, only(phase));
    }
    findOpenFaces();
    current_ = true;
    projected_ = false;
}

double advectingFlux::inflowRate(double direction)
{
    if (!current_)
        restrictToPhases();
    return std::max(extremes_[0].inflow[direction < 0], extremes_[1].inflow[direction < 0]);
}

void advectingFlux::prepare(double direction)
{
    if (!current_)
        restrictToPhases();
    const int liquid = settings_.liquid();
    const bool asGiven = std::exchange(unused_, false) && trusted_;
    if (!shared_ && !projected_ && settings_.project && !asGiven &&
        !extremes_[liquid].within(tolerance::solenoidal))
    {
        extremes_[liquid] = project(state_, used_[liquid], only(liquid), direction, solver_);
        ++version_;
    }
    projected_ = true;
}

} // namespace twoVelocity
