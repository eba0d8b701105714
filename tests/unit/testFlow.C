// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "boxFlow.H"

#include <gtest/gtest.h>

using namespace twoVelocity;

namespace
{

vec3 vortices(const vec3& x)
{
    const vec3 p = 2 * M_PI * x;
    return {{std::sin(p[0]) * std::cos(p[1]), -std::cos(p[0]) * std::sin(p[1]), 0}};
}

boxFlow::velocityAt uniform(const vec3& u)
{
    return [=](const vec3&) { return u; };
}

//- The slip that is inferred from a mean velocity, on the faces across each axis: its largest
//  error.
double slipError(boxFlow& box, const vec3& liquid, const vec3& gas, const vec3& expected)
{
    const liquidSurface& surface = box.flow->surface();
    std::vector<double> mean(box.grid.nFaces());
    for (int f = 0; f < box.grid.nFaces(); ++f)
    {
        const int axis = box.grid.axisOf(f);
        mean[f] = liquid[axis] + surface.mixture.gasShare[f] * (gas[axis] - liquid[axis]);
    }
    inferredSlip inference(surface, box.fluids, box.controls.slip);
    std::vector<double> slip(surface.faces.size(), 0);
    for (int pass = 0; pass < 60; ++pass)
        inference.infer(mean, slip);
    double largest = 0;
    for (std::size_t i = 0; i < slip.size(); ++i)
        largest = std::max(largest, std::abs(slip[i] - expected[surface.faces[i].axis]));
    EXPECT_FALSE(slip.empty());
    return largest;
}

} // namespace

TEST(inferredSlip, isTheJumpAlongAPlaneAndNothingAcrossIt)
{
    for (const int dims : {2, 3})
        for (const double gasDensity : {1000.0, 1.0})
        {
            boxFlow box(dims, 16, boxFlow::periodic, 0.2);
            box.settings.rho[1] = gasDensity;
            box.start(layer(0.27, 0.7));
            EXPECT_LT(slipError(box, {{1, 2, 3}}, {{4, 3, 1}}, {{3, 0, -2}}), 1e-10);
        }
}

TEST(inferredSlip, isZeroOnAFilmThatTheMeshDoesNotResolve)
{
    boxFlow box(2, 16, boxFlow::periodic);
    box.start(layer(0.51, 0.525));
    EXPECT_EQ(slipError(box, {{1, 0, 0}}, {{4, 0, 0}}, {}), 0);
}

TEST(viscosity, dampsVorticesAtTheExactRateToSecondOrder)
{
    const auto error = [](int n)
    {
        boxFlow box(2, n, boxFlow::periodic, 0.3);
        box.fluids.nu[0] = box.fluids.nu[1] = 1;
        box.start(layer(-1, 2), [](const vec3& x) { return 1e-6 * vortices(x); });
        const double before = box.totals().kinetic[0];
        const int nSteps = n * n / 16;
        for (int step = 0; step < nSteps; ++step)
            takeStep(*box.flow, 0.005 / nSteps);
        return std::abs(std::log(before / box.totals().kinetic[0]) / (0.08 * M_PI * M_PI) - 1);
    };
    EXPECT_LT(error(16), 0.05);
    EXPECT_GT(std::log2(error(16) / error(32)), 1.8);
}

TEST(viscosity, reachesCouetteFlowInTwoLayersAtAnyStep)
{
    for (const int dims : {2, 3})
    {
        // The sides are open, the floor is at rest and the lid moves.
        boxFlow box(dims, 8);
        box.settings.model = formulation::oneVelocity;
        box.fluids.nu[0] = 1e4;
        box.fluids.nu[1] = 1e6;
        for (std::size_t i = 0; i < box.conditions.size(); ++i)
        {
            const int axis = box.grid.axisOf(box.grid.boundary[i].face);
            box.conditions[i].open = axis == 0;
            box.conditions[i].shearDrag[0] = axis == 1 ? 16 : 0;
            box.conditions[i].shearSource[0] =
                axis == 1 && box.grid.boundary[i].outward > 0 ? 16e-6 : 0;
        }
        box.start(layer(-1, 0.5));
        for (int step = 0; step < 150; ++step)
            takeStep(*box.flow, 0.01);

        // The viscosities are as 10 to 1, so the liquid has 1/11 of the change in velocity.
        for (const int c : box.grid.owned)
        {
            const double y = box.faceCentre(c, 0)[1];
            ASSERT_NEAR(1e6 * box.flow->meanVelocity()[box.grid.lowFace(c, 0)],
                        (y < 0.5 ? 2 * y : 20 * y - 9) / 11, 1e-4);
        }
    }
}

// Much of the liquid passes through cells that are a million times lighter.
TEST(throughFlow, leavesEachVelocityWithinTheOldOnes)
{
    for (int seed = 0; seed < 200; ++seed)
    {
        randomCase c(seed);
        c.polyhedral = c.settings.collocated = true;
        c.hasCellField = c.settings.staggered = false;
        c.settings.model = formulation::oneVelocity;
        c.settings.reconstruction = "LVIRA";
        c.settings.interpolant = "CTU";
        c.settings.rho[0] = 1;
        c.settings.rho[1] = 1e6;

        // A seed that was drawn as a lattice may be thinner than randomCase makes its polyhedra.
        if (*std::min_element(&c.n[0], &c.n[0] + c.dims) < 3)
            continue;
        c.build();
        std::vector<vec3>& u = c.engine->cellVelocity()->velocity;
        for (int step = 0; step < 4; ++step)
        {
            for (std::size_t i = 0; i < c.cells.size(); ++i)
                u[c.cellOf[i]] = {{double(c.noise(c.cells[i], 12 + step) < 0.5), 0, 0}};
            c.engine->advance(c.duration());
            for (const int cell : c.cellOf)
                ASSERT_NEAR(u[cell][0], 0.5, 0.5 + 1e-5) << "seed " << seed;
        }
    }
}

TEST(latticeFlow, oneVelocityKeepsMomentumInAPeriodicBox)
{
    for (const int dims : {2, 3})
    {
        boxFlow box(dims, 16, boxFlow::periodic, 0.3);
        box.settings.model = formulation::oneVelocity;
        box.fluids.nu[0] = 1e-3;
        box.fluids.nu[1] = 0.1;
        box.start(ellipsoid({{0.4, 0.55, 0.5}}, {{0.3, 0.2, 0.25 * (dims - 2)}}), vortices);
        const flowTotals before = box.totals();
        for (int step = 0; step < 30; ++step)
            takeStep(*box.flow, 0.01);
        const flowTotals after = box.totals();
        EXPECT_GT(length(after.momentum[0] - before.momentum[0]), 1e-3);
        EXPECT_LT(
            length(after.momentum[0] + after.momentum[1] - before.momentum[0] - before.momentum[1]),
            1e-14 * 1000);
    }
}

TEST(latticeFlow, theForcesKeepMomentumWhateverTheSlip)
{
    boxFlow box(2, 16, boxFlow::periodic, 0.3);
    box.fluids.nu[1] = 0.1;
    box.start(ellipsoid({{0.4, 0.55, 0}}, {{0.3, 0.2, 0}}), vortices, uniform({{1, 0.5, 0}}));
    for (int step = 0; step < 10; ++step)
    {
        box.flow->moveFluids(0.005);
        const flowTotals before = box.totals();
        box.flow->accelerate(0.005);
        const flowTotals after = box.totals();
        EXPECT_GT(length(after.momentum[0] - before.momentum[0]), 1e-5);
        EXPECT_LT(
            length(after.momentum[0] + after.momentum[1] - before.momentum[0] - before.momentum[1]),
            1e-14 * 1000);
    }
}

TEST(latticeFlow, layersSlideWithoutLoss)
{
    boxFlow box(3, 12, boxFlow::periodic, 0.2);
    box.fluids.sigma = 0.1;
    box.start(layer(0.22, 0.7), uniform({{1, 0, 0.5}}), uniform({{-2, 0, 1}}));
    const flowTotals before = box.totals();
    for (int step = 0; step < 20; ++step)
        takeStep(*box.flow, 0.01);
    for (const int phase : {0, 1})
        EXPECT_NEAR(box.totals().kinetic[phase] / before.kinetic[phase], 1, 1e-9);
}
