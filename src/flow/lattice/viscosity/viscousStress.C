// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/lattice/viscosity/viscousStress.H"

namespace twoVelocity
{

namespace
{

//- Stands in for a viscosity of zero in a harmonic mean.
constexpr double leastViscosity = 1e-60;

} // namespace

viscousStress::viscousStress(const faceMixture& mixture, const fluidProperties& fluids)
    : mixture_(mixture), grid_(mixture.grid), fluids_(fluids),
      inCells_(grid_.nCells(), leastViscosity)
{
    for (int along = grid_.dims == 2 ? 2 : 0; along < 3; ++along)
    {
        onEdges_[along].assign(grid_.nCells(), 0);
        for (const latticeRow& row : mixture.rows.faces)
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
                                     0.5 / grid_.inverseArea(b.cell, normal)});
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
                                grid_.inverseArea(upper, across)};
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

void viscousStress::update()
{
    const int liquid = mixture_.liquidPhase;
    for (const std::vector<int>* cells : {&grid_.owned, &grid_.ghosts})
        for (const int c : *cells)
        {
            const double s = mixture_.liquid[c];
            const double ofLiquid = mixture_.rhoLiquid * fluids_.nuIn(c, liquid) + leastViscosity;
            const double ofGas = mixture_.rhoGas * fluids_.nuIn(c, 1 - liquid) + leastViscosity;
            inCells_[c] = s == 1   ? ofLiquid
                          : s == 0 ? ofGas
                                   : ofLiquid * ofGas / (s * ofGas + (1 - s) * ofLiquid);
            inCells_[c] += mixture_.density(c) * fluids_.eddyNuIn(c);
        }

    forAxes(3,
            [&](auto along)
            {
                constexpr int A = (along + 1) % 3;
                constexpr int B = (along + 2) % 3;
                if (onEdges_[along].empty())
                    return;
                for (const latticeRow& row : mixture_.rows.faces)
                {
                    const double* mu[2][2] = {
                        {&inCells_[row.start(A, -1, B, -1)], &inCells_[row.start(A, -1)]},
                        {&inCells_[row.start(B, -1)], &inCells_[row.start()]}};
                    double* edge = &onEdges_[along][row.start()];
                    INDEPENDENT
                    for (int i = 0; i < row.length; ++i)
                    {
                        // The mean by volume, over one common denominator.
                        const double a[2] = {row.along<A>(grid_.widths(A) - 1, i),
                                             row.along<A>(grid_.widths(A), i)};
                        const double b[2] = {row.along<B>(grid_.widths(B) - 1, i),
                                             row.along<B>(grid_.widths(B), i)};
                        const double low = mu[0][0][i] * mu[0][1][i];
                        const double high = mu[1][0][i] * mu[1][1][i];
                        edge[i] = (a[0] + a[1]) * (b[0] + b[1]) * low * high /
                                  (a[0] * (b[0] * mu[0][1][i] + b[1] * mu[0][0][i]) * high +
                                   a[1] * (b[0] * mu[1][1][i] + b[1] * mu[1][0][i]) * low);
                    }
                }
                for (const int slot : boundaryEdges_[along])
                    onEdges_[along][slot] = 0;
            });
}

double viscousStress::conductance(const link& l) const
{
    return l.shape * 2 / (1 / inCells_[l.cell[0]] + 1 / inCells_[l.cell[1]]);
}

double viscousStress::viscosityAt(const contact& c) const
{
    const int cell = grid_.boundary[c.boundary].cell;
    if (fluids_.eddyNu.empty())
        return inCells_[cell];
    const double more = mixture_.conditions[c.boundary].eddyNu - fluids_.eddyNuIn(cell);
    return std::max(inCells_[cell] + mixture_.density(cell) * more, 0.0);
}

//- The stresses that act on a row of faces across axis A.
template<int D, int A, bool diagonal>
void viscousStress::inside(const latticeRow& row, const double* u, double* result) const
{
    const double* own = u + grid_.lowFace(0, A);
    const double* mu = inCells_.data();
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
                const double* edge = onEdges_[C].data();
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
        const double pull = conductance(l) * (u[l.face[1]] - u[l.face[0]]);
        force[l.face[0]] += pull;
        force[l.face[1]] -= pull;
    }
    for (const contact& c : contacts_)
        force[c.face] -=
            viscosityAt(c) * c.area * mixture_.conditions[c.boundary].shearDrag[c.axis] * u[c.face];
}

void viscousStress::addSource(const std::vector<double>& u, std::vector<double>& force) const
{
    for (const contact& c : contacts_)
        force[c.face] +=
            viscosityAt(c) * c.area * mixture_.conditions[c.boundary].shearSource[c.axis];
    for (const auto& [l, between] : alongBoundary_)
        force[between.face()] += between.outward() * conductance(l) * (u[l.face[1]] - u[l.face[0]]);
}

void viscousStress::addDamping(std::vector<double>& inertia) const
{
    for (const auto& [l, between] : alongBoundary_)
    {
        const boundaryCondition& given = mixture_.conditions[grid_.boundaryIndex(l.face[0])];
        if (given.open || given.adjustable)
            inertia[between.face()] += 4 * conductance(l);
    }
}

void viscousStress::findDiagonal(std::vector<double>& diagonal) const
{
    inside<true>(diagonal, diagonal);
    for (const link& l : links_)
        for (const int face : l.face)
            diagonal[face] += conductance(l);
    for (const contact& c : contacts_)
        diagonal[c.face] +=
            viscosityAt(c) * c.area * mixture_.conditions[c.boundary].shearDrag[c.axis];
}

} // namespace twoVelocity
