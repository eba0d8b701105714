// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/lattice/inferredSlip.H"

#include "flow/lattice/surface/cellsAbout.H"

namespace twoVelocity
{

namespace
{

//- exp(-d^2/4) for d = 0, 1/2, 1, 3/2 and 2.
constexpr double weightAtHalves[] = {1, 0.939413, 0.778801, 0.569783, 0.367879};

} // namespace

double inferredSlip::resolution(int place) const
{
    vec3 normals{};
    double weights = 0;
    double liquid = 0;
    int count = 0;
    cellsAbout<1>(grid_, surface_.cells[place])
        .forEach(
            [&](const cellImage& c, const latticeIndex&)
            {
                liquid += surface_.mixture.liquid[c.cell];
                ++count;
                if (const int p = surface_.place(c.cell); p >= 0)
                {
                    normals += surface_.pieces[p].weight * c.of(surface_.pieces[p].normal);
                    weights += surface_.pieces[p].weight;
                }
            });
    const double lesserOfNine = 9 * std::min(liquid, count - liquid) / count;
    return model_.resolution(length(normals) / weights, lesserOfNine);
}

vec3 inferredSlip::regress(int cell, const std::vector<double>& mean) const
{
    const faceMixture& mixture = surface_.mixture;
    const cellsAbout<2> block(grid_, cell);
    vec3 slopes{};
    forAxes(grid_.dims,
            [&](auto axis)
            {
                slipRegression of;
                block.forEach(
                    [&](const cellImage& c, const latticeIndex& moves)
                    {
                        if (moves[axis] == -2 || (grid_.touchesBoundary(c.cell) &&
                                                  grid_.beside(c, axis, false).cell < 0))
                            return;
                        const int face = grid_.face(c.cell, axis, c.isFlipped(axis));
                        of.add(weightAtHalves[std::abs(2 * moves[axis] - 1)] *
                                   weightAtHalves[2 * std::abs(moves[(axis + 1) % 3])] *
                                   weightAtHalves[2 * std::abs(moves[(axis + 2) % 3])],
                               mixture.gasShare[face], c.sign(axis) * mean[face]);
                    });
                slopes[axis] = of.slope(model_);
            });
    return slopes;
}

double inferredSlip::sharpness(int place, double speed) const
{
    const int cell = surface_.cells[place];
    double squared = 0;
    for (int axis = 0; axis < grid_.dims; ++axis)
        squared += std::pow(surface_.pieces[place].normal[axis] * grid_.width(cell, axis), 2);
    const double nu =
        std::max(fluids_.nuIn(cell, 0), fluids_.nuIn(cell, 1)) + fluids_.eddyNuIn(cell);
    return model_.sharpness(speed * std::sqrt(squared), nu,
                            surface_.mixture.rhoGas / surface_.mixture.rhoLiquid);
}

//- Sets each owned cell's slip to the mean of its faces'. A plane of symmetry has none across it.
void inferredSlip::gather(const std::vector<double>& slip)
{
    inCells_.assign(surface_.cells.size(), {});
    std::vector<vec3> count(surface_.cells.size(), vec3{});
    for (std::size_t i = 0; i < slip.size(); ++i)
        for (const int p : surface_.faces[i].place)
            if (const cutFace& f = surface_.faces[i]; p >= 0 && canSlip(surface_.mixture, f))
            {
                double& mean = inCells_[p][f.axis];
                const bool halved = grid_.mirrors(surface_.cells[p], f.axis, p == f.place[1]) &&
                                    isMixture(surface_.mixture.liquid[surface_.cells[p]]);
                mean = (mean + slip[i]) / (++count[p][f.axis] + halved);
            }
}

void inferredSlip::infer(const std::vector<double>& mean, std::vector<double>& slip)
{
    gather(slip);
    for (int p = 0; p < surface_.nOwned; ++p)
    {
        const vec3& normal = surface_.pieces[p].normal;
        const auto tangential = [&](const vec3& j) { return j - dot(j, normal) * normal; };
        const double resolved = resolution(p);
        const vec3 j = resolved > 0 ? tangential(regress(surface_.cells[p], mean)) : vec3{};
        inCells_[p] = resolved * (model_.relaxation * sharpness(p, length(j)) * j +
                                  (1 - model_.relaxation) * tangential(inCells_[p]));
    }
    surface_.sync(inCells_);

    // No gas crosses a face that is all wet. Its slip only parts the mean velocity between phases
    // of like density, and would else press a fast gas's momentum into the liquid.
    const faceMixture& mixture = surface_.mixture;
    for (std::size_t i = 0; i < slip.size(); ++i)
    {
        const cutFace& f = surface_.faces[i];
        const auto of = [&](int p) { return inCells_[p][f.axis]; };
        const double share = f.aperture == 1 ? mixture.rhoGas / mixture.rhoLiquid : 1;
        slip[i] = canSlip(mixture, f) ? share * surface_.meanAt(f, of) : 0;
    }
}

} // namespace twoVelocity
