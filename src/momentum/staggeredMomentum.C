// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "momentum/staggeredMomentum.H"

#include "momentum/cornerTransport.H"

namespace twoVelocity
{

namespace
{

//- The owned cells and `extra` more slots on the high side of each axis.
std::vector<simd::row> makeRows(const latticeGrid& grid, int extra)
{
    std::vector<simd::row> rows;
    const cellRuns runs = grid.ownedRuns().grown(0, extra, grid.dims);
    for (const cellRuns::run& r : runs.runs())
    {
        simd::row row{{r.first[0], r.first[1], r.first[2]}, r.length, {}};
        for (int k = 0; k < 5; ++k)
            for (int j = 0; j < 5; ++j)
                row.start[k][j] = grid.slots().find(
                    {r.first[0], r.first[1] + j - 3, grid.dims == 2 ? 0 : r.first[2] + k - 3});
        rows.push_back(row);
    }
    return rows;
}

} // namespace

staggeredMomentum::staggeredMomentum(const latticeGrid& grid, const interfaceState& state,
                                     const transportSettings& settings, advectingFlux& flux)
    : grid_(grid), state_(state), settings_(settings), flux_(flux), cellRows_(makeRows(grid, 0)),
      faceRows_(makeRows(grid, 1)), sideRows_(makeRows(grid, 2)),
      carried_(std::size_t(grid.dims) * grid.nCells(), 0), irregular_(grid.nCells()),
      seen_(grid.nFaces()), field{staggeredField(grid), staggeredField(grid)}
{
    constexpr int padding = latticeGrid::padding;
    for (int axis = 0; axis < grid.dims; ++axis)
    {
        const double* w = grid.widths(axis);
        inverseGaps_[axis].push_back(1);
        for (int i = 1 - padding; i < grid.nAlong(axis) + padding; ++i)
            inverseGaps_[axis].push_back(2 / (w[i - 1] + w[i]));
    }

    std::vector<int> atBaffles;
    for (int f = grid.dims * grid.nCells(); f < grid.nFaces(); ++f)
    {
        atBaffles.push_back(grid.owner[f]);
        atBaffles.push_back(grid.slotAbove(f, grid.axisOf(f)));
    }
    grid.addSurroundings(atBaffles, latticeGrid::ghostLayers, irregular_);

    // The last ghosts cannot see a baffle just beyond them, so their owners tell them.
    std::vector<std::uint8_t> near(grid.nCells(), 0);
    for (const int c : irregular_.members())
        near[c] = 1;
    grid.cellHalo.sync(near);
    for (int c = 0; c < grid.nCells(); ++c)
        if (near[c])
            nearBaffles_.push_back(c);
}

simd::staggeredStep staggeredMomentum::kernelArguments(int phase, int axis,
                                                       const std::vector<double>& oldVolume)
{
    simd::staggeredStep s{};
    s.dims = grid_.dims;
    s.component = axis;
    s.method = settings_.interpolant;
    s.volume = grid_.volume.data();
    s.oldVolume = oldVolume.data();
    s.value = &field[phase].value[grid_.lowFace(0, axis)];
    const std::vector<double>& velocity = velocity_[flux_.shared() ? 0 : phase];
    for (int i = 0; i < grid_.dims && !velocity.empty(); ++i)
    {
        s.width[i] = grid_.widths(i);
        s.inverseGap[i] =
            i == axis ? grid_.inverseWidths(i) - 1 : inverseGaps_[i].data() + latticeGrid::padding;
        s.velocity[i] = &velocity[grid_.lowFace(0, i)];
        s.flux[i] = &flux_.of(phase)[grid_.lowFace(0, i)];
        s.carried[i] = &carried_[grid_.lowFace(0, i)];
    }
    return s;
}

void staggeredMomentum::followFlux()
{
    if (fluxVersion_ == flux_.version())
        return;
    fluxVersion_ = flux_.version();
    for (int phase = 0; phase < (flux_.shared() ? 1 : 2); ++phase)
    {
        const std::vector<double>& flux = flux_.of(phase);
        velocity_[phase].resize(grid_.nFaces());
        for (int axis = 0; axis < grid_.dims; ++axis)
            for (int c = 0; c < grid_.nCells(); ++c)
                velocity_[phase][grid_.lowFace(c, axis)] =
                    flux[grid_.lowFace(c, axis)] * grid_.inverseArea(c, axis);
    }

    irregular_.clear();
    for (const int c : nearBaffles_)
        irregular_.insert(c);
    for (const int index : flux_.open())
    {
        const boundaryFace& b = grid_.boundary[index];
        irregular_.insert(b.cell);
        if (grid_.layer[b.cell] < latticeGrid::ghostLayers)
            irregular_.insert(grid_.step(b.cell, grid_.axisOf(b.face), b.outward > 0));
    }
}

void staggeredMomentum::listFaces(const interfaceBand& band)
{
    seen_.clear();
    for (int axis = 0; axis < grid_.dims; ++axis)
    {
        const std::size_t first = seen_.members().size();
        for (const std::vector<int>* slots : {&band.cells(), &irregular_.members()})
            for (const int c : *slots)
                for (const bool high : {false, true})
                {
                    const int f = grid_.face(c, axis, high);
                    const int cell = std::max(grid_.owner[f], grid_.neighbour[f]);
                    if (cell >= 0 && (grid_.layer[cell] < latticeGrid::ghostLayers))
                        seen_.insert(f);
                }
        listed_[axis].assign(seen_.members().begin() + std::ptrdiff_t(first),
                             seen_.members().end());
    }
}

void staggeredMomentum::findEntering(int phase, const std::vector<double>& oldVolume)
{
    staggeredField& own = field[phase];
    for (const int index : flux_.open())
    {
        const boundaryFace& b = grid_.boundary[index];
        const staggeredField::boundaryValue& set = own.boundary[index];
        const bool absent = oldVolume[b.cell] == 0;
        own.entering[index] = set.given;
        for (int axis = 0; axis < grid_.dims; ++axis)
        {
            double& value = own.entering[index][axis];
            if (value != simd::missing)
                continue;
            if (axis == grid_.axisOf(b.face))
            {
                value = absent || set.fixed ? set.normal : value;
            }
            else if (absent)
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
    return field[motion.phase].value[face] == simd::missing ||
           phaseMotion::isBelow(sumAt(grid_, motion.newVolume, face),
                                sumAt(grid_, grid_.volume, face), settings_.alphaMin) ||
           irregular_.has(slot) || irregular_.has(grid_.step(slot, axis, false)) ||
           settings_.interpolant == simd::interpolant::ctu;
}

void staggeredMomentum::findCtu(const phaseMotion& motion, int axis)
{
    const cornerTransport ctu(grid_, motion, field[motion.phase], axis);
    const std::vector<double>& value = field[motion.phase].value;
    newValues_.clear();
    newCarried_.clear();
    for (const int face : listed_[axis])
    {
        const int slot = grid_.slotAbove(face, axis);
        const bool needsCtu = usesCtu(motion, face, slot, axis);
        const bool stays = holdsAt(state_, face, motion.phase);
        if ((stays ? needsCtu : value[face] != simd::missing) && ownsFace(grid_, face))
            newValues_.emplace_back(face, stays ? ctu.newValue(face) : simd::missing);

        for (int side = 0; needsCtu && side < 2 * grid_.dims; ++side)
        {
            const int across = side / 2;
            const int other = grid_.step(slot, across, side % 2);
            const int otherFace = grid_.lowFace(other, axis);
            if (value[otherFace] != simd::missing && !usesCtu(motion, otherFace, other, axis) &&
                ownsFace(grid_, otherFace))
            {
                const int upper = side % 2 ? other : slot;
                newCarried_.emplace_back(grid_.lowFace(upper, across), ctu.carried(upper, across));
            }
        }
    }
}

void staggeredMomentum::advancePhase(const phaseMotion& motion)
{
    // For the length of this call the flux array holds the phase's own volume flux.
    const int phase = motion.phase;
    std::vector<double>& flux = flux_.of(phase);
    const std::vector<int>& faces = motion.band.faces();
    saved_.resize(faces.size());
    for (std::size_t i = 0; i < faces.size(); ++i)
    {
        const int f = faces[i];
        saved_[i] = flux[f];
        flux[f] = motion.partial.total[i][phase] / motion.flux.duration;
        if (!flux_.shared())
            velocity_[phase][f] =
                motion.partial.extrapolated[i] *
                grid_.inverseArea(grid_.slotAbove(f, grid_.axisOf(f)), grid_.axisOf(f));
    }

    for (int axis = 0; axis < grid_.dims; ++axis)
    {
        findCtu(motion, axis);
        if (settings_.interpolant != simd::interpolant::ctu)
        {
            simd::staggeredStep step = kernelArguments(phase, axis, motion.oldVolume);
            step.duration = motion.flux.duration;
            simd::kernels().carry(step, sideRows_);
            for (const auto& [side, content] : newCarried_)
                carried_[side] = content;
            simd::kernels().update(step, faceRows_);
        }
        for (const auto& [face, value] : newValues_)
            field[phase].value[face] = value;
    }
    for (std::size_t i = 0; i < faces.size(); ++i)
        flux[faces[i]] = saved_[i];
}

void staggeredMomentum::keepBoundaryValues(const phaseMotion& motion)
{
    staggeredField& own = field[motion.phase];
    for (const int index : flux_.open())
    {
        const boundaryFace& b = grid_.boundary[index];
        staggeredField::boundaryValue& kept = own.boundary[index];
        if (own.value[b.face] == simd::missing)
            continue;
        if (kept.fixed && b.outward * motion.flux.volumeThrough(b.face) < 0)
            own.value[b.face] = kept.normal;
        kept.normal = own.value[b.face];
    }
}

void staggeredMomentum::merge(int face, const std::vector<double>& first,
                              const std::vector<double>& second)
{
    double& a = field[0].value[face];
    double& b = field[1].value[face];
    if (a == simd::missing || b == simd::missing)
        return;
    const double massA = settings_.rho[0] * std::max(sumAt(grid_, first, face), 0.0);
    const double massB = settings_.rho[1] * std::max(sumAt(grid_, second, face), 0.0);
    a = b = massA > massB ? a + (b - a) * (massB / (massA + massB))
                          : b + (a - b) * (massA / (massA + massB));
}

void staggeredMomentum::valuesChanged(const std::vector<double>* oldVolume)
{
    for (const int phase : {0, 1})
    {
        std::vector<double>& value = field[phase].value;
        grid_.faceHalo.sync(value);
        for (std::size_t i = 0; i < grid_.boundary.size(); ++i)
            field[phase].boundary[i].normal = value[grid_.boundary[i].face];
        for (int f = 0; f < grid_.nFaces(); ++f)
            value[f] = holdsAt(state_, f, phase) ? value[f] : simd::missing;
    }
    for (int f = 0; f < grid_.nFaces() && settings_.model == formulation::oneVelocity; ++f)
        merge(f, oldVolume[0], oldVolume[1]);
}

void staggeredMomentum::advance(const phaseMotion& first, const phaseMotion& second)
{
    followFlux();
    listFaces(first.band);
    findEntering(0, first.oldVolume);
    findEntering(1, second.oldVolume);
    advancePhase(first);
    advancePhase(second);
    if (settings_.model == formulation::oneVelocity)
        for (const int f : seen_.members())
            if (ownsFace(grid_, f))
                merge(f, first.newVolume, second.newVolume);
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
    simd::kernels().integrate(kernelArguments(phase, axis, oldVolume), cellRows_, sums.data());

    // Below a baffle the kernel has taken the face above it.
    const std::vector<double>& value = field[phase].value;
    for (int f = grid_.dims * grid_.nCells(); f < grid_.nFaces(); ++f)
    {
        const int cell = grid_.owner[f];
        if (grid_.layer[cell] != 0 || oldVolume[cell] == 0 || grid_.axisOf(f) != axis)
            continue;
        const double above = value[grid_.lowFace(grid_.slotAbove(f, axis), axis)];
        const double taken = above == simd::missing ? 0 : above;
        sums[0] += 0.5 * oldVolume[cell] * (value[f] - taken);
        sums[1] += 0.5 * oldVolume[cell] * (value[f] * value[f] - taken * taken);
    }
    return sums;
}

} // namespace twoVelocity
