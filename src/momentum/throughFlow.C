// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "momentum/throughFlow.H"

namespace twoVelocity
{

namespace
{

//- Fluid passes through a few cells at most, so as many sweeps are exact. Only a ring of cells
//  needs these: the sweeps end once they change w by this fraction of what the first did.
constexpr double accuracy = 1e-10;
constexpr int mostSweeps = 30;

} // namespace

void throughFlow::addCell(int cell, const phaseMotion& motion, const std::vector<vec3>& u,
                          const std::vector<vec3>& inflow)
{
    const auto entersBy = [&](int s)
    { return -metrics_.outward(s) * motion.volumeThrough(metrics_.grid.sides.items[s].face()); };
    double in = 0;
    double out = 0;
    for (int s = metrics_.firstSide(cell); s < metrics_.endSide(cell); ++s)
    {
        in += std::max(entersBy(s), 0.0);
        out += std::max(-entersBy(s), 0.0);
    }
    const double own = std::max(motion.oldVolume[cell], 0.0);
    if (out <= own || in < 1e-100)
        return;

    vec3 known{};
    for (int s = metrics_.firstSide(cell); s < metrics_.endSide(cell); ++s)
    {
        const double weight = (1 - own / out) * entersBy(s) / in;
        const int other = metrics_.across[s];
        if (weight > 0 && other >= 0)
        {
            known += weight * (u[other] - u[cell]);
            upwind_.items.push_back({other, weight});
        }
        else if (weight > 0 && inflow[cellGrid::boundaryCode(other)][0] != absent)
            known += weight * (inflow[cellGrid::boundaryCode(other)] - u[cell]);
    }
    passages_.push_back({cell, known});
    upwind_.endList();
}

void throughFlow::update(const phaseMotion& motion, const std::vector<vec3>& u,
                         const std::vector<vec3>& inflow)
{
    for (const passage& p : passages_)
        change_[p.cell] = {};
    passages_.clear();
    upwind_.clear();
    for (const int c : motion.band.active())
        if (metrics_.grid.layer[c] == 0)
            addCell(c, motion, u, inflow);
    metrics_.grid.cellHalo.sync(change_);

    double first = 0;
    for (int sweep = 0; sweep < mostSweeps; ++sweep)
    {
        double squared = 0;
        for (int i = 0; i < int(passages_.size()); ++i)
        {
            vec3 sum = passages_[i].known;
            for (const auto& [cell, weight] : upwind_[i])
                sum += weight * change_[cell];
            const vec3 step = sum - change_[passages_[i].cell];
            squared = std::max(squared, dot(step, step));
            change_[passages_[i].cell] = sum;
        }
        metrics_.grid.cellHalo.sync(change_);
        squared = ranks::maximum(squared);
        first = sweep == 0 ? squared : first;
        if (squared <= accuracy * accuracy * first)
            break;
    }
}

} // namespace twoVelocity
