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

    //- The part of both that is only the motion of walls.
    double swept = 0;

    double out() const { return outGiven + outAdjustable; }
    bool canAdjust() const { return outAdjustable > 0 && in >= outGiven; }
};

} // namespace

void balanceClosedRegions(const cellGrid& grid, const spanningTree& regions,
                          std::vector<boundaryCondition>& conditions, double mostGrowth)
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
            if (given.velocity != 0 && given.body < 0 && grid.layer[b.cell] == 0 &&
                regions.regionOf(b.cell) >= 0)
                visit(given, b.outward * given.velocity * length(grid.shape(b.face).area),
                      all[regions.regionOf(b.cell)]);
        }
    };
    forFlows(
        [](const boundaryCondition& given, double leaving, regionFlows& flows)
        {
            flows.swept += given.moves ? std::abs(leaving) : 0;
            if (leaving < 0)
                flows.in -= leaving;
            else
                (given.adjustable ? flows.outAdjustable : flows.outGiven) += leaving;
        });
    std::vector<double*> sums;
    for (regionFlows& flows : all)
        sums.insert(sums.end(), {&flows.in, &flows.outGiven, &flows.outAdjustable, &flows.swept});
    ranks::combine(sums, {});

    for (std::size_t region = 0; region < all.size(); ++region)
    {
        regionFlows& flows = all[region];
        const double net = std::abs(flows.out() - flows.in);
        if (flows.canAdjust() || net > mostGrowth * regions.closedVolume(int(region)))
            flows.swept = 0;
        if (flows.canAdjust() || net <= roundedBalance * flows.in || flows.swept > 0)
            continue;
        std::ostringstream text;
        text << flows.in << " m3/s flow into a closed region, and " << flows.out()
             << " m3/s out of it" << (mostGrowth > 0 ? ", with what its walls sweep" : "")
             << ". Give one of its patches a fixed p_rgh, such as totalPressure";
        throw failure(text.str());
    }
    forFlows(
        [](boundaryCondition& given, double leaving, const regionFlows& flows)
        {
            if (flows.swept > 0)
                given.velocity *= given.moves ? 1 - (leaving > 0 ? 1 : -1) *
                                                        (flows.out() - flows.in) / flows.swept
                                              : 1;
            else if (leaving > 0 && !flows.canAdjust())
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
