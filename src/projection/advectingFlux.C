// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "projection/advectingFlux.H"

#include "grid/polyhedral/gridMotion.H"
#include "reconstruction/facePhases.H"
#include "settings/tolerances.H"

#include <utility>

namespace twoVelocity
{

advectingFlux::advectingFlux(interfaceState& state, const transportSettings& settings,
                             poissonSolver& solver)
    : state_(state), settings_(settings), solver_(solver), conductances_(state.grid)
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
        if (settings_.inFlow || flux[b.face] == 0 || grid.layer[b.cell] != 0)
            continue;
        double largest = 0;
        for (const cellSide side : grid.sides[b.cell])
            largest = std::max(largest, std::abs(flux[side.face()]));
        if (std::abs(flux[b.face]) <=
            std::max(tolerance::wallFlux * largest, noise_ * grid.volume[b.cell]))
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
    const bool diverges = projects() && found.divergence > noise_;
    if (diverges && !found.within(tolerance::nearlySolenoidal))
    {
        if (settings_.model == formulation::twoVelocity)
        {
            set(flux, flux);
            return;
        }
        throw divergentFlux(
            "the flux is far from solenoidal: " + describeDivergence(state_, flux, bothPhases) +
            ". Only formulation twoVelocity takes such a flux, by projecting it in the liquid");
    }
    if (diverges && !found.within(tolerance::solenoidal))
        found = project(state_, flux, bothPhases, 1, solver_, conductances_, noise_);

    shared_ = current_ = true;
    given_[0] = std::exchange(used_[0], std::move(flux));
    extremes_[0] = extremes_[1] = found;
    findOpenFaces();
    anyOpen_ = ranks::any(!open_.empty());
    if (tree_ && projects())
        removeDivergence(*tree_);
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
    common_ = nullptr;
    exceptions_.clear();
    anyOpen_ = unused_ = true;
}

void advectingFlux::set(const std::vector<double>& common, std::vector<phasePair> exceptions)
{
    set(std::vector<double>(), std::vector<double>());
    common_ = &common;
    exceptions_ = std::move(exceptions);
}

void advectingFlux::tighten(double enough)
{
    extremes_[0] = extremes_[1] =
        project(state_, used_[0], bothPhases, 1, solver_, conductances_, enough);
    ++version_;
}

double advectingFlux::removeDivergence(spanningTree& tree)
{
    // The walls of a closed region need not keep its volume to round-off as they move. A
    // divergence changes no alpha where alpha is zero.
    const auto isEmpty = [&](int c) { return state_.phases[c] == only(1); };
    const double change = ranks::maximum(tree_ ? tree.removeDivergence(used_[0], isEmpty)
                                               : tree.removeDivergence(used_[0]));
    state_.grid.faceHalo.sync(used_[0]);
    extremes_[0] = extremes_[1] = findExtremes(state_, used_[0], bothPhases);
    findOpenFaces();
    anyOpen_ = ranks::any(!open_.empty());
    return change;
}

void advectingFlux::followMesh(spanningTree& tree, double noise, std::vector<double> meshFlux)
{
    tree_ = &tree;
    noise_ = noise;
    meshFlux_ = std::move(meshFlux);
    if (!meshFlux_.empty())
        state_.grid.faceHalo.sync(meshFlux_);
}

void advectingFlux::followPart(const gridMotion& motion)
{
    const cellGrid& grid = state_.grid;
    const auto convert = [&](std::vector<double>& flux)
    {
        closeWalls(flux);
        for (int f = 0; f < grid.nFaces(); ++f)
            if (flux[f] != 0 || grid.boundaryIndex(f) < 0)
                flux[f] += meshFlux_[f] - motion.face(f).flux;
    };
    if (shared_)
    {
        convert(used_[0]);
        removeDivergence(*tree_);
    }
    else
    {
        convert(given_[0]);
        convert(given_[1]);
        current_ = false;
    }
    for (int f = 0; f < grid.nFaces(); ++f)
        meshFlux_[f] = motion.face(f).flux;
}

void advectingFlux::restrictToPhase(int phase, const std::vector<double>& given)
{
    const cellGrid& grid = state_.grid;
    std::vector<double>& used = used_[phase];
    used.resize(given.size());
    keepWherePresent(facePhases_, phase, given.data(), 0, used.data());

    // What flows in counts before the cell has it. On a wall, a phase's own flux means nothing
    // where the phase is absent. One that both phases have in common does.
    const auto enters = [&](int index)
    {
        return index >= 0 && (common_ || !grid.boundary[index].wall) &&
               state_.inflowFraction(index, phase) > 0;
    };
    for (int i = 0; i < int(grid.boundary.size()); ++i)
        if (enters(i))
            used[grid.boundary[i].face] = given[grid.boundary[i].face];
    for (const phasePair& pair : exceptions_)
        if ((facePhases_[pair.face] & only(phase)) || enters(grid.boundaryIndex(pair.face)))
            used[pair.face] = pair.of[phase];
    closeWalls(used);
}

void advectingFlux::restrictToPhases()
{
    findFacePhases(state_, facePhases_);
    for (const int phase : {0, 1})
    {
        restrictToPhase(phase, common_ ? *common_ : given_[phase]);
        extremes_[phase] = findExtremes(state_, used_[phase], only(phase));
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
    const bool asGiven = std::exchange(unused_, false) && settings_.inFlow;
    if (!shared_ && !projected_ && settings_.project && !asGiven &&
        !extremes_[liquid].within(tolerance::solenoidal))
    {
        extremes_[liquid] =
            project(state_, used_[liquid], only(liquid), direction, solver_, conductances_);
        ++version_;
    }
    projected_ = true;
}

} // namespace twoVelocity
