// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The extremes of a flux along a row of a lattice. This is included once for each instruction set.

//- Raises `most` to the largest inflow, outflow and divergence per volume. The last counts only in
//  cells that hold one of `phases`. Returns the number of cells taken, which is in whole vectors.
template<int D>
int raiseExtremes(const flowRow& row, const double* volume, const phaseSet* held, phaseSet phases,
                  double* most)
{
    real found[3] = {};
    int i = 0;
    for (; i + lanes <= row.length; i += lanes)
    {
        real twiceIn{};
        real twiceOut{};
        for (int s = 0; s < 2 * D; ++s)
        {
            const real leaving = s % 2 == 0 ? -load(row.side[s] + i) : load(row.side[s] + i);
            twiceIn += absolute(leaving) - leaving;
            twiceOut += absolute(leaving) + leaving;
        }
        const real perVolume = 1 / load(volume + i);
        real divergence = absolute(0.5 * twiceOut - 0.5 * twiceIn) * perVolume;
        if (phases != bothPhases)
        {
            unsigned counted = 0;
            for (int lane = 0; lane < lanes; ++lane)
                counted |= unsigned((held[i + lane] & phases) != 0) << lane;
            divergence = inLanes(counted, divergence, real{});
        }
        found[0] = larger(found[0], 0.5 * twiceIn * perVolume);
        found[1] = larger(found[1], 0.5 * twiceOut * perVolume);
        found[2] = larger(found[2], divergence);
    }
    for (int k = 0; k < 3; ++k)
    {
        double values[lanes];
        store(values, found[k]);
        for (const double value : values)
            most[k] = value > most[k] ? value : most[k];
    }
    return i;
}

constexpr std::array<rowKernel, 2> rowKernels = {raiseExtremes<2>, raiseExtremes<3>};
