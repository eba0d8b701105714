// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/lattice/viscosity/viscousCycle.H"

namespace twoVelocity
{

viscousCycle::viscousCycle(const faceMixture& mixture) : mixture_(mixture), grid_(mixture.grid)
{
    for (int axis = 0; axis < grid_.dims; ++axis)
        cycles_.emplace_back(grid_);
}

template<class Visit>
void viscousCycle::forUnknowns(int axis, const Visit& visit)
{
    const std::vector<latticeRow>& rows = mixture_.rows.cells;
    for (std::size_t r = 0; r < rows.size(); ++r)
    {
        const int first = rows[r].start();
        const int slot = cycles_[axis].finest().rows[r].start();
        for (int i = 0; i < rows[r].length; ++i)
            if (mixture_.isFree(grid_.lowFace(first + i, axis)))
                visit(first + i, slot + i);
    }
}

//- Between the low face of a slot across `axis`, and that of the slot before it `along` another.
double viscousCycle::conductance(const latticeViscosity& mu, int cell, int axis, int along) const
{
    const int before = grid_.step(cell, along, false);
    if (along == axis)
        return 2 * mu.inCells[before] / (grid_.inverseArea(cell, axis) * grid_.width(before, axis));
    const int third = 3 - axis - along;
    const latticeIndex& at = grid_.index(cell);
    return mu.onEdges[third][cell] * grid_.width(cell, third) *
           grid_.inverseGaps(along)[at[along]] / grid_.inverseGaps(axis)[at[axis]];
}

void viscousCycle::setMatrix(const viscousStress& stress, const std::vector<double>& inertia,
                             double largest)
{
    scale_ = 1 / largest;
    std::vector<double> held(inertia.size(), 0);
    stress.addBoundaryDiagonal(held);
    for (int axis = 0; axis < grid_.dims; ++axis)
    {
        gridLevel& level = cycles_[axis].finest();
        level.inertia.assign(level.anchor.size(), 0);
        for (int along = 0; along < grid_.dims; ++along)
        {
            level.coupling[along].assign(level.anchor.size(), 0);
            level.anchors[along].assign(level.anchor.size(), 0);
        }
        forUnknowns(axis,
                    [&](int cell, int slot)
                    {
                        const int face = grid_.lowFace(cell, axis);
                        int towardsWall = (axis + 1) % grid_.dims;
                        for (int along = 0; along < grid_.dims; ++along)
                            for (const bool up : {false, true})
                            {
                                // A neighbour that is no unknown holds the face, as a wall does.
                                const int other = grid_.reach(cell, along, up);
                                const bool joined =
                                    other >= 0 && mixture_.isFree(grid_.lowFace(other, axis));
                                if (other < 0 && along != axis)
                                    towardsWall = along;
                                if ((joined && up) || (other < 0 && !up))
                                    continue;
                                const double k = conductance(
                                    stress.viscosity(), up ? grid_.step(cell, along, true) : cell,
                                    axis, along);
                                (joined ? level.coupling : level.anchors)[along][slot] +=
                                    float(scale_ * k);
                            }
                        level.anchors[towardsWall][slot] += float(scale_ * held[face]);
                        level.inertia[slot] = float(scale_ * inertia[face]);
                    });
        cycles_[axis].completeMatrices();
    }
}

void viscousCycle::apply(const std::vector<double>& residual, double size,
                         std::vector<double>& result)
{
    for (int axis = 0; axis < grid_.dims; ++axis)
    {
        gridLevel& level = cycles_[axis].finest();
        forUnknowns(axis, [&](int cell, int slot)
                    { level.b[slot] = float(residual[grid_.lowFace(cell, axis)] / size); });
        cycles_[axis].apply();
        forUnknowns(axis, [&](int cell, int slot)
                    { result[grid_.lowFace(cell, axis)] = size * scale_ * level.x[slot]; });
    }
}

} // namespace twoVelocity
