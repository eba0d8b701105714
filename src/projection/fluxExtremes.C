// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "projection/fluxExtremes.H"

#include "projection/cellFlows.H"
#include "simd/instructionSets.H"

#include <array>
#include <sstream>

#include "simd/lanes.H"

namespace twoVelocity
{
using rowKernel = int (*)(const flowRow&, const double*, const phaseSet*, phaseSet, double*);
}

namespace twoVelocity::simd::plain
{
#include "projection/rowExtremes.H"
}

#ifdef __x86_64__
BEGIN_INSTRUCTION_SET(avx2, "avx2")
#include "projection/rowExtremes.H"
END_INSTRUCTION_SET

BEGIN_INSTRUCTION_SET(avx512, "avx512f")
#include "projection/rowExtremes.H"
END_INSTRUCTION_SET
#endif

namespace twoVelocity
{

namespace
{

double divergenceOf(const interfaceState& state, int cell, const cellFlows& flows, phaseSet phases)
{
    return state.phases[cell] & phases
               ? std::abs(flows.out() - flows.in()) * (1 / state.grid.volume[cell])
               : 0;
}

} // namespace

fluxExtremes findExtremes(const interfaceState& state, const std::vector<double>& flux,
                          phaseSet phases)
{
    static constexpr std::array<rowKernel, 2> kernels[] = OF_EACH_INSTRUCTION_SET(rowKernels);
    const cellGrid& grid = state.grid;
    double most[3] = {0, 0, 0};
    const auto take = [&](int c, const cellFlows& flows)
    {
        const double perVolume = 1 / grid.volume[c];
        most[0] = std::max(most[0], flows.in() * perVolume);
        most[1] = std::max(most[1], flows.out() * perVolume);
        most[2] = std::max(most[2], divergenceOf(state, c, flows, phases));
    };
    const auto takeRow = [&](const flowRow& row)
    {
        int i = kernels[simd::current()][grid.dims - 2](row, &grid.volume[row.first],
                                                        &state.phases[row.first], phases, most);
        for (; i < row.length; ++i)
            take(row.first + i, row.at(i, grid.dims));
    };
    if (!forFlowRows(grid, flux, takeRow))
        forCellFlows(grid, flux, take);
    std::vector<double> all(most, most + 3);
    ranks::combine(all, 0);
    return {{all[0], all[1]}, all[2]};
}

std::string describeDivergence(const interfaceState& state, const std::vector<double>& flux,
                               phaseSet phases)
{
    const fluxExtremes extremes = findExtremes(state, flux, phases);
    std::ostringstream text;
    const auto describe = [&](int c, const cellFlows& flows)
    {
        if (divergenceOf(state, c, flows, phases) < extremes.divergence || text.tellp() > 0)
            return;
        const vec3 p = state.grid.meshPoint(c, state.grid.centre(c));
        text << "its divergence is " << extremes.divergence << " 1/s in the cell at (" << p[0]
             << ' ' << p[1] << ' ' << p[2] << "), which is "
             << extremes.divergence / extremes.rate() << " of the largest inflow per volume";
    };
    forCellFlows(state.grid, flux, describe);
    return ranks::firstMessage(text.str());
}

} // namespace twoVelocity
