// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The volume, momentum and energy of a flow, and its largest speed.
#pragma once

#include "transport/alphaSummary.H"

namespace twoVelocity
{

struct flowTotals
{
    alphaTotals alpha;

    //- By phase, and in the grid's axes.
    vec3 momentum[2] = {};
    double kinetic[2] = {0, 0};

    //- Of gravity, and of the surface with the walls that it wets.
    double potential = 0;
    double surface = 0;

    //- The largest velocity of either phase across any face.
    double speed = 0;

    //- Collective. From this rank's share to the whole.
    void combineRanks()
    {
        std::vector<double*> sums = {&potential, &surface};
        for (const int phase : {0, 1})
            sums.insert(sums.end(), {&alpha.volume[phase], &kinetic[phase], &momentum[phase][0],
                                     &momentum[phase][1], &momentum[phase][2]});
        double belowZero = -alpha.lowest;
        ranks::combine(sums, {&speed, &belowZero, &alpha.highest});
        alpha.lowest = -belowZero;
    }

    double energy() const { return kinetic[0] + kinetic[1] + potential + surface; }
};

} // namespace twoVelocity
