// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/closedRegions.H"

#include <sstream>

namespace twoVelocity
{

namespace
{

//- Flows in and out that differ by less than this fraction are made equal.
constexpr double roundedBalance = 1e-4;

struct regionFlows
{
    double in = 0;
    double outGiven = 0;
    double outAdjustable = 0;

    double out() const { return outGiven + outAdjustable; }
    bool canAdjust() const { return outAdjustable > 0 && in >= outGiven; }
};

} // namespace

void balanceClosedRegions(const cellGrid& grid, const spanningTree& regions,
                          std::vector<boundaryCondition>& conditions)
{
    std::vector<regionFlows> all(regions.nClosed());
    if (all.empty())
        return;
    const auto forFlows = [&](const auto& visit)
    {
        for (std::size_t i = 0; i < conditions.size(); ++i)
        {
            const boundaryFace& b = grid.boundary[i];
            boundaryCondition& given = conditions[i];
            if (given.velocity != 0 && grid.layer[b.cell] == 0 && regions.regionOf(b.cell) >= 0)
                visit(given, b.outward * given.velocity * length(grid.shape(b.face).area),
                      all[regions.regionOf(b.cell)]);
        }
    };
    forFlows(
        [](const boundaryCondition& given, double leaving, regionFlows& flows)
        {
            if (leaving < 0)
                flows.in -= leaving;
            else
                (given.adjustable ? flows.outAdjustable : flows.outGiven) += leaving;
        });
    std::vector<double*> sums;
    for (regionFlows& flows : all)
        sums.insert(sums.end(), {&flows.in, &flows.outGiven, &flows.outAdjustable});
    ranks::combine(sums, {});

    for (const regionFlows& flows : all)
    {
        if (flows.canAdjust() || std::abs(flows.out() - flows.in) <= roundedBalance * flows.in)
            continue;
        std::ostringstream text;
        text << flows.in << " m3/s flow into a closed region, and " << flows.out()
             << " m3/s out of it. Give one of its patches a fixed p_rgh, such as totalPressure";
        throw failure(text.str());
    }
    forFlows(
        [](boundaryCondition& given, double leaving, const regionFlows& flows)
        {
            if (leaving > 0 && !flows.canAdjust())
                given.velocity *= flows.in / flows.out();
            else if (leaving > 0 && given.adjustable)
                given.velocity *= (flows.in - flows.outGiven) / flows.outAdjustable;
        });
}

std::vector<double> pressureLevels(const cellGrid& grid, const spanningTree& regions,
                                   const std::vector<double>& pressure, pressureReference reference)
{
    std::vector<double> levels(regions.nClosed(), 0);
    if (levels.empty())
        return levels;
    for (const int c : grid.owned)
        if (const int region = regions.regionOf(c); region >= 0)
            levels[region] += pressure[c] * grid.volume[c] / regions.closedVolume(region);
    ranks::combine(levels, levels.size());

    const bool isHere = reference.cell >= 0;
    double excess = isHere ? pressure[reference.cell] - reference.value : 0;
    double region = isHere ? regions.regionOf(reference.cell) : -1;
    ranks::combine({&excess}, {&region});
    if (region >= 0)
        levels[std::size_t(region)] = excess;
    return levels;
}

} // namespace twoVelocity
