// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The kernels one at a time. A benchmark's argument is the instruction set: 0 is the plain path.

#include "geometry/boxCut.H"
#include "simd/instructionSets.H"
#include "transport/transport.H"

#include <benchmark/benchmark.h>
#include <random>

using namespace twoVelocity;

namespace
{

std::vector<vec3> randomNormals()
{
    std::mt19937_64 random(1);
    std::normal_distribution<double> draw;
    std::vector<vec3> normals(1024);
    for (vec3& n : normals)
        n = unit(vec3{{draw(random), draw(random), draw(random)}});
    return normals;
}

//- A sphere, or liquid alone, in a uniform flow through a periodic box.
struct boxCase : poissonSolver
{
    std::unique_ptr<latticeGrid> grid;
    std::unique_ptr<transport> engine;

    void solve(const std::vector<double>&, const std::vector<double>&, std::vector<double>&,
               double) override
    {
        throw failure("a uniform flux was projected");
    }

    boxCase(benchmark::State& state, int n, double radius, const transportSettings& settings)
    {
        const std::string& set = simd::available()[state.range(0)];
        simd::choose(set);
        state.SetLabel(set);
        latticeGrid::axisLayout axis{{}, true};
        for (int i = 0; i <= n; ++i)
            axis.planes.push_back(i);
        std::vector<latticeGrid::cellInput> cells;
        cells.reserve(std::size_t(n) * n * n);
        for (int c = 0; c < n * n * n; ++c)
            cells.push_back({{c % n, c / n % n, c / n / n}, {}});
        grid = std::make_unique<latticeGrid>(3, 1, std::array{axis, axis, axis}, cells);
        engine = std::make_unique<transport>(*grid, settings, *this);
        for (const int c : grid->owned)
        {
            const vec3 out = grid->corner(c) + (0.51 - 0.5 * n) * vec3{{1, 1, 1}};
            const vec3 normal = unit(out);
            engine->state().alpha[c] =
                boxCut(normal, vec3{{1, 1, 1}})
                    .fraction(radius - length(out) + dot(normal, grid->centre(c)));
        }
        engine->alphaChanged();
        engine->flux().set(std::vector<double>(grid->nFaces(), 1));
    }
};

void clipRegion(benchmark::State& state)
{
    const vec3 face[4] = {{{0, 0, 0}}, {{0, 1, 0}}, {{0, 1, 1}}, {{0, 0, 1}}};
    const int rank[4] = {0, 1, 2, 1};
    const std::vector<vec3> normals = randomNormals();
    vec3 traced[4];
    for (int i = 0; i < 4; ++i)
        traced[i] = face[i] + vec3{{-0.3, -0.2, -0.1}} + 0.02 * normals[i];
    donatingRegion<3> region;
    region.build(4, face, traced, rank);
    std::vector<halfSpace<3>> planes = {{{{0, -1, 0}}, 0}, {{{0, 0, -1}}, 0}, {}};
    for (std::size_t i = 0; state.KeepRunning(); ++i)
    {
        planes[2] = {normals[i % 1024], dot(normals[i % 1024], vec3{{-0.1, 0.4, 0.4}})};
        benchmark::DoNotOptimize(region.volumeWithin(planes));
    }
}

void planeShift(benchmark::State& state)
{
    const std::vector<vec3> normals = randomNormals();
    for (std::size_t i = 0; state.KeepRunning(); ++i)
        benchmark::DoNotOptimize(
            boxCut(normals[i % 1024], vec3{{1, 1, 1}}).shift(double(i % 997) / 997));
}

void reconstruct(benchmark::State& state, const char* method)
{
    transportSettings settings;
    settings.staggered = false;
    const boxCase box(state, 32, 10, settings);
    box.engine->reconstructed();
    const std::vector<int>& cells = box.engine->band().mixed();
    const auto planes = reconstruction::New(*box.grid, method);
    while (state.KeepRunning())
        planes->reconstruct(cells, box.engine->state());
    state.SetItemsProcessed(state.iterations() * std::int64_t(cells.size()));
}

//- Per cell and component the two passes read 16 numbers and write 4. The absent gas reads 2 more.
void momentumStencil(benchmark::State& state)
{
    const boxCase box(state, 128, 1000, {});
    std::vector<double>& value = box.engine->momentum()->field[0].value;
    for (std::size_t f = 0; f < value.size(); ++f)
        value[f] = std::sin(0.01 * double(f));
    box.engine->momentumChanged();
    box.engine->advance(0.1);
    while (state.KeepRunning())
        box.engine->advance(0.1);
    const std::int64_t cells = state.iterations() * std::int64_t(box.grid->owned.size());
    state.SetItemsProcessed(cells);
    state.SetBytesProcessed(cells * 3 * 22 * 8);
}

//- The yardstick for the momentum stencil: a triad over arrays far larger than the caches.
void memoryBandwidth(benchmark::State& state)
{
    constexpr std::int64_t size = 1 << 24;
    std::vector<double> a(size, 1);
    const std::vector<double> b(size, 2);
    const std::vector<double> c(size, 3);
    while (state.KeepRunning())
    {
        for (std::int64_t i = 0; i < size; ++i)
            a[i] += b[i] * c[i];
        benchmark::DoNotOptimize(a.data());
        benchmark::ClobberMemory();
    }
    state.SetBytesProcessed(state.iterations() * size * 4 * 8);
}

const int widest = int(simd::available().size()) - 1;

} // namespace

BENCHMARK(clipRegion);
BENCHMARK(planeShift);
BENCHMARK_CAPTURE(reconstruct, heightFunction, "heightFunction")->Arg(widest);
BENCHMARK_CAPTURE(reconstruct, ELVIRA, "ELVIRA")->DenseRange(0, widest);
BENCHMARK(momentumStencil)->DenseRange(0, widest)->Unit(benchmark::kMillisecond);
BENCHMARK(memoryBandwidth)->Unit(benchmark::kMillisecond);
BENCHMARK_MAIN();
