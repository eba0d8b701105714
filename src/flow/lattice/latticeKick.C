// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/lattice/latticeKick.H"

#include "flow/carriedKick.H"

namespace twoVelocity
{

namespace
{

//- The kick of a face that takes no part.
constexpr double leftOut = 1e100;

void leaveOut(const liquidSurface& surface, std::vector<double>& kick)
{
    const latticeGrid& grid = surface.grid;
    const faceMixture& mixture = surface.mixture;
    const bool inGas = gasCarriesKick(mixture.rhoLiquid, mixture.rhoGas);
    for (std::size_t f = 0; f < kick.size(); ++f)
        kick[f] = mixture.isFree(int(f)) && (inGas || mixture.gasShare[f] <= 0) ? kick[f] : leftOut;
    for (std::size_t i = 0; i < grid.boundary.size(); ++i)
        kick[grid.boundary[i].face] = mixture.conditions[i].open ? leftOut : 0;
    for (const int c : surface.cells)
        for (int side = 0; side < 2 * grid.dims && grid.layer[c] <= 1; ++side)
            kick[grid.sides[c][side].face()] = leftOut;
    grid.faceHalo.sync(kick);
}

struct faceValues
{
    const double* u;
    const double* kick;
    const double* change;
};

//- The part of a row from the first face that takes part to the last.
std::pair<int, int> spanOf(const double* kick, int length)
{
    int first = 0;
    while (first < length && kick[first] == leftOut)
        ++first;
    while (length > first && kick[length - 1] == leftOut)
        --length;
    return {first, length};
}

//- Adds four times the terms with a derivative along axis B to a row of faces across axis A.
template<int A, int B>
void addAlong(const latticeGrid& grid, const latticeRow& row, std::pair<int, int> span,
              const faceValues of, double* sum)
{
    const int own = grid.lowFace(0, A);
    const int carrier = grid.lowFace(0, B);
    const auto between = [=](int low, int high, int beside)
    {
        const double term = (of.u[carrier + high] + of.u[carrier + beside]) *
                                (of.kick[own + high] - of.kick[own + low]) +
                            (of.change[carrier + high] + of.change[carrier + beside]) *
                                (of.u[own + high] - of.u[own + low]);
        return of.kick[own + high] + of.kick[own + low] < 0.5 * leftOut ? term : 0;
    };
    const int here = row.start();
    const int below = row.start(B, -1);
    const int above = row.start(B, 1);
    const int before = row.start(A, -1);
    const int aboveBefore = row.start(B, 1, A, -1);
    const double* perWidth = A == B ? grid.inverseGaps(B) : grid.inverseWidths(B);
    INDEPENDENT
    for (int i = span.first; i < span.second; ++i)
        sum[i] += row.along<B>(perWidth, i) * (between(here + i, above + i, aboveBefore + i) +
                                               between(below + i, here + i, before + i));
}

//- The mean by mass over the faces across an axis.
double meanByMass(const faceMixture& mixture, const std::vector<double>& values, int axis)
{
    double sum = 0;
    double whole = 1e-300;
    for (const int c : mixture.grid.owned)
        if (const int f = mixture.grid.lowFace(c, axis); mixture.isFree(f))
        {
            const double mass = 1 / (mixture.grid.inverseArea(c, axis) * mixture.inverseMass[f]);
            sum += mass * values[f];
            whole += mass;
        }
    ranks::combine({&sum, &whole}, {});
    return sum / whole;
}

} // namespace

void carryKick(const liquidSurface& surface, std::vector<double> kick, std::vector<double> moved,
               double duration, std::vector<double>& u)
{
    const latticeGrid& grid = surface.grid;
    const faceMixture& mixture = surface.mixture;
    std::vector<double> change = std::move(moved);
    change.resize(u.size());
    for (std::size_t f = 0; f < u.size(); ++f)
        change[f] = mixture.isFree(int(f)) ? change[f] + kick[f] : 0;
    grid.faceHalo.sync(change);
    leaveOut(surface, kick);
    grid.faceHalo.sync(u);
    const faceValues values{u.data(), kick.data(), change.data()};
    std::vector<double> sums(u.size(), 0);
    forAxes(grid.dims,
            [&](auto axis)
            {
                constexpr int A = axis;
                for (const latticeRow& row : mixture.rows.faces)
                {
                    const int first = grid.lowFace(row.start(), A);
                    const std::pair<int, int> span = spanOf(&kick[first], row.length);
                    forAxes(grid.dims, [&](auto along)
                            { addAlong<A, along>(grid, row, span, values, &sums[first]); });
                }
            });
    for (int axis = 0; axis < grid.dims; ++axis)
    {
        const double drift = grid.isPeriodic(axis) ? meanByMass(mixture, sums, axis) : 0;
        for (int f = grid.lowFace(0, axis); f < grid.lowFace(0, axis + 1); ++f)
            u[f] -= mixture.isFree(f) ? 0.125 * duration * (sums[f] - drift) : 0;
    }
}

} // namespace twoVelocity
