// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "momentum/cellMomentum.H"

namespace twoVelocity
{

cellMomentum::cellMomentum(const polyGrid& grid, const transportSettings& settings)
    : metrics(grid), settings_(settings),
      interpolant_(fluxInterpolant::named(settings.interpolant)),
      nComponents_(grid.thickness.slope != 0 ? 3 : grid.dims), density_(grid.nCells()),
      gradients_(grid.nCells()), travel_(grid.nCells()),
      ranges_(grid.nCells()), passing_{throughFlow(metrics), throughFlow(metrics)},
      velocity(grid.nCells()), inflow(grid.boundary.size(), vec3{{absent, absent, absent}})
{
}

bool cellMomentum::isScarce(const phaseMotion& motion, int cell) const
{
    return motion.oldVolume[cell] == 0 || interpolant_.isCtu() ||
           phaseMotion::isBelow(motion.newVolume[cell], metrics.grid.volume[cell],
                                settings_.alphaMin);
}

void cellMomentum::findGradients(const phaseMotion& first, const phaseMotion& second)
{
    const polyGrid& grid = metrics.grid;
    for (int c = 0; c < grid.nCells(); ++c)
        density_[c] =
            (settings_.rho[0] * first.oldVolume[c] + settings_.rho[1] * second.oldVolume[c]) /
            grid.volume[c];
    for (const int c : metrics.near)
    {
        gradients_[c] = metrics.gradient(c, velocity, density_);
        travel_[c] = (-0.5 * first.flux.duration) * metrics.fromFluxes(c, first.flux.flux);
        if (metrics.isOrthogonal[c])
            continue;
        range own = {velocity[c], velocity[c]};
        for (int s = metrics.firstSide(c); s < metrics.endSide(c); ++s)
        {
            const vec3& beyond = velocity[metrics.across[s] >= 0 ? metrics.across[s] : c];
            for (int i = 0; i < 3; ++i)
            {
                own.lowest[i] = std::min(own.lowest[i], beyond[i]);
                own.highest[i] = std::max(own.highest[i], beyond[i]);
            }
        }
        ranges_[c] = own;
    }
}

//- The value at the centroid of the region of a side by which fluid leaves a cell. Along the line
//  of centres, the interpolant's own slope replaces that of the gradient.
vec3 cellMomentum::interpolate(int cell, int side) const
{
    const cellMetrics::side& s = metrics.sides[side];
    const vec3 toCentroid = s.toFace + travel_[cell];
    if (s.other < 0)
        return velocity[cell];
    vec3 value = velocity[cell] + gradients_[cell].along(toCentroid);
    const vec3 line = metrics.line(s);
    const vec3 central = gradients_[cell].along(line);
    const vec3 ahead =
        std::min(density_[s.other] / density_[cell], 1.0) * (velocity[s.other] - velocity[cell]);
    const double share = dot(toCentroid, line) / dot(line, line);
    for (int i = 0; i < nComponents_; ++i)
        value[i] += share * (interpolant_.slope(ahead[i], 2 * central[i] - ahead[i], central[i]) -
                             central[i]);
    if (metrics.isOrthogonal[cell])
        return value;

    // Across that line a gradient from few neighbours can feed itself. So what leaves is within
    // their range, and so is what it leaves behind.
    for (int i = 0; i < 3; ++i)
    {
        const double below = velocity[cell][i] - ranges_[cell].lowest[i];
        const double above = ranges_[cell].highest[i] - velocity[cell][i];
        value[i] =
            velocity[cell][i] + std::clamp(value[i] - velocity[cell][i],
                                           -std::min(below, 2 * above), std::min(above, 2 * below));
    }
    return value;
}

void cellMomentum::cross(const phaseMotion& motion, const cellMetrics::faceSide& face)
{
    const cellMetrics::side& s = metrics.sides[face.side];
    const double volume = face.outward * motion.volumeThrough(s.face);
    if (volume == 0)
        return;
    const int upwind = volume > 0 ? face.cell : s.other;
    vec3 value = velocity[face.cell];
    if (upwind < 0)
    {
        if (const vec3& given = inflow[cellGrid::boundaryCode(upwind)]; given[0] != absent)
            value = given;
    }
    else if (isScarce(motion, face.cell) || (s.other >= 0 && isScarce(motion, s.other)))
        value = velocity[upwind] + passing_[motion.phase][upwind];
    else
        value = interpolate(upwind, volume > 0 ? face.side : s.twin);

    const double leaving = settings_.rho[motion.phase] * volume;
    gain_[face.cell] += leaving * (velocity[face.cell] - value);
    if (s.other >= 0)
        gain_[s.other] += leaving * (value - velocity[s.other]);
}

void cellMomentum::advance(const phaseMotion& first, const phaseMotion& second)
{
    const polyGrid& grid = metrics.grid;
    grid.cellHalo.sync(velocity);
    findGradients(first, second);
    for (const phaseMotion* motion : {&first, &second})
        passing_[motion->phase].update(*motion, velocity, inflow);
    gain_.assign(grid.nCells(), {});
    for (const auto* faces : {&metrics.innerFaces, &metrics.boundaryFaces})
        for (const cellMetrics::faceSide& face : *faces)
        {
            // Away from the band only one phase crosses.
            const bool inBand = first.band.place(face.face) >= 0;
            for (const phaseMotion* motion : {&first, &second})
                if (inBand || motion->oldVolume[face.cell] != 0 || faces == &metrics.boundaryFaces)
                    cross(*motion, face);
        }
    for (const int c : grid.owned)
    {
        const double density = settings_.rho[0] * first.state.fraction(c, 0) +
                               settings_.rho[1] * first.state.fraction(c, 1);
        const double volume = grid.volume[c] + first.flux.duration * grid.growthOf(c);
        velocity[c] += (1 / (density * volume)) * gain_[c];
    }
}

} // namespace twoVelocity
