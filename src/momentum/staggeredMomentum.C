// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "momentum/staggeredMomentum.H"

#include "momentum/cornerTransport.H"
#include "reconstruction/facePhases.H"

namespace twoVelocity
{

staggeredMomentum::staggeredMomentum(const latticeGrid& grid, const interfaceState& state,
                                     const transportSettings& settings,
                                     const advectingFlux& advecting)
    : grid_(grid), state_(state), settings_(settings),
      interpolant_(fluxInterpolant::named(settings.interpolant)), advecting_(advecting),
      images_(state.seesImages ? faceImages(grid) : faceImages()), cellRows_(rowsOf(grid, 0)),
      faceRows_(rowsOf(grid, 1)), sideRows_(rowsOf(grid, 2)),
      momentumFlux_(std::size_t(grid.dims) * grid.nCells(), 0), irregular_(grid.nCells()),
      candidates_(grid.nFaces()), field{staggeredField(grid), staggeredField(grid)}
{
    findNearBaffles();
}

void staggeredMomentum::findNearBaffles()
{
    std::vector<int> atBaffles;
    for (int f = grid_.dims * grid_.nCells(); f < grid_.nFaces(); ++f)
    {
        atBaffles.push_back(grid_.owner[f]);
        atBaffles.push_back(grid_.slotAbove(f, grid_.axisOf(f)));
    }
    grid_.addSurroundings(atBaffles, latticeGrid::ghostLayers, irregular_);

    // The last ghosts cannot see a baffle just beyond them, so their owners tell them.
    std::vector<std::uint8_t> near(grid_.nCells(), 0);
    for (const int c : irregular_.members())
        near[c] = 1;
    grid_.cellHalo.sync(near);
    for (int c = 0; c < grid_.nCells(); ++c)
        if (near[c])
            nearBaffles_.push_back(c);
}

//- All but the fluxes and the duration.
staggeredStep staggeredMomentum::kernelArguments(int phase, int axis,
                                                 const std::vector<double>& oldVolume)
{
    staggeredStep s{};
    s.dims = grid_.dims;
    s.component = axis;
    s.interpolant = interpolant_;
    s.volume = (images_.volume.empty() ? grid_.volume : images_.volume).data();
    s.oldVolume = oldVolume.data();
    s.value = &field[phase].value[grid_.lowFace(0, axis)];
    for (int i = 0; i < grid_.dims; ++i)
    {
        // Along its own axis a component's nodes are a cell's width apart.
        s.width[i] = grid_.widths(i);
        s.inverseGap[i] = i == axis ? grid_.inverseWidths(i) - 1 : grid_.inverseGaps(i);
        s.momentumFlux[i] = &momentumFlux_[grid_.lowFace(0, i)];
    }
    return s;
}

void staggeredMomentum::followAdvectingFlux()
{
    if (fluxVersion_ == advecting_.version())
        return;
    fluxVersion_ = advecting_.version();
    for (int phase = 0; phase < (advecting_.shared() ? 1 : 2); ++phase)
        fluxes_[phase].setAdvecting(grid_, advecting_.of(phase));

    irregular_.clear();
    for (const int c : nearBaffles_)
        irregular_.insert(c);
    for (const int index : advecting_.open())
    {
        const boundaryFace& b = grid_.boundary[index];
        irregular_.insert(b.cell);
        if (grid_.layer[b.cell] < latticeGrid::ghostLayers)
            irregular_.insert(grid_.step(b.cell, grid_.axisOf(b.face), b.outward > 0));
    }
}

void staggeredMomentum::listCandidates(const interfaceBand& band)
{
    candidates_.clear();
    for (int axis = 0; axis < grid_.dims; ++axis)
    {
        const std::size_t first = candidates_.members().size();
        for (const std::vector<int>* slots : {&band.cells(), &irregular_.members()})
            for (const int c : *slots)
                for (const bool high : {false, true})
                {
                    const int f = grid_.face(c, axis, high);
                    const int cell = std::max(grid_.owner[f], grid_.neighbour[f]);
                    if (cell >= 0 && (grid_.layer[cell] < latticeGrid::ghostLayers))
                        candidates_.insert(f);
                }
        candidatesAlong_[axis].assign(candidates_.members().begin() + std::ptrdiff_t(first),
                                      candidates_.members().end());
    }
}

//- What the case gives comes first. Then, for the normal component, the face's own value, and for
//  the others the value just inside, or the other phase's if this one is not there yet.
void staggeredMomentum::findEntering(int phase, const std::vector<double>& oldVolume)
{
    staggeredField& own = field[phase];
    for (const int index : advecting_.open())
    {
        const boundaryFace& b = grid_.boundary[index];
        const staggeredField::boundaryValue& set = own.boundary[index];
        const bool isAbsent = oldVolume[b.cell] == 0;
        own.entering[index] = set.given;
        for (int axis = 0; axis < grid_.dims; ++axis)
        {
            double& value = own.entering[index][axis];
            if (value != absent)
                continue;
            if (axis == grid_.axisOf(b.face))
            {
                value = isAbsent || set.fixed ? set.normal : value;
            }
            else if (isAbsent)
            {
                const std::vector<double>& other = field[1 - phase].value;
                value = 0.5 * (other[grid_.face(b.cell, axis, false)] +
                               other[grid_.face(b.cell, axis, true)]);
            }
        }
    }
}

bool staggeredMomentum::usesCtu(const phaseMotion& motion, int face, int slot, int axis) const
{
    return !field[motion.phase].has(face) ||
           phaseMotion::isBelow(sumAt(grid_, motion.newVolume, face),
                                sumAt(grid_, grid_.volume, face), settings_.alphaMin) ||
           irregular_.has(slot) || irregular_.has(grid_.step(slot, axis, false)) ||
           interpolant_.isCtu();
}

//- A volume that needs CTU gets its whole new value from it. Its neighbours that do not must still
//  use CTU's flux on the side that they share with it, or momentum would not be conserved.
void staggeredMomentum::findCtu(const phaseMotion& motion, int axis)
{
    const cornerTransport ctu(grid_, motion, field[motion.phase], axis);
    const staggeredField& own = field[motion.phase];
    ctuValues_.clear();
    ctuFluxes_.clear();
    for (const int face : candidatesAlong_[axis])
    {
        const int slot = grid_.slotAbove(face, axis);
        const bool needsCtu = usesCtu(motion, face, slot, axis);
        const bool stays = holdsAt(state_, face, motion.phase);
        if ((stays ? needsCtu : own.has(face)) && ownsFace(grid_, face))
            ctuValues_.emplace_back(face, stays ? ctu.newValue(face) : absent);

        for (int side = 0; needsCtu && side < 2 * grid_.dims; ++side)
        {
            const int across = side / 2;
            const int other = grid_.step(slot, across, side % 2);
            const int otherFace = grid_.lowFace(other, axis);
            if (own.has(otherFace) && !usesCtu(motion, otherFace, other, axis) &&
                ownsFace(grid_, otherFace))
            {
                const int upper = side % 2 ? other : slot;
                ctuFluxes_.emplace_back(grid_.lowFace(upper, across),
                                        ctu.momentumFlux(upper, across));
            }
        }
    }
}

void staggeredMomentum::advancePhase(const phaseMotion& motion, const phaseFlux& flux)
{
    for (int axis = 0; axis < grid_.dims; ++axis)
    {
        // CTU reads the old values, so it comes first.
        images_.fill(field[motion.phase].value, axis);
        findCtu(motion, axis);
        if (!interpolant_.isCtu())
        {
            staggeredStep step = kernelArguments(motion.phase, axis, motion.oldVolume);
            step.duration = motion.flux.duration;
            for (int i = 0; i < grid_.dims; ++i)
            {
                step.flux[i] = &flux.flux[grid_.lowFace(0, i)];
                step.velocity[i] = &flux.velocity[grid_.lowFace(0, i)];
            }
            staggeredKernels::get().findFluxes(step, sideRows_);
            for (const auto& [side, momentum] : ctuFluxes_)
                momentumFlux_[side] = momentum;
            staggeredKernels::get().update(step, faceRows_);
        }
        for (const auto& [face, value] : ctuValues_)
            field[motion.phase].value[face] = value;
        images_.clear(field[motion.phase].value, axis);
    }
}

void staggeredMomentum::keepBoundaryValues(const phaseMotion& motion)
{
    staggeredField& own = field[motion.phase];
    for (const int index : advecting_.open())
    {
        const boundaryFace& b = grid_.boundary[index];
        staggeredField::boundaryValue& kept = own.boundary[index];
        if (!own.has(b.face))
            continue;
        if (kept.fixed && b.outward * motion.flux.volumeThrough(b.face) < 0)
            own.value[b.face] = kept.normal;
        kept.normal = own.value[b.face];
    }
}

//- The one-velocity formulation: u = (m0 u0 + m1 u1)/(m0 + m1), for both phases.
void staggeredMomentum::mergeByMass(int face, const std::vector<double>& volume0,
                                    const std::vector<double>& volume1)
{
    if (!field[0].has(face) || !field[1].has(face))
        return;
    double& u0 = field[0].value[face];
    double& u1 = field[1].value[face];
    const double m0 = settings_.rho[0] * std::max(sumAt(grid_, volume0, face), 0.0);
    const double m1 = settings_.rho[1] * std::max(sumAt(grid_, volume1, face), 0.0);
    u0 = u1 = m0 > m1 ? u0 + (u1 - u0) * (m1 / (m0 + m1)) : u1 + (u0 - u1) * (m0 / (m0 + m1));
}

void staggeredMomentum::valuesChanged(const std::vector<double>* phaseVolume)
{
    findFacePhases(state_, facePhases_);
    for (const int phase : {0, 1})
    {
        std::vector<double>& value = field[phase].value;
        grid_.faceHalo.sync(value);
        for (std::size_t i = 0; i < grid_.boundary.size(); ++i)
            field[phase].boundary[i].normal = value[grid_.boundary[i].face];
        keepWherePresent(facePhases_, phase, value.data(), absent, value.data());
    }
    for (int f = 0; f < grid_.nFaces() && settings_.model == formulation::oneVelocity; ++f)
        mergeByMass(f, phaseVolume[0], phaseVolume[1]);
}

void staggeredMomentum::assign(const std::vector<double>& common, const std::vector<phasePair>& own,
                               const std::vector<int>& free)
{
    for (const int phase : {0, 1})
    {
        staggeredField& to = field[phase];
        std::transform(common.begin(), common.end(), to.value.begin(), to.value.begin(),
                       [](double value, double old) { return old == absent ? old : value; });
        for (const phasePair& pair : own)
            to.value[pair.face] = pair.of[phase];
        grid_.faceHalo.sync(to.value);
        for (std::size_t i = 0; i < to.boundary.size(); ++i)
        {
            to.boundary[i].normal = common[grid_.boundary[i].face];
            to.boundary[i].fixed = true;
        }
        for (const int index : free)
            to.boundary[index].fixed = false;
        grid_.boundaryHalo.sync(to.boundary);
    }
}

void staggeredMomentum::advance(const phaseMotion& first, const phaseMotion& second)
{
    followAdvectingFlux();
    listCandidates(first.band);
    findEntering(0, first.oldVolume);
    findEntering(1, second.oldVolume);
    for (const phaseMotion* motion : {&first, &second})
    {
        phaseFlux& flux = fluxes_[advecting_.shared() ? 0 : motion->phase];
        flux.setBand(grid_, *motion);
        advancePhase(*motion, flux);
    }
    if (settings_.model == formulation::oneVelocity)
        for (const int f : candidates_.members())
            if (ownsFace(grid_, f))
                mergeByMass(f, first.newVolume, second.newVolume);
    for (const phaseMotion* motion : {&first, &second})
    {
        grid_.faceHalo.sync(field[motion->phase].value);
        keepBoundaryValues(*motion);
    }
}

std::array<double, 2> staggeredMomentum::integrate(int phase, int axis,
                                                   const std::vector<double>& oldVolume)
{
    std::array<double, 2> sums{};
    staggeredKernels::get().integrate(kernelArguments(phase, axis, oldVolume), cellRows_,
                                      sums.data());

    // A baffle has a face on each side. For the cell below it, the kernel has read the wrong one.
    const std::vector<double>& value = field[phase].value;
    for (int f = grid_.dims * grid_.nCells(); f < grid_.nFaces(); ++f)
    {
        const int cell = grid_.owner[f];
        if (grid_.layer[cell] != 0 || oldVolume[cell] == 0 || grid_.axisOf(f) != axis)
            continue;
        const int above = grid_.lowFace(grid_.slotAbove(f, axis), axis);
        const double taken = field[phase].has(above) ? value[above] : 0;
        sums[0] += 0.5 * oldVolume[cell] * (value[f] - taken);
        sums[1] += 0.5 * oldVolume[cell] * (value[f] * value[f] - taken * taken);
    }
    return sums;
}

} // namespace twoVelocity
