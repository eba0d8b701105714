// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/lattice/pressure/multigridCycle.H"

#include "flow/lattice/pressure/pressureKernels.H"

namespace twoVelocity
{

namespace
{

//- The weights of successive Jacobi sweeps: one over the roots of the Chebyshev polynomial for the
//  eigenvalues from 0.3 to 2. Unlike Gauss-Seidel, this does not depend on the order of the cells.
constexpr float sweepWeights[] = {0.530F, 0.870F, 2.416F};
constexpr int nSweeps = int(std::size(sweepWeights));

//- A wall is long if its faces in one plane number this share of the lattice's section. One that
//  slants has few in each plane.
constexpr double longWall = 0.25;

//- Many such planes, as among piles, would leave the coarse cells long and thin with the fluid open
//  between them. Then only planes that are nearly shut count.
constexpr int manyWalls = 16;
constexpr double nearlyShut = 0.75;

//- Collective.
std::vector<bool> findWalls(const latticeGrid& grid, int axis)
{
    const int n = grid.nAlong(axis);
    std::vector<double> shut(n, 0);
    for (const boundaryFace& b : grid.boundary)
        if (grid.layer[b.cell] == 0 && grid.axisOf(b.face) == axis)
            shut[(grid.index(b.cell)[axis] + int(b.outward > 0)) % n] += 1;
    ranks::combine(shut, shut.size());
    const double section = double(grid.nAlong((axis + 1) % 3)) * grid.nAlong((axis + 2) % 3);
    const auto atLeast = [&](double share)
    {
        std::vector<bool> walled(n);
        for (int i = 0; i < n; ++i)
            walled[i] = shut[i] >= share * section;
        return walled;
    };
    const std::vector<bool> found = atLeast(longWall);
    return std::count(found.begin(), found.end(), true) > manyWalls ? atLeast(nearlyShut) : found;
}

} // namespace

multigridCycle::multigridCycle(const latticeGrid& grid)
{
    std::array<gridLevel::axisCells, 3> axes;
    for (int axis = 0; axis < 3; ++axis)
        axes[axis] = {{grid.widths(axis), grid.widths(axis) + grid.nAlong(axis)},
                      grid.isPeriodic(axis),
                      findWalls(grid, axis)};
    auto level = std::make_unique<gridLevel>(grid.dims, axes, grid.ownedRuns(), cellRuns());
    while (level)
    {
        levels_.push_back(std::move(level));
        level = levels_.back()->makeCoarser();
    }
}

void multigridCycle::completeMatrices()
{
    for (std::size_t i = 0; i < levels_.size(); ++i)
    {
        levels_[i]->completeMatrix();
        if (i + 1 < levels_.size())
            levels_[i]->restrictMatrix(*levels_[i + 1]);
    }
}

//- From a level's b to its x. The sweeps after the correction mirror those before it, so the cycle
//  is symmetric, as conjugate gradients need.
void multigridCycle::vCycle(std::size_t index)
{
    const pressureKernels& kernels = pressureKernels::get(finest().dims);
    gridLevel& level = *levels_[index];
    if (index + 1 == levels_.size())
    {
        kernels.smoothFromZero(level, 1);
        return;
    }
    const auto smooth = [&](int sweep)
    {
        level.ghosts.sync(level.x);
        kernels.smooth(level, sweepWeights[sweep]);
        level.x.swap(level.y);
    };
    kernels.smoothFromZero(level, sweepWeights[0]);
    for (int sweep = 1; sweep < nSweeps; ++sweep)
        smooth(sweep);

    // The gaps must hold no residual, and the last cycle may have left a correction in them.
    gridLevel& coarse = *levels_[index + 1];
    level.ghosts.sync(level.x);
    std::fill(level.y.begin(), level.y.end(), 0.0F);
    kernels.findResidual(level);
    level.ghosts.sync(level.y);
    level.restrictResidual(coarse);
    vCycle(index + 1);
    coarse.ghosts.sync(coarse.x);
    level.addCorrection(coarse);

    for (int sweep = nSweeps - 1; sweep >= 0; --sweep)
        smooth(sweep);
}

} // namespace twoVelocity
