// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/inferredSlip.H"

#include "flow/surface/cellsAbout.H"

namespace twoVelocity
{

namespace
{

//- exp(-d^2/4) for d = 0, 1/2, 1, 3/2 and 2.
constexpr double weightAtHalves[] = {1, 0.939413, 0.778801, 0.569783, 0.367879};

//- What is left of the slope where viscosity has spread the jump over several cells. The phases in
//  a mixed cell then still differ by the shear over part of it.
constexpr double viscousRemainder = 0.15;

//- The weight of the new slip against the transported one. In a thin gap, more slip leaves less
//  flow for the faces in the gas, from which the next slip is inferred. With no damping that grows.
constexpr double relaxation = 0.5;

struct regression
{
    double weights = 0;
    double c = 0;
    double u = 0;
    double cc = 0;
    double cu = 0;
    double lowest = 1e300;
    double highest = -1e300;

    void add(double weight, double share, double velocity)
    {
        weights += weight;
        c += weight * share;
        u += weight * velocity;
        cc += weight * share * share;
        cu += weight * share * velocity;
        lowest = std::min(lowest, velocity);
        highest = std::max(highest, velocity);
    }

    //- No larger than the range of the velocities.
    double slope() const
    {
        if (weights == 0)
            return 0;
        const double variance = (cc - c * c / weights) / weights;
        const double covariance = (cu - c * u / weights) / weights;
        return std::clamp(covariance / std::max(variance, 0.01), lowest - highest,
                          highest - lowest);
    }
};

} // namespace

//- From 0 to 1: whether the normals about a cell agree, and each phase fills more than a cell
//  there.
double inferredSlip::resolution(int place) const
{
    vec3 normals{};
    double weights = 0;
    double liquid = 0;
    int count = 0;
    cellsAbout<1>(grid_, surface_.cells[place])
        .forEach(
            [&](int c, const latticeIndex&)
            {
                liquid += surface_.mixture.liquid[c];
                ++count;
                if (const int p = surface_.place(c); p >= 0)
                {
                    normals += surface_.pieces[p].weight * surface_.pieces[p].normal;
                    weights += surface_.pieces[p].weight;
                }
            });
    const double lesserOfNine = 9 * std::min(liquid, count - liquid) / count;
    return ramp(length(normals) / weights, 0.8, 0.98) * ramp(lesserOfNine, 1, 2);
}

vec3 inferredSlip::regress(int cell, const std::vector<double>& mean) const
{
    const faceMixture& mixture = surface_.mixture;
    regression of[3];
    cellsAbout<2>(grid_, cell)
        .forEach(
            [&](int c, const latticeIndex& moves)
            {
                const double across[3] = {weightAtHalves[2 * std::abs(moves[0])],
                                          weightAtHalves[2 * std::abs(moves[1])],
                                          weightAtHalves[2 * std::abs(moves[2])]};
                for (int axis = 0; axis < grid_.dims; ++axis)
                {
                    const int face = grid_.lowFace(c, axis);
                    if (moves[axis] > -2 && grid_.owner[face] >= 0)
                        of[axis].add(weightAtHalves[std::abs(2 * moves[axis] - 1)] *
                                         across[(axis + 1) % 3] * across[(axis + 2) % 3],
                                     mixture.gasShare[face], mean[face]);
                }
            });
    return {{of[0].slope(), of[1].slope(), of[2].slope()}};
}

//- From viscousRemainder to 1, as Re/(Re + 10). Re = |j| h/nu, with h the cell's size along the
//  normal.
double inferredSlip::sharpness(int place, double speed) const
{
    const int cell = surface_.cells[place];
    double squared = 0;
    for (int axis = 0; axis < grid_.dims; ++axis)
        squared += std::pow(surface_.pieces[place].normal[axis] * grid_.width(cell, axis), 2);
    const double inertia = speed * std::sqrt(squared);
    const double drag = 10 * (std::max(fluids_.nuIn(cell, 0), fluids_.nuIn(cell, 1)) +
                              (fluids_.eddyNu.empty() ? 0 : std::max(fluids_.eddyNu[cell], 0.0)));
    return drag > 0 ? (inertia + viscousRemainder * drag) / (inertia + drag) : 1;
}

//- Sets each owned cell's slip to the mean of its faces'.
void inferredSlip::gather(const std::vector<double>& slip)
{
    inCells_.assign(surface_.cells.size(), {});
    std::vector<vec3> count(surface_.cells.size(), vec3{});
    for (std::size_t i = 0; i < slip.size(); ++i)
        for (const int p : surface_.faces[i].place)
            if (const cutFace& f = surface_.faces[i]; p >= 0 && canSlip(surface_.mixture, f))
            {
                double& mean = inCells_[p][f.axis];
                mean = (mean + slip[i]) / ++count[p][f.axis];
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
        inCells_[p] = resolved * (relaxation * sharpness(p, length(j)) * j +
                                  (1 - relaxation) * tangential(inCells_[p]));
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
