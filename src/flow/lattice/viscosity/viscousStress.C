// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/lattice/viscosity/viscousStress.H"

namespace twoVelocity
{

viscousStress::viscousStress(const surfaceCurvature& curvature, const fluidProperties& fluids)
    : mixture_(curvature.surface().mixture), grid_(curvature.surface().grid), mu_(curvature, fluids)
{
    for (int along = grid_.dims == 2 ? 2 : 0; along < 3; ++along)
    {
        for (const latticeRow& row : mixture_.rows.faces)
            for (int i = 0; i < row.length; ++i)
                listEdge(row.start() + i, (along + 1) % 3, (along + 2) % 3);
    }
    for (std::size_t index = 0; index < grid_.boundary.size(); ++index)
    {
        const boundaryFace& b = grid_.boundary[index];
        const int normal = grid_.axisOf(b.face);
        for (int side = 0; side < 2 * grid_.dims && grid_.layer[b.cell] <= 1; ++side)
            if (side / 2 != normal)
                contacts_.push_back({grid_.sides[b.cell][side].face(), side / 2, int(index),
                                     0.5 / grid_.inverseArea(b.cell, normal), 0});
    }
}

//- Makes the links of the edge at a slot's low corner in the axes a and b, if it is on the
//  boundary.
void viscousStress::listEdge(int slot, int a, int b)
{
    const int opposite = grid_.step(grid_.step(slot, a, false), b, false);
    if (std::min(grid_.reach(grid_.reach(slot, a, false), b, false),
                 grid_.reach(grid_.reach(opposite, a, true), b, true)) >= 0)
        return;
    boundaryEdges_[3 - a - b].push_back(slot);
    for (const auto& [axis, across] : {std::pair(a, b), std::pair(b, a)})
        for (const bool high : {false, true})
        {
            const int upper = high ? grid_.step(slot, axis, false) : slot;
            const int lower = grid_.reach(upper, across, false);
            if (lower < 0)
                continue;
            const link made{{grid_.face(lower, axis, high), grid_.face(upper, axis, high)},
                            {lower, upper},
                            0.5 * grid_.inverseGaps(across)[grid_.index(upper)[across]] /
                                grid_.inverseArea(upper, across),
                            0};
            const auto isFree = [&](int i) { return mixture_.isFree(made.face[i]); };
            const auto isBoundary = [&](int i) { return grid_.boundaryIndex(made.face[i]) >= 0; };
            if (isFree(0) || isFree(1))
                links_.push_back(made);
            if (isBoundary(0) && isBoundary(1))
            {
                link turned = made;
                turned.shape *= (grid_.width(lower, across) + grid_.width(upper, across)) /
                                grid_.width(upper, axis);
                alongBoundary_.emplace_back(turned,
                                            cellSide::of(grid_.lowFace(upper, across), !high));
            }
        }
}

void viscousStress::update(double duration)
{
    mu_.update(duration);
    for (int along = 0; along < 3; ++along)
        for (const int slot : boundaryEdges_[along])
            mu_.onEdges[along][slot] = 0;
    for (link& l : links_)
        l.conductance = l.shape * mu_.between(l.cell[0], l.cell[1]);
    for (auto& [l, between] : alongBoundary_)
        l.conductance = l.shape * mu_.between(l.cell[0], l.cell[1]);
    for (contact& c : contacts_)
        c.viscosity = mu_.atBoundary(c.boundary);
}

//- The stresses that act on a row of faces across axis A.
template<int D, int A, bool diagonal>
void viscousStress::inside(const latticeRow& row, const double* u, double* result) const
{
    const double* own = u + grid_.lowFace(0, A);
    const double* mu = mu_.inCells.data();
    const int here = row.start();
    const int before = row.start(A, -1);
    const int after = row.start(A, 1);
    result += grid_.lowFace(here, A);
    INDEPENDENT
    for (int i = 0; i < row.length; ++i)
    {
        const double ahead = 2 * mu[here + i] * row.along<A>(grid_.inverseWidths(A), i);
        const double behind = 2 * mu[before + i] * row.along<A>(grid_.inverseWidths(A) - 1, i);
        result[i] =
            row.area<A>(grid_, i) * (diagonal ? ahead + behind
                                              : ahead * (own[after + i] - own[here + i]) -
                                                    behind * (own[here + i] - own[before + i]));
    }
    forAxes(D,
            [&](auto across)
            {
                constexpr int B = across;
                constexpr int C = A == B ? 0 : 3 - A - B;
                if (A == B)
                    return;
                const double* other = u + grid_.lowFace(0, B);
                const double* edge = mu_.onEdges[C].data();
                const int below = row.start(B, -1);
                const int above = row.start(B, 1);
                const int aboveBefore = row.start(B, 1, A, -1);
                INDEPENDENT
                for (int i = 0; i < row.length; ++i)
                {
                    const double gap = 0.5 * (row.along<A>(grid_.widths(A), i) +
                                              row.along<A>(grid_.widths(A) - 1, i));
                    const double low = gap * row.along<B>(grid_.inverseGaps(B), i);
                    const double high = gap * row.along<B>(grid_.inverseGaps(B) + 1, i);
                    const double net =
                        diagonal ? edge[above + i] * high + edge[here + i] * low
                                 : edge[above + i] * (high * (own[above + i] - own[here + i]) +
                                                      other[above + i] - other[aboveBefore + i]) -
                                       edge[here + i] * (low * (own[here + i] - own[below + i]) +
                                                         other[here + i] - other[before + i]);
                    result[i] += row.along<C>(grid_.widths(C), i) * net;
                }
            });
}

template<bool diagonal>
void viscousStress::inside(const std::vector<double>& u, std::vector<double>& result) const
{
    forAxes(grid_.dims,
            [&](auto axis)
            {
                for (const latticeRow& row : mixture_.rows.faces)
                    if (grid_.dims == 2)
                        inside<2, axis, diagonal>(row, u.data(), result.data());
                    else
                        inside<3, axis, diagonal>(row, u.data(), result.data());
            });
}

void viscousStress::findForce(const std::vector<double>& u, std::vector<double>& force) const
{
    inside<false>(u, force);
    for (const link& l : links_)
    {
        const double pull = l.conductance * (u[l.face[1]] - u[l.face[0]]);
        force[l.face[0]] += pull;
        force[l.face[1]] -= pull;
    }
    for (const contact& c : contacts_)
        force[c.face] -=
            c.viscosity * c.area * mixture_.conditions[c.boundary].shearDrag[c.axis] * u[c.face];
}

void viscousStress::addSource(const std::vector<double>& u, std::vector<double>& force) const
{
    for (const contact& c : contacts_)
        force[c.face] += c.viscosity * c.area * mixture_.conditions[c.boundary].shearSource[c.axis];
    for (const auto& [l, between] : alongBoundary_)
        force[between.face()] += between.outward() * l.conductance * (u[l.face[1]] - u[l.face[0]]);
}

void viscousStress::addDamping(std::vector<double>& inertia) const
{
    for (const auto& [l, between] : alongBoundary_)
    {
        const boundaryCondition& given = mixture_.conditions[grid_.boundaryIndex(l.face[0])];
        if (given.open || given.adjustable)
            inertia[between.face()] += 4 * l.conductance;
    }
}

void viscousStress::findDiagonal(std::vector<double>& diagonal) const
{
    inside<true>(diagonal, diagonal);
    addBoundaryDiagonal(diagonal);
}

void viscousStress::addBoundaryDiagonal(std::vector<double>& diagonal) const
{
    for (const link& l : links_)
        for (const int face : l.face)
            diagonal[face] += l.conductance;
    for (const contact& c : contacts_)
        diagonal[c.face] +=
            c.viscosity * c.area * mixture_.conditions[c.boundary].shearDrag[c.axis];
}

} // namespace twoVelocity
