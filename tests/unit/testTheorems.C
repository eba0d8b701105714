// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The paper's theorem and lemmas, as properties of seeded random cases.

#include "randomCase.H"
#include "simd/instructionSets.H"

#include <gtest/gtest.h>
#include <map>

using namespace twoVelocity;
using testing::Message;

namespace
{

//- Calls check(case, alpha and Un before) after each step that was taken in one part.
template<class Prepare, class Check>
void forSteps(bool latticeOnly, const Prepare& prepare, const Check& check)
{
    int checked = 0;
    for (int seed = 0; seed < 150; ++seed)
    {
        SCOPED_TRACE(Message() << "seed " << seed);
        randomCase c(seed);
        c.polyhedral = c.polyhedral && !latticeOnly;
        c.courant = std::min(c.courant, 0.5);
        c.settings.staggered = !c.polyhedral;
        c.settings.model = formulation::twoVelocity;
        prepare(c.settings);
        c.build();
        for (int step = 0; step < 3; ++step)
        {
            const interfaceState before = c.engine->state();
            const std::vector<double> values =
                c.polyhedral ? before.alpha
                             : c.engine->momentum()->field[c.settings.liquid()].value;
            if (c.engine->advance(c.duration()) > 1 || c.engine->flux().inflowRate(1) == 0)
                continue;
            check(c, before, values);
            ++checked;
        }
    }
    EXPECT_GT(checked, 250);
}

//- The largest difference between a face's old value and those of the faces about its cells.
double spread(const latticeGrid& grid, const std::vector<double>& old, int face, double from)
{
    indexSet near(grid.nCells());
    for (const int cell : {grid.owner[face], grid.neighbour[face]})
        if (cell >= 0)
            grid.addSurroundings({cell}, 3, near);
    const int axis = grid.axisOf(face);
    const bool hasOwner = grid.owner[face] >= 0;
    const bool hasNeighbour = grid.neighbour[face] >= 0;
    double largest = 0;
    for (const int cell : near.members())
        for (const bool high : {false, true})
        {
            const int offset =
                grid.index(cell)[axis] + int(high) - grid.index(grid.slotAbove(face, axis))[axis];
            const double value = old[grid.face(cell, axis, high)];
            if (std::abs(offset) <= 1 && (high ? hasOwner : hasNeighbour) && value != absent)
                largest = std::max(largest, std::abs(value - from));
        }
    return largest;
}

//- Calls check(face, change, the liquid's new staggered fraction) where it was and is present.
template<class Check>
void forChanges(const randomCase& c, const std::vector<double>& old, const Check& check)
{
    const int liquid = c.settings.liquid();
    std::vector<double> oldVolume(c.grid->nCells());
    for (int cell = 0; cell < c.grid->nCells(); ++cell)
        oldVolume[cell] = c.engine->state().fraction(cell, liquid) * c.grid->volume[cell];
    for (int f = 0; f < c.grid->nFaces(); ++f)
    {
        const double value = c.engine->momentum()->field[liquid].value[f];
        if (ownsFace(*c.grid, f) && value != absent && old[f] != absent)
            check(f, std::abs(value - old[f]),
                  sumAt(*c.grid, oldVolume, f) / sumAt(*c.grid, c.grid->volume, f));
    }
}

} // namespace

TEST(Theorems, OperatorConnection)
{
    // With nothing carried, the update kernel scales a value by old over new staggered volume. That
    // new volume must be the interpolant of the cells' new volumes, for any flux.
    std::mt19937_64 random(1);
    std::uniform_real_distribution<double> draw(1, 2);
    constexpr int n = 16;
    constexpr int stride[3] = {1, n, n * n};
    constexpr int size = n * n * n;
    std::vector<double> oldVolume(size);
    std::vector<double> flux(std::size_t(3) * size);
    std::vector<double> nothing(size, 0);
    std::generate(oldVolume.begin(), oldVolume.end(), [&] { return draw(random); });
    std::generate(flux.begin(), flux.end(), [&] { return draw(random); });
    latticeRow row{{0, 0, 0}, 5, {}};
    for (int k = 0; k < 5; ++k)
        for (int j = 0; j < 5; ++j)
            row.starts[k][j] = 3 + stride[1] * (j + 2) + stride[2] * (k + 2);

    for (const int dims : {2, 3})
        for (int axis = 0; axis < dims; ++axis)
        {
            std::vector<double> value(size, 1);
            staggeredStep step{};
            step.dims = dims;
            step.component = axis;
            step.duration = 0.1;
            step.oldVolume = oldVolume.data();
            step.value = value.data();
            for (std::size_t i = 0; i < 3; ++i)
            {
                step.flux[i] = &flux[i * size];
                step.momentumFlux[i] = nothing.data();
            }
            staggeredKernels::get().update(step, {row});
            const auto next = [&](int c)
            {
                double volume = oldVolume[c];
                for (int i = 0; i < dims; ++i)
                    volume += 0.1 * (step.flux[i][c] - step.flux[i][c + stride[i]]);
                return volume;
            };
            for (int c = row.starts[3][3]; c < row.starts[3][3] + row.length; ++c)
                EXPECT_NEAR((oldVolume[c] + oldVolume[c - stride[axis]]) / value[c],
                            next(c) + next(c - stride[axis]), 1e-14);
        }
}

TEST(Theorems, BoundedOutflow)
{
    forSteps(
        false, [](transportSettings& s) { s.model = formulation::oneVelocity; },
        [](const randomCase& c, const interfaceState& before, const std::vector<double>&)
        {
            const interfaceBand& band = c.engine->band();
            for (const int cell : band.active())
                for (const int phase : {0, 1})
                {
                    std::map<int, double> fromDonor;
                    for (const cellSide side : c.grid->sides[cell])
                        for (const partialFlux& part :
                             c.engine->liquidFluxes().parts[band.place(side.face())])
                            fromDonor[part.donor] -= side.outward() * part.volume[phase];
                    double outflow = 0;
                    for (const auto& [donor, volume] : fromDonor)
                        outflow += std::max(-volume, 0.0);
                    ASSERT_LE(outflow / c.grid->volume[cell],
                              before.fraction(cell, phase) + 3 * before.uniform);
                }
        });
}

TEST(Theorems, BoundednessOfTheCtuInterpolant)
{
    forSteps(
        true, [](transportSettings& s) { s.interpolant = "CTU"; },
        [](const randomCase& c, const interfaceState&, const std::vector<double>& old)
        {
            forChanges(c, old,
                       [&](int f, double change, double fraction)
                       {
                           ASSERT_LE(change, spread(dynamic_cast<const latticeGrid&>(*c.grid), old,
                                                    f, old[f]) +
                                                 1e-14 / fraction);
                       });
        });
}

TEST(Theorems, BoundednessOfTheModifiedInterpolant)
{
    forSteps(
        true, [](transportSettings& s) { s.alphaMin = std::min(s.alphaMin, 0.2); },
        [](const randomCase& c, const interfaceState&, const std::vector<double>& old)
        {
            // No interpolant is further from a face's value than twice the range of the field.
            double lowest = 1;
            double highest = 0;
            for (const double value : old)
            {
                lowest = std::min(lowest, value);
                highest = std::max(highest, value == absent ? 0 : value);
            }
            forChanges(c, old,
                       [&](int f, double change, double fraction)
                       {
                           if (fraction < 0.99 * c.settings.alphaMin)
                               ASSERT_LE(change, spread(dynamic_cast<const latticeGrid&>(*c.grid),
                                                        old, f, old[f]) +
                                                     1e-14 / fraction);
                           else
                               ASSERT_LE(change, 2 * c.courant / c.settings.alphaMin * 2 *
                                                     (highest - lowest));
                       });
        });
}

TEST(Kernels, EveryInstructionSetGivesThePlainResult)
{
    for (int seed = 0; seed < 60; ++seed)
    {
        std::vector<double> plain;
        for (const std::string& set : simd::available())
        {
            ASSERT_TRUE(simd::choose(set));
            randomCase c(seed);
            c.build();
            c.engine->advance(c.duration());
            std::vector<double> result = c.engine->state().alpha;
            for (int phase = 0; phase < 2 && c.settings.staggered; ++phase)
                for (const cellSide side : c.sideOf)
                    result.push_back(c.engine->momentum()->field[phase].value[side.face()]);
            plain = plain.empty() ? result : plain;
            ASSERT_EQ(result, plain) << set << ", seed " << seed;
        }
    }
}

TEST(Theorems, AlphaDoesNotDependOnWhetherEachDonorsPartIsFound)
{
    int compared = 0;
    for (int seed = 0; seed < 200; ++seed)
    {
        randomCase byDonor(seed);
        randomCase alone(seed);
        alone.hasCellField = false;
        for (randomCase* c : {&byDonor, &alone})
        {
            c->polyhedral = true;
            c->settings.staggered = false;
            c->courant = std::min(c->courant, 0.75);
            if (std::min({c->n[0], c->n[1], c->dims == 3 ? c->n[2] : 3}) >= 3)
                c->build();
        }
        if (!alone.engine)
            continue;

        // A cell field has one more bound to keep, for which a step may be divided.
        const std::vector<double> before = alone.engine->state().alpha;
        if (byDonor.engine->advance(byDonor.duration()) != alone.engine->advance(alone.duration()))
            continue;
        compared += alone.engine->state().alpha != before;
        for (const int c : alone.grid->owned)
            ASSERT_NEAR(alone.engine->state().alpha[c], byDonor.engine->state().alpha[c], 1e-12)
                << "seed " << seed;
    }
    EXPECT_GT(compared, 80);
}
