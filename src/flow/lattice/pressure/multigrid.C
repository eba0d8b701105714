// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/lattice/pressure/multigrid.H"

namespace twoVelocity
{

namespace
{

//- The geometric cycle is slow if so many iterations have not reduced the residual by this much.
//  It is given long, since aggregates depend on the ranks, and so then does a rough solve.
constexpr int trialIterations = 40;
constexpr double trialReduction = 1e-4;

} // namespace

multigrid::multigrid(const latticeGrid& grid, const latticeRows& rows)
    : grid_(grid), rows_(rows), cycle_(grid)
{
    meanVolume_ = 1;
    for (int axis = 0; axis < 3; ++axis)
    {
        const int n = grid.nAlong(axis);
        krylov_.inverseWidth[axis].assign(grid.inverseWidths(axis), grid.inverseWidths(axis) + n);
        meanVolume_ *= grid.widths(axis)[n / 2];
    }

    const int size = cycle_.finest().slots.size();
    for (int axis = 0; axis < grid.dims; ++axis)
        krylov_.coupling[axis].assign(size, 0);
    for (std::vector<double>* field : {&krylov_.anchor, &krylov_.solution, &krylov_.residual,
                                       &krylov_.direction, &krylov_.image})
        field->assign(size, 0);
}

void multigrid::setMatrix(const std::vector<double>& mobility, const std::vector<int>& open)
{
    gridLevel& finest = cycle_.finest();
    forAxes(grid_.dims,
            [&](auto axis)
            {
                for (std::size_t r = 0; r < rows_.cells.size(); ++r)
                {
                    const latticeRow& row = rows_.cells[r];
                    const double* from = &mobility[grid_.lowFace(row.start(), axis)];
                    double* to = &krylov_.coupling[axis][finest.rows[r].start()];
                    INDEPENDENT
                    for (int i = 0; i < row.length; ++i)
                        to[i] = row.area<axis>(grid_, i) * from[i];
                }
            });

    std::vector<double> anchored(3, 0);
    for (const int index : open)
        anchored[grid_.axisOf(grid_.boundary[index].face)] = 1;
    ranks::combine(anchored, 0);
    for (int axis = 0; axis < grid_.dims; ++axis)
        finest.anchors[axis].assign(anchored[axis] > 0 ? finest.anchor.size() : 0, 0);
    std::fill(krylov_.anchor.begin(), krylov_.anchor.end(), 0.0);
    std::size_t hint = 0;
    for (const int index : open)
    {
        const boundaryFace& b = grid_.boundary[index];
        const int axis = grid_.axisOf(b.face);
        const int slot = finest.slots.find(grid_.index(b.cell), hint);
        const double k = mobility[b.face] / grid_.inverseArea(b.cell, axis);
        krylov_.anchor[slot] += k;
        finest.anchors[axis][slot] += float(k);
        if (b.outward < 0)
            krylov_.coupling[axis][slot] = 0;
    }

    for (int axis = 0; axis < grid_.dims; ++axis)
    {
        finest.ghosts.sync(krylov_.coupling[axis]);
        std::copy(krylov_.coupling[axis].begin(), krylov_.coupling[axis].end(),
                  finest.coupling[axis].begin());
    }
    aggregates_ ? setAggregates() : cycle_.completeMatrices();
}

//- Calls visit(cell of the grid, slot of the finest level) for the owned cells.
template<class Visit>
void multigrid::forCells(const Visit& visit)
{
    for (std::size_t r = 0; r < rows_.cells.size(); ++r)
    {
        const int first = rows_.cells[r].start();
        const latticeRow& row = cycle_.finest().rows[r];
        for (int i = 0; i < row.length; ++i)
            visit(first + i, row.start() + i);
    }
}

void multigrid::setAggregates()
{
    std::vector<double> coupling(grid_.nFaces(), 0);
    values_.resize(grid_.nCells());
    forCells(
        [&](int cell, int slot)
        {
            values_[cell] = krylov_.anchor[slot];
            for (int axis = 0; axis < grid_.dims; ++axis)
                coupling[grid_.lowFace(cell, axis)] = krylov_.coupling[axis][slot];
        });
    grid_.faceHalo.sync(coupling);
    aggregates_->setMatrix(values_, coupling);
}

//- From the finest level's b to its x.
void multigrid::precondition()
{
    if (!aggregates_)
    {
        cycle_.apply();
        return;
    }
    gridLevel& finest = cycle_.finest();
    forCells([&](int cell, int slot) { values_[cell] = finest.b[slot]; });
    aggregates_->apply(values_, values_);
    forCells([&](int cell, int slot) { finest.x[slot] = float(values_[cell]); });
}

solveReport multigrid::solve(std::vector<double>& source, goal enough)
{
    const pressureKernels& kernels = pressureKernels::get(grid_.dims);
    gridLevel& finest = cycle_.finest();
    for (std::size_t r = 0; r < rows_.cells.size(); ++r)
    {
        const latticeRow& row = finest.rows[r];
        std::copy_n(&source[rows_.cells[r].start()], row.length, &krylov_.residual[row.start()]);
        std::fill_n(&krylov_.solution[row.start()], row.length, 0.0);
    }

    // The residual is scaled to about one for single precision. Conjugate gradients do not mind a
    // preconditioner whose scale changes.
    double residual = ranks::maximum(kernels.advance(finest, krylov_, 0, 0));
    const double target = std::max({enough.target, enough.reduction * residual, 1e-100});
    if (residual > target)
        kernels.advance(finest, krylov_, 0, 1 / (residual * meanVolume_));
    const double first = residual;
    int iterations = 0;
    for (double lastOverlap = 0; residual > target && iterations < enough.maxIterations;
         ++iterations)
    {
        if (iterations == trialIterations && !aggregates_ && residual > trialReduction * first)
        {
            aggregates_ = std::make_unique<aggregateMultigrid>(grid_);
            setAggregates();
            lastOverlap = 0;
        }
        precondition();
        const double overlap = ranks::sum(kernels.overlap(finest, krylov_));
        kernels.turn(finest, krylov_, lastOverlap == 0 ? 0 : overlap / lastOverlap);
        finest.ghosts.sync(krylov_.direction);
        const double curvature = ranks::sum(kernels.multiply(finest, krylov_));

        // Only round-off that no pressure can remove is left.
        if (!(overlap > 0 && curvature > 0))
            break;
        residual = ranks::maximum(
            kernels.advance(finest, krylov_, overlap / curvature, 1 / (residual * meanVolume_)));
        lastOverlap = overlap;
    }

    for (std::size_t r = 0; r < rows_.cells.size(); ++r)
    {
        const latticeRow& row = finest.rows[r];
        std::copy_n(&krylov_.solution[row.start()], row.length, &source[rows_.cells[r].start()]);
    }
    return {iterations, residual > target && iterations == enough.maxIterations};
}

} // namespace twoVelocity
