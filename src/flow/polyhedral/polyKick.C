// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The part of polyFlow that makes the correction of flow/carriedKick.H. It comes after the step's
// projection, so it changes what the next transport carries, and not its flux.

#include "flow/polyhedral/polyFlow.H"

#include "flow/carriedKick.H"

#include <utility>

namespace twoVelocity
{

//- From the velocity before the kick.
void polyFlow::carryKick(vectors before, double duration)
{
    const vectors first = unmoved_.empty() ? before : std::exchange(unmoved_, {});
    vectors& kick = before;
    for (const int c : grid_.owned)
        kick[c] = u_[c] - before[c];
    grid_.cellHalo.sync(kick);
    grid_.cellHalo.sync(u_);
    const vectors u = u_;
    const std::vector<double>& carrying = flux();
    const bool inGas = gasCarriesKick(surface_.rhoLiquid, surface_.rhoGas);
    vec3 momentum{};
    double mass = 0;
    for (const int c : grid_.owned)
    {
        mass += surface_.density[c] * grid_.volume[c];
        if (surface_.place(c) >= 0 || (!inGas && surface_.liquid[c] == 0))
            continue;
        vec3 sum{};
        for (int s = metrics_.firstSide(c); s < metrics_.endSide(c); ++s)
            if (const int other = metrics_.across[s]; other >= 0 && surface_.place(other) < 0)
                sum += (metrics_.outward(s) * carrying[grid_.sides.items[s].face()]) *
                           (kick[c] - kick[other]) +
                       dot(u[c] - first[c], metrics_.sides[s].area) * (u[c] - u[other]);
        u_[c] += (0.25 * duration / grid_.volume[c]) * sum;
        momentum += (0.25 * duration * surface_.density[c]) * sum;
    }

    if (grid_.periods().empty())
        return;
    ranks::combine({&momentum[0], &momentum[1], &momentum[2], &mass}, {});
    const vec3 drift = forces_.periodicPart((1 / mass) * momentum);
    for (const int c : grid_.owned)
        u_[c] = u_[c] - drift;
}

} // namespace twoVelocity
