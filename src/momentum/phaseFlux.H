// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// One phase's volume flux and advecting velocity on every face, as the staggered kernels read them.
//
// Away from the interface a face carries one phase alone, so the phase's flux is the advecting
// flux. In the band it is what the donating regions give.
#pragma once

#include "grid/lattice/latticeGrid.H"
#include "momentum/phaseMotion.H"

namespace twoVelocity
{

class phaseFlux
{
    //- The faces that hold a flux of the regions.
    std::vector<int> band_;

public:
    std::vector<double> flux;
    std::vector<double> velocity;

    //- Call whenever the advecting flux has changed. It passes over the whole grid.
    void setAdvecting(const latticeGrid& grid, const std::vector<double>& advecting)
    {
        band_.clear();
        flux = advecting;
        velocity.resize(grid.nFaces());
        for (const cellRuns::run& row : grid.slots().runs())
        {
            const double* x = grid.inverseWidths(0) + row.first[0];
            const double y = grid.inverseWidths(1)[row.first[1]];
            const double z = grid.inverseWidths(2)[row.first[2]];
            for (int axis = 0; axis < grid.dims; ++axis)
            {
                const int first = grid.lowFace(row.start, axis);
                const double other = axis == 1 ? z : y;
                for (int i = 0; i < row.length; ++i)
                    velocity[first + i] = flux[first + i] * (axis == 0 ? y * z : x[i] * other);
            }
        }
    }

    //- Call at each step. It touches only this band and the last.
    void setBand(const latticeGrid& grid, const phaseMotion& motion)
    {
        for (const int f : band_)
            flux[f] = motion.flux.flux[f];
        band_ = motion.band.faces();
        for (std::size_t i = 0; i < band_.size(); ++i)
        {
            const int f = band_[i];
            flux[f] = motion.partial.total[i][motion.phase] / motion.flux.duration;

            // A flux of the phase's own means nothing beyond it, and is extrapolated there.
            if (motion.flux.knownIn != bothPhases)
                velocity[f] = motion.partial.extrapolated[i] *
                              grid.inverseArea(grid.slotAbove(f, grid.axisOf(f)), grid.axisOf(f));
        }
    }
};

} // namespace twoVelocity
