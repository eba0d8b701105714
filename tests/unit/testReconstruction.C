// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "randomCase.H"

#include <gtest/gtest.h>

using namespace twoVelocity;

namespace
{

//- The volume between the true plane and a cell's own, over the cell's volume.
template<int D>
double mismatch(const body<D>& cell, const halfSpace<D>& exact, const halfSpace<D>& found)
{
    double sum = 0;
    for (const simplex<D>& s : cell)
        split(s, heightsAbove(exact, s),
              [&](const simplex<D>& part, bool above)
              {
                  sum += above ? volumeBelow(part, found, unitThickness)
                               : part.volume - volumeBelow(part, found, unitThickness);
              });
    return sum / volumeOf(cell);
}

//- Returns the number of cells that were checked. Those at a boundary see too little to be sure.
template<int D>
int checkPlane(randomCase& c, int stream)
{
    const cellGrid& grid = *c.grid;
    vec<D> n;
    for (int i = 0; i < D; ++i)
        n[i] = stream % 4 == 0 ? std::round(2 * c.noise({i, 0, 0}, stream) - 1)
                               : c.noise({i, 0, 0}, stream) - 0.5;
    if (length(n) == 0)
        return 0;
    const vec<D> through =
        resized<D>(grid.corner(c.cellOf[c.cells.size() / 2]) + 0.7 * grid.centre(c.cellOf[0]));
    const auto exact = [&](int cell) {
        return halfSpace<D>{n, dot(n, through - resized<D>(grid.corner(cell)))};
    };

    body<D> parts;
    for (const int cell : grid.owned)
    {
        grid.cellBody(cell, parts);
        c.engine->state().alpha[cell] = volumeBelow(parts, exact(cell)) / volumeOf(parts);
    }
    c.engine->alphaChanged();
    const interfaceState& state = c.engine->reconstructed();
    int checked = 0;
    for (std::size_t i = 0; i < c.cells.size(); ++i)
    {
        const int cell = c.cellOf[i];
        bool inner = state.phases[cell] == bothPhases;
        for (int axis = 0; axis < D; ++axis)
        {
            const int margin = c.polyhedral ? 1 : 3;
            inner = inner && (!c.periodic(axis) || (c.cells[i][axis] >= margin &&
                                                    c.cells[i][axis] < c.n[axis] - margin));
        }
        for (const cellSide side : grid.sides[cell])
            inner = inner && grid.across(side) >= 0;
        if (!inner)
            continue;
        grid.cellBody(cell, parts);
        EXPECT_LT(mismatch(parts, exact(cell), resized<D>(state.planes[cell])), 1e-11)
            << "alpha " << state.alpha[cell];
        ++checked;
    }
    return checked;
}

} // namespace

TEST(Reconstruction, PlanesAreReproduced)
{
    int checked = 0;
    for (int seed = 0; seed < 400; ++seed)
    {
        SCOPED_TRACE(testing::Message() << "seed " << seed);
        randomCase c(seed);
        c.build();
        for (int stream = 20; stream < 28; ++stream)
            checked += c.dims == 2 ? checkPlane<2>(c, stream) : checkPlane<3>(c, stream);
    }
    EXPECT_GT(checked, 3000);
}
