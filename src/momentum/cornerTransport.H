// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Corner transport upwind (CTU), for one component u of one phase. Each part of a flux carries the
// value of the staggered volume k that it comes from:
//
//     F_g (I u)_g = sum over k of  F_gk u_k.
//
// No volume gives more than it holds, so the new value is a mean of old ones, however small the
// volume.
//
// The paper gets F_gk by averaging the cells' partial fluxes. Here the same terms are grouped by
// cell, which also holds at walls, baffles and open boundaries: the high half of a cell receives
// from the high halves of its donors, and its low half from their low halves.
//
//         donor b         cell c
//     +------+------+------+------+
//    u_0 low : high u_1 low : high u_2       Half of F_fb carries u_0 to the volume of u_1,
//     +------+------+------+------+          and half carries u_1 to the volume of u_2.
//                   f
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

    //- The value on the low or the high face of a donor, or what enters by a boundary face.
    double donorValue(int donor, bool high) const
    {
        if (donor >= 0)
            return field_.value[grid_.face(donor, axis_, high)];
        const int index = cellGrid::boundaryCode(donor);
        if (field_.entering[index][axis_] != absent)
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

    //- The mean of the values round about. The gas needs it where the liquid's flux has made room
    //  for it, and its own flux has brought nothing.
    double extrapolated(int slot) const
    {
        meanUpdate mean(meanUpdate::none);
        int count = 0;
        for (int code = 0; code < (grid_.dims == 2 ? 9 : 27); ++code)
        {
            int other = slot;
            for (int i = 0, rest = code; i < grid_.dims; ++i, rest /= 3)
                other = rest % 3 == 1 ? other : grid_.step(other, i, rest % 3 == 2);
            if (const int face = grid_.lowFace(other, axis_); field_.has(face))
            {
                mean.add(1, field_.value[face]);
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
    double momentumFlux(int slot, int across) const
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
