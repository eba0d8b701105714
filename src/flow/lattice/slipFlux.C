// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/lattice/slipFlux.H"

namespace twoVelocity
{

namespace
{

//- A mixed cell that is deeper than this is in foam or spray, and its liquid moves with q.
constexpr int deepest = 5;
constexpr int unreached = deepest + 2;

} // namespace

int slipFlux::depthOf(const cutFace& f, int side) const
{
    if (f.place[side] >= 0)
        return depth_[f.place[side]];
    return f.cell[side] < 0 || surface_.mixture.liquid[f.cell[side]] == 0 ? 0 : unreached;
}

void slipFlux::findDepths(std::vector<bool> shut)
{
    shut_ = std::move(shut);
    shut_.resize(surface_.faces.size(), false);
    depth_.clear();
    for (const int c : surface_.cells)
        depth_.push_back(surface_.mixture.liquid[c] == 0 ? 0 : unreached);
    for (int depth = 1; depth <= deepest; ++depth)
    {
        for (std::size_t i = 0; i < surface_.faces.size(); ++i)
            for (int side = 0; side < 2 && !shut_[i]; ++side)
            {
                const cutFace& f = surface_.faces[i];
                if (const int p = f.place[side]; p >= 0 && depth_[p] == unreached &&
                                                 depthOf(f, 1 - side) == depth - 1 &&
                                                 surface_.isMixed(f.cell[side]))
                    depth_[p] = depth;
            }
        surface_.sync(depth_);
    }
}

void slipFlux::find(std::vector<double>& slip, std::vector<double>& flux)
{
    const std::vector<cutFace>& faces = surface_.faces;
    flux.assign(faces.size(), 0);
    weight_.resize(faces.size());
    excess_.assign(surface_.cells.size(), 0);
    exits_.assign(surface_.cells.size(), 0);
    const auto add = [&](std::size_t i, double more)
    {
        flux[i] += more;
        for (const int side : {0, 1})
            if (const int p = faces[i].place[side]; p >= 0)
                excess_[p] += side == 0 ? more : -more;
    };

    // Each face between two depths is an exit of the deeper cell.
    std::vector<std::pair<std::size_t, int>> exitsAt[deepest + 1];
    for (std::size_t i = 0; i < faces.size(); ++i)
    {
        const cutFace& f = faces[i];
        const int depth[2] = {depthOf(f, 0), depthOf(f, 1)};
        const int deeper = depth[1] > depth[0];
        if (depth[deeper] == unreached || shut_[i])
        {
            const bool isWetSide = !shut_[i] && f.aperture == 1 && depth[1 - deeper] != unreached;
            slip[i] = isWetSide ? slip[i] : 0;
            continue;
        }
        const double area = surface_.mixture.area(f.face, f.axis);
        add(i, (1 - f.aperture) * area * slip[i]);
        if (depth[0] == depth[1])
            continue;
        weight_[i] = (1 + wetExit_ - f.aperture) * area;
        exits_[f.place[deeper]] += weight_[i];
        exitsAt[depth[deeper]].emplace_back(i, deeper);
    }

    std::vector<double> perWeight(surface_.cells.size(), 0);
    for (int depth = deepest; depth >= 1; --depth)
    {
        for (int p = 0; p < surface_.nOwned; ++p)
            if (depth_[p] == depth)
                perWeight[p] = excess_[p] / exits_[p];
        surface_.sync(perWeight);
        for (const auto& [i, side] : exitsAt[depth])
            add(i, (side == 0 ? -1 : 1) * weight_[i] * perWeight[faces[i].place[side]]);
    }
}

} // namespace twoVelocity
