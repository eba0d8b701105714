// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Runs seeded random cases on all ranks and again on one, with floating-point traps on, and checks
// bounds, conservation and that the two agree. Each seed is a case of transport, and a flow.
// Usage: mpirun -np <2 or more> stressTest <first seed> <number of cases>

#include "flowStress.H"

#include "../unit/randomCase.H"

#include "UPstream.H"

#include <cfenv>
#include <iostream>
#include <map>

using namespace twoVelocity;

namespace
{

constexpr int nSteps = 6;

double fieldIn(const randomCase& c, int cell, int phase)
{
    return c.hasCellField ? c.engine->cellCentredFields()->components[phase][0].value[cell] : 0;
}

//- The liquid's volume and its content of the cell field, then the conserved momentum by axis.
std::vector<double> conserved(const randomCase& c)
{
    const int liquid = c.settings.liquid();
    std::vector<double> sums = {c.engine->totals().volume[liquid], 0};
    for (const int cell : c.grid->owned)
        sums[1] += c.engine->state().fraction(cell, liquid) * c.grid->volume[cell] *
                   fieldIn(c, cell, liquid);
    const double gas = c.settings.model == formulation::oneVelocity
                           ? c.settings.rho[1 - liquid] / c.settings.rho[liquid]
                           : 0;
    for (int axis = 0; axis < c.dims && c.settings.staggered; ++axis)
        sums.push_back(c.engine->integrate(liquid, axis)[0] +
                       gas * c.engine->integrate(1 - liquid, axis)[0]);
    ranks::combine(sums, sums.size());
    return sums;
}

std::vector<double> valuesOf(const randomCase& c, std::size_t i)
{
    const int cell = c.cellOf[i];
    std::vector<double> values = {c.engine->state().alpha[cell]};
    for (const int phase : {0, 1})
    {
        values.push_back(c.engine->state().holds(cell, phase) ? fieldIn(c, cell, phase) : 0);
        for (int side = 0; side < 2 * c.dims && c.settings.staggered; ++side)
            values.push_back(
                c.engine->momentum()->field[phase].value[c.sideOf[i * 2 * c.dims + side].face()]);
    }
    return values;
}

//- How far alpha left its bounds, and how far a sum drifted over the mesh's volume.
std::array<double, 2> run(randomCase& c)
{
    c.build();
    const std::vector<double> before = conserved(c);
    std::array<double, 2> errors{};
    for (int step = 0; step < nSteps; ++step)
    {
        c.engine->advance(step < 4 ? c.duration() : -c.duration());
        const alphaTotals totals = c.engine->totals();
        errors[0] = std::max({errors[0], -totals.lowest, totals.highest - 1});
    }
    const std::vector<double> after = conserved(c);
    std::vector<double> volume = {c.engine->totals().volume[0] + c.engine->totals().volume[1]};
    ranks::combine(volume, 1);
    for (std::size_t i = 0; i < after.size(); ++i)
        errors[1] = std::max(errors[1], std::abs(after[i] - before[i]) / volume[0]);
    return errors;
}

bool passes(int seed, bool hasCellField, std::vector<double>& worst)
{
    randomCase serial(seed);
    serial.hasCellField = hasCellField;
    Foam::UPstream::parRun() = false;
    const std::array<double, 2> errors = run(serial);
    Foam::UPstream::parRun() = true;
    std::map<latticeIndex, std::size_t> place;
    for (std::size_t i = 0; i < serial.cells.size(); ++i)
        place[serial.cells[i]] = i;

    randomCase parallel(seed);
    parallel.hasCellField = hasCellField;
    run(parallel);
    double difference = 0;
    double largest = 0;
    for (std::size_t i = 0; i < parallel.cells.size(); ++i)
    {
        const std::vector<double> a = valuesOf(parallel, i);
        const std::vector<double> b = valuesOf(serial, place.at(parallel.cells[i]));
        for (std::size_t k = 0; k < a.size(); ++k)
        {
            difference = std::max(difference, std::abs(a[k] - b[k]));
            largest = std::max(largest, a[k] == absent ? 0 : std::abs(a[k]));
        }
    }
    std::vector<double> found = {errors[0], errors[1], difference, largest};
    ranks::combine(found, 0);
    for (std::size_t i = 0; i < found.size(); ++i)
        worst[i] = std::max(worst[i], found[i]);

    // The fields start as noise in [0, 1], so a value far beyond that is an instability.
    const double limit = serial.polyhedral ? 1e-10 : 1e-12;
    const bool passed =
        found[0] <= limit && found[1] <= limit && found[2] <= 1e-10 && found[3] < 100;
    if (!passed && ranks::self() == 0)
        std::cout << "seed " << seed << ": bounds " << found[0] << ", drift " << found[1]
                  << ", from serial " << found[2] << ", largest value " << found[3] << std::endl;
    return passed;
}

} // namespace

int main(int argc, char* argv[])
{
    if (argc != 3)
    {
        std::cout << "Usage: mpirun -np <2 or more> stressTest <first seed> <number of cases>\n";
        return 1;
    }
    const int first = std::stoi(argv[1]);
    const int count = std::stoi(argv[2]);
    Foam::UPstream::init(argc, argv, false);
    feenableexcept(FE_DIVBYZERO | FE_INVALID | FE_OVERFLOW);
    std::vector<double> worst(4, 0);
    std::vector<double> worstFlow(4, 0);
    int failed = 0;
    for (int seed = first; seed < first + count; ++seed)
    {
        // Polyhedra are cut in another way for alpha alone.
        const bool transported = passes(seed, true, worst) &&
                                 (!randomCase(seed).polyhedral || passes(seed, false, worst));
        const bool flowed = flowPasses(seed, false, worstFlow) &&
                            (seed % 4 != 0 || flowPasses(seed, true, worstFlow));
        failed += !(flowed && transported);
    }
    if (ranks::self() == 0)
        std::cout << "Worst: bounds " << worst[0] << ", drift " << worst[1] << ", from serial "
                  << worst[2] << ", largest value " << worst[3] << '\n'
                  << "Worst flow: bounds " << worstFlow[0] << ", drift " << worstFlow[1]
                  << ", from serial " << worstFlow[2] << ", largest speed " << worstFlow[3] << '\n'
                  << count - failed << " passed, " << failed << " failed" << std::endl;
    Foam::UPstream::exit(failed > 0);
}
