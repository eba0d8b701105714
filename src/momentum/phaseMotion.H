// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// How one phase moves in one step: what the staggered field and the cell fields are carried by.
#pragma once

#include "settings/tolerances.H"
#include "regions/faceRegions.H"
#include "simd/kernels.H"
#include "regions/interfaceBand.H"

namespace twoVelocity
{

struct phaseMotion
{
    int phase;

    //- Already that of the end of the step.
    const interfaceState& state;
    const interfaceBand& band;
    const partialFluxes& partial;
    const stepFlux& flux;

    //- The phase's volume in each cell: before the step, and as its own fluxes leave it. For the
    //  gas under twoVelocity that is the paper's alpha-star.
    const std::vector<double>& oldVolume;
    const std::vector<double>& newVolume;

    //- Calls take(donor, volume) for each partial flux of a face. Away from the band the one donor
    //  is the upwind cell.
    template<class Take>
    void forParts(int face, const Take& take) const
    {
        if (band.place(face) >= 0)
        {
            for (const partialFlux& part : partial.parts[band.place(face)])
                if (part.volume[phase] != 0)
                    take(part.donor, part.volume[phase]);
            return;
        }
        const double volume = flux.volumeThrough(face);
        const cellGrid& grid = state.grid;
        if (volume != 0 && state.holds(std::max(grid.owner[face], grid.neighbour[face]), phase))
            take(volume > 0 ? grid.owner[face] : grid.neighbour[face], volume);
    }

    double volumeThrough(int face) const
    {
        if (band.place(face) >= 0)
            return partial.total[band.place(face)][phase];
        const cellGrid& grid = state.grid;
        return state.holds(std::max(grid.owner[face], grid.neighbour[face]), phase)
                   ? flux.volumeThrough(face)
                   : 0;
    }

    //- The modified interpolant's switch. A volume that is full to round-off stays above
    // alphaMin 1.
    static bool isBelow(double phaseVolume, double volume, double alphaMin)
    {
        return phaseVolume < alphaMin * volume * (1 - tolerance::tie);
    }
};

//- The change of a mean value by what enters and leaves, summed as differences from a value that is
//  already there. A constant then stays constant however little of the phase is left.
class meanUpdate
{
    double reference_;
    double gain_ = 0;

public:
    static constexpr double none = simd::missing;

    explicit meanUpdate(double old) : reference_(old) {}

    void add(double volume, double value)
    {
        reference_ = reference_ == none ? value : reference_;
        gain_ += volume * (value - reference_);
    }

    //- The new mean; `none` if the phase was absent and nothing came.
    double result(double newVolume, double leastVolume) const
    {
        return newVolume > leastVolume ? reference_ + gain_ / newVolume : reference_;
    }
};

} // namespace twoVelocity
