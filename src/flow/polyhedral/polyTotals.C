// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The limits of a step on a polyhedral grid, and the flow's momentum, energies and largest speed.

#include "flow/polyhedral/polyFlow.H"

namespace twoVelocity
{

double polyFlow::inflowRate(int cell, const std::vector<double>& flux) const
{
    double inflow = 0;
    for (const cellSide side : grid_.sides[cell])
        inflow += std::max(-side.outward() * flux[side.face()], 0.0);
    return inflow / grid_.volume[cell];
}

double polyFlow::largestInflow(const std::vector<double>& flux) const
{
    double mine = 0;
    for (const int c : grid_.owned)
        mine = std::max(mine, inflowRate(c, flux));
    return ranks::maximum(mine);
}

stepLimits polyFlow::limits() const
{
    stepLimits found;
    found.rate = transport_.flux().inflowRate(1);
    found.keepTurn(fluids_.frame);
    for (int p = 0; p < surface_.nOwned; ++p)
    {
        const int c = surface_.cells[p];
        found.interfaceRate = std::max(found.interfaceRate, inflowRate(c, transport_.flux().of(0)));
        const double viscosity = surface_.rhoLiquid * fluids_.nuIn(c, surface_.liquidPhase) +
                                 surface_.rhoGas * fluids_.nuIn(c, 1 - surface_.liquidPhase);
        const double inertia =
            polyCurvature::slowerRipples(grid_, c) * (surface_.rhoLiquid + surface_.rhoGas);
        const vec3 gravity = fluids_.gravity + forces_.swirlIn(c, u_[c]) -
                             fluids_.frame.acceleration(grid_.middleOf(c));
        found.keepWaves(surface_.spacing(p), inertia, viscosity, fluids_.sigma, length(gravity));
    }

    // The forces of a swirl or a turning zone are explicit, so a step may turn the fluid by only so
    // much.
    constexpr double mostSwirl = 0.3;
    found.gravity = std::min(found.gravity, mostSwirl / (forces_.turnRate() + 1e-100));
    for (std::size_t i = 0; i < grid_.owned.size() && metrics_.isWedge(); ++i)
    {
        const int c = grid_.owned[i];
        found.gravity = std::min(found.gravity, mostSwirl * std::abs(metrics_.radius(c)) /
                                                    (std::abs(u_[c][2]) + 1e-100));
    }
    found.combineRanks();
    return found;
}

speedInCell polyFlow::findFastest() const
{
    speedInCell fastest;
    for (const int c : grid_.owned)
        fastest.keepFaster(length(u_[c]), c);
    return fastest;
}

flowTotals polyFlow::totals(double lead) const
{
    flowTotals found{transport_.totals()};
    const int liquid = surface_.liquidPhase;
    for (const int c : grid_.owned)
    {
        const vec3& u = u_[c];
        const double wet = surface_.liquid[c] * grid_.volume[c];
        for (const auto& [phase, mass] :
             {std::pair(liquid, surface_.rhoLiquid * wet),
              std::pair(1 - liquid, surface_.rhoGas * (grid_.volume[c] - wet))})
        {
            found.momentum[phase] += mass * u;
            found.kinetic[phase] += 0.5 * mass * dot(u, u);
        }
        found.potential -= surface_.density[c] * grid_.volume[c] * potential(grid_.middleOf(c));
    }
    for (int p = 0; p < surface_.nOwned; ++p)
    {
        const int c = surface_.cells[p];
        const vec3 centre = grid_.middleOf(c);
        found.potential -= (surface_.rhoLiquid - surface_.rhoGas) * surface_.liquid[c] *
                           grid_.volume[c] *
                           (potential(centre + surface_.pieces[p].ofLiquid) - potential(centre));
        found.surface += fluids_.sigma * surface_.pieces[p].area;
    }
    found.potential -= lead * dot(fluids_.gravity, found.momentum[0] + found.momentum[1]);

    // By Young's law.
    for (const cellMetrics::faceSide& face : metrics_.boundaryFaces)
    {
        const cellMetrics::side& side = metrics_.sides[face.side];
        if (const double theta = conditions_[cellGrid::boundaryCode(side.other)].contactAngle;
            theta != M_PI / 2)
            found.surface -= fluids_.sigma * std::cos(theta) *
                             surface_.wet(face.cell, face.side).share * length(side.area);
    }
    found.speed = std::max(findFastest().speed, 0.0);
    found.combineRanks();
    return found;
}

} // namespace twoVelocity
