// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "boxFlow.H"

#include <gtest/gtest.h>

using namespace twoVelocity;

namespace
{

double outflow(const cellGrid& grid, int cell, const std::vector<double>& flux)
{
    double sum = 0;
    for (const cellSide side : grid.sides[cell])
        sum += side.outward() * flux[side.face()];
    return sum;
}

//- Solves for the source that a random pressure has. Returns the iterations.
int solveForNoise(const faceMixture& mixture)
{
    const latticeGrid& grid = mixture.grid;
    const auto sourceOf = [&](std::vector<double> p)
    {
        grid.cellHalo.sync(p);
        std::vector<double> source(grid.nCells(), 0);
        for (const int c : grid.owned)
            for (int side = 0; side < 2 * grid.dims; ++side)
            {
                const int face = grid.sides[c][side].face();
                const int other = grid.reach(c, side / 2, side % 2);
                source[c] += mixture.area(face, side / 2) * mixture.inverseMass[face] *
                             (p[c] - (other < 0 ? 0 : p[other]));
            }
        return source;
    };
    std::mt19937_64 random(1);
    std::vector<double> p(grid.nCells(), 0);
    for (const int c : grid.owned)
        p[c] = double(random() % 1000);
    const std::vector<double> source = sourceOf(p);

    multigrid solver(grid, mixture.rows);
    solver.setMatrix(mixture.inverseMass, mixture.open);
    p = source;
    const int iterations = solver.solve(p, {0, 1e-8}).iterations;
    const std::vector<double> found = sourceOf(p);
    double largest = 0;
    double residual = 0;
    for (const int c : grid.owned)
    {
        largest = std::max(largest, std::abs(source[c]) / grid.volume[c]);
        residual = std::max(residual, std::abs(source[c] - found[c]) / grid.volume[c]);
    }
    EXPECT_LE(residual, 2e-8 * largest);
    return iterations;
}

} // namespace

TEST(multigrid, solvesOnAnyLattice)
{
    for (int seed = 0; seed < 200; ++seed)
    {
        SCOPED_TRACE(seed);
        randomFlow c(seed);
        c.start();
        EXPECT_LT(solveForNoise(c.flow->mixture()), 60);
    }
}

TEST(multigrid, iterationsHardlyGrowWithTheMesh)
{
    for (const int dims : {2, 3})
    {
        std::vector<int> iterations;
        for (const int n : {16, dims == 2 ? 256 : 64})
        {
            boxFlow box(dims, n);
            box.start(ellipsoid({{0.4, 0.6, 0.5}}, {{0.3, 0.2, 0.25 * (dims - 2)}}));
            iterations.push_back(solveForNoise(box.flow->mixture()));
        }
        EXPECT_LT(iterations[0], 12) << dims;
        EXPECT_LE(iterations[1], 1.5 * iterations[0]) << dims;
    }
}

TEST(spanningTree, leavesNoDivergence)
{
    for (int seed = 0; seed < 200; ++seed)
    {
        randomFlow c(seed);
        c.start();
        const faceMixture& mixture = c.flow->mixture();
        std::vector<double> flux(c.grid->nFaces(), 0);
        for (const int cell : c.grid->owned)
            for (const cellSide side : c.grid->sides[cell])
                if (mixture.isFree(side.face()))
                    flux[side.face()] = c.noise({side.face(), 0, 0}, 21) - 0.5;
        c.grid->faceHalo.sync(flux);
        spanningTree(*c.grid, mixture.open).removeDivergence(flux);
        for (const int cell : c.grid->owned)
        {
            ASSERT_NEAR(outflow(*c.grid, cell, flux), 0, 1e-13) << seed;
            for (const cellSide side : c.grid->sides[cell])
                ASSERT_TRUE(mixture.isFree(side.face()) || flux[side.face()] == 0) << seed;
        }
    }
}

TEST(slipFlux, isTheSlipThroughTheDryPartOfEachFace)
{
    // The surface leaves 0.8 of its cells dry.
    boxFlow box(3, 8, boxFlow::periodic);
    box.start(layer(0.125, 0.525));
    const liquidSurface& surface = box.flow->surface();
    std::vector<double> slip;
    for (const cutFace& f : surface.faces)
        slip.push_back(2 * (f.axis == 0) * surface.isMixed(f.cell[0]));
    std::vector<double> relative;
    slipFlux finder(surface, {});
    finder.findDepths();
    finder.find(slip, relative);
    EXPECT_GE(std::count(slip.begin(), slip.end(), 2), 64);
    for (std::size_t i = 0; i < slip.size(); ++i)
        ASSERT_NEAR(relative[i], 0.8 * slip[i] / 64, 1e-15);
}

TEST(slipFlux, isSolenoidalWhereverThereIsLiquid)
{
    int nWithFlux = 0;
    for (int seed = 0; seed < 200; ++seed)
    {
        randomFlow c(seed);
        c.start();
        const liquidSurface& surface = c.flow->surface();
        std::vector<double> slip;
        for (const cutFace& f : surface.faces)
            slip.push_back(c.noise(surface.grid.index(surface.grid.slotAbove(f.face, f.axis)), 21) *
                           (f.cell[0] >= 0 && f.cell[1] >= 0 && c.grid->layer[f.cell[0]] == 0 &&
                            c.grid->layer[f.cell[1]] == 0));
        std::vector<double> relative;
        slipFlux finder(surface, {});
        finder.findDepths();
        finder.find(slip, relative);
        std::vector<double> flux(c.grid->nFaces(), 0);
        for (std::size_t i = 0; i < slip.size(); ++i)
            flux[surface.faces[i].face] = relative[i];
        for (const int cell : c.grid->owned)
            ASSERT_NEAR(surface.mixture.liquid[cell] > 0 ? outflow(*c.grid, cell, flux) : 0, 0,
                        1e-12)
                << seed;
        nWithFlux +=
            std::any_of(flux.begin(), flux.end(), [](double g) { return std::abs(g) > 0.1; });
    }
    EXPECT_GT(nWithFlux, 100);
}

TEST(surfaceForces, aDropHasLaplacesPressure)
{
    for (const int dims : {2, 3})
    {
        boxFlow box(dims, 24);
        box.fluids.sigma = 0.07;
        box.start(ellipsoid({{0.51, 0.48, 0.5}}, {{0.3, 0.3, 0.3 * (dims - 2)}}));
        const int inside = box.grid.slots().find({12, 12, 12 * (dims - 2)});
        const double jump = box.flow->pressure()[inside] - box.flow->pressure()[box.grid.owned[0]];
        EXPECT_NEAR(jump * 0.3 / (0.07 * (dims - 1)), 1, 1e-4) << dims;
    }
}

TEST(surfaceForces, aDropInsideOneCellFalls)
{
    boxFlow box(2, 16);
    box.fluids.gravity = {{0, -10, 0}};
    box.start(ellipsoid({{0.53, 0.53, 0}}, {{0.02, 0.02, 0}}));
    takeStep(*box.flow, 0.001);
    const flowTotals totals = box.totals();
    EXPECT_NEAR(totals.momentum[0][1] / (1000 * totals.alpha.volume[0]), -0.01, 3e-4);
}
