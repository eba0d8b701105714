// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The CTU flux interpolant for one component of one phase. A staggered volume is a half of each of
// two cells, and the high half of a cell trades with the high halves of its donors: the paper's
// averaged partial fluxes, regrouped so that they also hold at walls, baffles and open boundaries.
#pragma once

#include "momentum/phaseMotion.H"
#include "momentum/staggeredField.H"

namespace twoVelocity
{

class cornerTransport
{
    const latticeGrid& grid_;
    const phaseMotion& motion_;
    const staggeredField& field_;
    const int axis_;

    double donorValue(int donor, bool high) const
    {
        if (donor >= 0)
            return field_.value[grid_.face(donor, axis_, high)];
        const int index = cellGrid::boundaryCode(donor);
        if (field_.entering[index][axis_] != simd::missing)
            return field_.entering[index][axis_];
        const boundaryFace& b = grid_.boundary[index];
        return field_
            .value[grid_.axisOf(b.face) == axis_ ? b.face : grid_.face(b.cell, axis_, high)];
    }

    // Sum over donors before dividing: the total flux can vanish while its parts do not.
    double carriedBy(int face, bool high) const
    {
        double sum = 0;
        motion_.forParts(face, [&](int donor, double volume)
                         { sum += volume * donorValue(donor, high); });
        return 0.5 * sum;
    }

    //- For a face that the phase has reached by the other phase's flux alone.
    double extrapolated(int slot) const
    {
        meanUpdate mean(meanUpdate::none);
        int count = 0;
        for (int code = 0; code < (grid_.dims == 2 ? 9 : 27); ++code)
        {
            int other = slot;
            for (int i = 0, rest = code; i < grid_.dims; ++i, rest /= 3)
                other = rest % 3 == 1 ? other : grid_.step(other, i, rest % 3 == 2);
            const double value = field_.value[grid_.lowFace(other, axis_)];
            if (value != simd::missing)
            {
                mean.add(1, value);
                ++count;
            }
        }
        return count > 0 ? mean.result(count, 0) : 0;
    }

public:
    cornerTransport(const latticeGrid& grid, const phaseMotion& motion, const staggeredField& field,
                    int axis)
        : grid_(grid), motion_(motion), field_(field), axis_(axis)
    {
    }

    //- What crosses the low side, along `across`, of the staggered volume of a slot's low face.
    double carried(int slot, int across) const
    {
        const int before = grid_.step(slot, axis_, false);
        return carriedBy(grid_.lowFace(slot, across), false) +
               carriedBy(grid_.lowFace(before, across), true);
    }

    //- The new value of a face whose every side uses CTU.
    double newValue(int face) const
    {
        meanUpdate update(field_.value[face]);
        for (const bool high : {true, false})
        {
            const int cell = high ? grid_.owner[face] : grid_.neighbour[face];
            if (cell < 0)
                continue;
            for (const cellSide side : grid_.sides[cell])
                motion_.forParts(side.face(),
                                 [&](int donor, double volume) {
                                     update.add(-side.outward() * volume, donorValue(donor, high));
                                 });
        }
        const double least = 0.05 * motion_.state.uniform * sumAt(grid_, grid_.volume, face);
        const double value = update.result(sumAt(grid_, motion_.newVolume, face), least);
        return value != meanUpdate::none ? value : extrapolated(grid_.slotAbove(face, axis_));
    }
};

} // namespace twoVelocity
