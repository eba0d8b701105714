// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// ELVIRA, of Pilliod and Puckett, J. Comput. Phys. 199 (2004).
//
// Sums of alpha over columns of three cells stand in for heights. Their central, backward and
// forward differences, along each axis in turn, give 6 candidate normals in 2D and 27 in 3D. The
// one with the least misfit is taken.
#pragma once

#include "reconstruction/lattice/cellBlock.H"

namespace twoVelocity
{

//- The central, backward and forward slope, along `across`, of the columns that run along `axis`.
template<int D>
std::array<double, 3> columnSlopes(const cellBlock<D>& block, int axis, int across)
{
    using B = cellBlock<D>;
    const auto column = [&](int at)
    {
        return block.alpha(at - B::stride[axis]) * block.width(axis, 0) + block.alpha(at) +
               block.alpha(at + B::stride[axis]) * block.width(axis, 2);
    };
    const double back = column(B::middle) - column(B::middle - B::stride[across]);
    const double ahead = column(B::middle + B::stride[across]) - column(B::middle);
    return {2 * (back + ahead) / (2 + block.width(across, 0) + block.width(across, 2)),
            2 * back / (1 + block.width(across, 0)), 2 * ahead / (1 + block.width(across, 2))};
}

//- Finds the best candidate, in the block's units, and returns its misfit.
template<int D>
double bestCandidate(const cellBlock<D>& block, vec<D>& best)
{
    using B = cellBlock<D>;
    double least = 1e10;
    for (int axis = 0; axis < D; ++axis)
    {
        std::array<double, 3> slopes[D - 1];
        for (int t = 0; t < D - 1; ++t)
            slopes[t] = columnSlopes(block, axis, (axis + 1 + t) % D);
        double fall = 0;
        for (int i = 0; i < B::size; ++i)
            fall += (1 - i / B::stride[axis] % 3) * block.alpha(i);

        for (int choice = 0; choice < B::size / 3; ++choice)
        {
            vec<D> normal;
            normal[axis] = fall > -tolerance::tie ? 1 : -1;
            for (int t = 0; t < D - 1; ++t)
                normal[(axis + 1 + t) % D] = -slopes[t][choice / B::stride[t] % 3];
            const double misfit = block.misfit(normal);
            if (misfit < least * (1 - tolerance::tie))
            {
                least = misfit;
                best = normal;
                if (least <= tolerance::exactFit)
                    return least;
            }
        }
    }
    return least;
}

template<int D>
class ELVIRA
{
    cellBlock<D> block_;

public:
    explicit ELVIRA(const latticeGrid& grid) : block_(grid) {}

    vec<D> normal(int cell, const interfaceState& state)
    {
        block_.gather(cell, state);
        vec<D> best{};
        const double misfit = bestCandidate(block_, best);

        // Columns of three cells miss some planes in 3D and at a boundary. LVIRA finds those. Its
        // normal is taken only if it fits so much better that the interface must be flat.
        const double flat = 1e-4 * misfit;
        if (misfit > tolerance::exactFit && block_.leastMisfit() < flat)
        {
            vec<D> turned = unit(best);
            if (block_.minimiseMisfit(turned, 0.7) < flat)
                best = turned;
        }
        return block_.gridNormal(best);
    }
};

} // namespace twoVelocity
