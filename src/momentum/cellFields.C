// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "momentum/cellFields.H"

namespace twoVelocity
{

cellFields::cellFields(const cellGrid& grid, const transportSettings& settings, int nComponents)
    : grid_(grid), settings_(settings), interpolant_(fluxInterpolant::named(settings.interpolant)),
      shapes_(grid.nFaces()), travel_(grid.nCells()),
      gradients_(nComponents, std::vector<vec3>(grid.nCells())), fits_(nComponents),
      newValues_(grid.nCells()), near_(grid.nCells())
{
    findShapes();
    for (std::vector<cellComponent>& list : components)
        list.assign(nComponents, {std::vector<double>(grid.nCells()),
                                  std::vector<double>(grid.boundary.size())});
}

void cellFields::findShapes()
{
    for (int c = 0; c < grid_.nCells(); ++c)
        if (grid_.layer[c] <= 1)
            for (const cellSide side : grid_.sides[c])
                shapes_[side.face()] = grid_.shape(side.face());
}

bool cellFields::usesCtu(const phaseMotion& motion, int cell) const
{
    return motion.oldVolume[cell] == 0 || interpolant_.isCtu() ||
           phaseMotion::isBelow(motion.newVolume[cell], grid_.volume[cell], settings_.alphaMin);
}

void cellFields::findGradients(const phaseMotion& motion)
{
    // Across a film one cell thick the neighbours say too little to give a slope.
    constexpr double poorlySpanned = 0.01;
    const std::vector<cellComponent>& fields = components[motion.phase];
    for (int c = 0; c < grid_.nCells(); ++c)
    {
        if (grid_.layer[c] > 1 || usesCtu(motion, c))
            continue;

        // For a uniform velocity U, the sum of o_f F_f (x_f - x_c) is deltaT |c| U.
        vec3 moment{};
        for (const cellSide side : grid_.sides[c])
            moment += (side.outward() * motion.flux.volumeThrough(side.face())) *
                      shapes_[side.face()].fromCentre[side.isNeighbour()];
        travel_[c] = (-0.5 / grid_.volume[c]) * moment;

        grid_.gradientStencil(c, stencil_);
        std::fill(fits_.begin(), fits_.end(), leastSquares<3>());
        for (const auto& [other, offset] : stencil_)
            for (std::size_t i = 0; i < fields.size() && motion.oldVolume[other] > 0; ++i)
                fits_[i].add(offset, fields[i].value[other] - fields[i].value[c],
                             1 / dot(offset, offset));
        for (std::size_t i = 0; i < fields.size(); ++i)
            gradients_[i][c] = fits_[i].solve(poorlySpanned);
    }
}

//- The value at the centroid C of the face's region: T_up + grad(T) . (C - x_up). Along the line d
//  between the two centres, the interpolant's own slope replaces that of the gradient. It chooses
//  from
//
//      central = grad(T) . d,      ahead = T_down - T_up,      behind = 2 central - ahead.
double cellFields::interpolate(int face, bool forwards, const std::vector<double>& value,
                               const std::vector<vec3>& gradient) const
{
    const int up = forwards ? grid_.owner[face] : grid_.neighbour[face];
    const int down = forwards ? grid_.neighbour[face] : grid_.owner[face];
    const faceShape& shape = shapes_[face];
    const vec3 toCentroid = shape.fromCentre[!forwards] + travel_[up];
    const double linear = value[up] + dot(gradient[up], toCentroid);

    const vec3 line = shape.fromCentre[!forwards] - shape.fromCentre[forwards];
    const double central = dot(gradient[up], line);
    const double ahead = down >= 0 ? value[down] - value[up] : central;
    const double chosen = interpolant_.slope(ahead, 2 * central - ahead, central);
    if (chosen == central)
        return linear;
    return linear + (chosen - central) * dot(toCentroid, line) / dot(line, line);
}

//- The mean of the values round about, for a cell where the phase is new and nothing has arrived.
double cellFields::extrapolated(const phaseMotion& motion, int cell,
                                const std::vector<double>& value)
{
    near_.clear();
    grid_.addSurroundings({cell}, 1, near_);
    meanUpdate mean(meanUpdate::none);
    int count = 0;
    for (const int other : near_.members())
        if (motion.oldVolume[other] > 0)
        {
            mean.add(1, value[other]);
            ++count;
        }
    return count > 0 ? mean.result(count, 0) : 0;
}

double cellFields::newValue(const phaseMotion& motion, int cell, const cellComponent& field,
                            const std::vector<vec3>& gradient)
{
    meanUpdate update(motion.oldVolume[cell] > 0 ? field.value[cell] : meanUpdate::none);
    double volume = motion.oldVolume[cell];
    const bool ctu = usesCtu(motion, cell);
    for (const cellSide side : grid_.sides[cell])
    {
        const int face = side.face();
        const int other = grid_.across(side);
        const double entering = -side.outward() * motion.volumeThrough(face);
        volume += entering;
        if (ctu || (other >= 0 ? usesCtu(motion, other) : entering >= 0))
        {
            motion.forParts(face,
                            [&](int donor, double part)
                            {
                                update.add(-side.outward() * part,
                                           donor >= 0
                                               ? field.value[donor]
                                               : field.inflow[cellGrid::boundaryCode(donor)]);
                            });
        }
        else
        {
            update.add(entering,
                       interpolate(face, motion.volumeThrough(face) > 0, field.value, gradient));
        }
    }
    const double value = update.result(volume, 0.1 * motion.state.uniform * grid_.volume[cell]);
    return value != meanUpdate::none ? value : extrapolated(motion, cell, field.value);
}

void cellFields::advance(const phaseMotion& motion)
{
    std::vector<cellComponent>& fields = components[motion.phase];
    for (cellComponent& field : fields)
    {
        grid_.cellHalo.sync(field.value);

        // What is beyond a moving patch may enter by way of a ghost cell.
        if (!motion.state.continued.empty())
            grid_.boundaryHalo.sync(field.inflow);
    }
    findGradients(motion);
    for (std::size_t i = 0; i < fields.size(); ++i)
    {
        for (const int c : grid_.owned)
            newValues_[c] = motion.state.holds(c, motion.phase)
                                ? newValue(motion, c, fields[i], gradients_[i])
                                : fields[i].value[c];
        fields[i].value.swap(newValues_);
    }
}

} // namespace twoVelocity
