// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// How one phase moves in one step: what the staggered field and the cell fields are carried by.
#pragma once

#include "settings/tolerances.H"
#include "regions/partialFluxes.H"
#include "momentum/kernels/staggeredKernels.H"
#include "regions/interfaceBand.H"

namespace twoVelocity
{

struct phaseMotion
{
    int phase;

    //- Its alpha is already that of the end of the step.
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

    //- The volume of the phase that crosses a face.
    double volumeThrough(int face) const
    {
        if (band.place(face) >= 0)
            return partial.total[band.place(face)][phase];
        const cellGrid& grid = state.grid;
        return state.holds(std::max(grid.owner[face], grid.neighbour[face]), phase)
                   ? flux.volumeThrough(face)
                   : 0;
    }

    //- Whether a volume needs CTU. One that is full to round-off does not, even at alphaMin 1.
    static bool isBelow(double phaseVolume, double volume, double alphaMin)
    {
        return phaseVolume < alphaMin * volume * (1 - tolerance::tie);
    }
};

//- The new mean of a value over a volume, from the signed volumes dV_k that bring the values u_k:
//
//      u' = u + sum of dV_k (u_k - u)/V'.
//
//  Written as differences, a constant stays constant however little of the phase is left. Where the
//  phase was absent, the first value that arrives takes the place of u.
class meanUpdate
{
    double reference_;
    double gain_ = 0;

public:
    static constexpr double none = absent;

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
