// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flowStress.H"

#include "../unit/randomFlow.H"

#include "UPstream.H"

#include <iostream>
#include <map>

using namespace twoVelocity;

namespace
{

constexpr int nSteps = 20;

//- These flows are chaotic, so the runs are compared early. They agree only as well as the
//  pressure and the viscous step are solved.
constexpr int nCompared = 2;

//- On polyhedra the runs part as soon as they fit planes to alphas that differ by round-off. Noise
//  has many planes that fit alike, and between cyclic patches two that are each other's mirror
//  images. So there the forces act first, and the runs are compared after one step.
constexpr int nComparedOnPolyhedra = 1;

struct outcome
{
    double bounds = 0;
    double drift = 0;
    double speed = 0;
    std::map<latticeIndex, double> alpha;
};

outcome run(int seed, bool onPolyhedra)
{
    randomFlow c(seed, onPolyhedra);
    c.start();
    const int liquid = c.settings.liquid();
    const alphaTotals before = c.path().totals(0).alpha;
    outcome found;
    if (onPolyhedra)
        c.path().accelerate(c.longestStep());
    for (int step = 1; step <= nSteps; ++step)
    {
        takeStep(c.path(), c.longestStep());
        const flowTotals now = c.path().totals(0);
        const double change = now.alpha.volume[liquid] - before.volume[liquid];
        found.bounds = std::max({found.bounds, -now.alpha.lowest, now.alpha.highest - 1});
        found.drift = std::max(
            found.drift, c.isOpen ? 0 : std::abs(change) / (before.volume[0] + before.volume[1]));
        found.speed = std::max(found.speed, now.speed);
        for (std::size_t i = 0;
             i < c.cells.size() && step == (onPolyhedra ? nComparedOnPolyhedra : nCompared); ++i)
            found.alpha[c.cells[i]] = c.engine->state().alpha[c.cellOf[i]];
    }
    return found;
}

} // namespace

bool flowPasses(int seed, bool onPolyhedra, std::vector<double>& worst)
{
    Foam::UPstream::parRun() = false;
    const outcome serial = run(seed, onPolyhedra);
    Foam::UPstream::parRun() = true;
    const outcome parallel = run(seed, onPolyhedra);
    double difference = 0;
    for (const auto& [cell, alpha] : parallel.alpha)
        difference = std::max(difference, std::abs(alpha - serial.alpha.at(cell)));

    std::vector<double> found = {std::max(serial.bounds, parallel.bounds),
                                 std::max(serial.drift, parallel.drift), difference,
                                 std::max(serial.speed, parallel.speed)};
    ranks::combine(found, 0);
    for (std::size_t i = 0; i < found.size(); ++i)
        worst[i] = std::max(worst[i], found[i]);

    const bool passed = found[0] <= 1e-12 && found[1] <= 1e-13 &&
                        found[2] <= (onPolyhedra ? 5e-4 : 1e-5) && found[3] < 100;
    if (!passed && ranks::self() == 0)
        std::cout << (onPolyhedra ? "polyhedral flow " : "flow ") << seed << ": bounds " << found[0]
                  << ", drift " << found[1] << ", from serial " << found[2] << ", largest speed "
                  << found[3] << std::endl;
    return passed;
}
