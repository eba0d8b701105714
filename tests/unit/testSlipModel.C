// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// How much the numbers of the slip's model matter: on the stable sheet of docs/flowValidation.md at
// a density ratio of 1000, with 16 cells a wavelength.

#include "boxFlow.H"

#include <gtest/gtest.h>

using namespace twoVelocity;

namespace
{

constexpr double k = 2 * M_PI;
constexpr double amplitude = 0.01;
constexpr double level = 0.52;

double underWave(const vec3& low, const vec3& high)
{
    constexpr int nStrips = 50;
    double sum = 0;
    for (int i = 0; i < nStrips; ++i)
    {
        const double x = low[0] + (i + 0.5) / nStrips * (high[0] - low[0]);
        sum += ramp(level + amplitude * std::cos(k * x), low[1], high[1]);
    }
    return sum == nStrips ? 1 : sum / nStrips;
}

//- The largest error of the wave's amplitude over a period, as a fraction of its start.
double sheetError(const slipModel& model, formulation kind = formulation::twoVelocity)
{
    constexpr double gas = 1e-3;
    constexpr double weber = 0.5;
    boxFlow box(2, 16, boxFlow::periodicAlongX);
    box.settings.model = kind;
    box.settings.rho[0] = 1;
    box.settings.rho[1] = gas;
    box.controls.slip = model;
    box.fluids.sigma = (1 + gas) / (k * k * k);
    const double wind = std::sqrt(weber * box.fluids.sigma * k / gas);
    box.start(
        underWave, [](const vec3&) { return vec3{}; },
        [&](const vec3& x)
        {
            const double wiggle = amplitude * k * std::exp(-k * (x[1] - level));
            return wind * vec3{{1 + wiggle * std::cos(k * x[0]), -wiggle * std::sin(k * x[0]), 0}};
        });
    const auto height = [&]
    {
        double sum = 0;
        for (const int c : box.grid.owned)
            sum += box.engine->state().alpha[c] * std::cos(k * box.grid.position(c)[0]);
        return sum;
    };
    const double first = height();
    constexpr double step = 0.008;
    double largest = 0;
    for (int n = 1; n <= 550; ++n)
    {
        takeStep(*box.flow, step);
        largest = std::max(largest,
                           std::abs(height() / first - std::cos(n * step * std::sqrt(1 - weber))));
    }
    return largest;
}

} // namespace

TEST(slipModel, noNumberIsTunedToAQuarter)
{
    const double usual = sheetError({});
    EXPECT_LT(usual, 0.4 * sheetError({}, formulation::oneVelocity));
    for (double slipModel::*number :
         {&slipModel::leastVariance, &slipModel::relaxation, &slipModel::smoothSpread,
          &slipModel::roughSpread, &slipModel::fewestCells, &slipModel::wetExit})
        for (const double factor : {0.75, 1.25})
        {
            slipModel changed;
            changed.*number *= factor;
            EXPECT_NEAR(sheetError(changed), usual, 0.15 * usual);
        }

    // The measure can tell: without the new slip the sheet is lost.
    slipModel frozen;
    frozen.relaxation = 0;
    EXPECT_GT(std::abs(sheetError(frozen) - usual), 0.15 * usual);
}
