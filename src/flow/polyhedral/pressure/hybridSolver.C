// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/polyhedral/pressure/hybridSolver.H"

namespace twoVelocity
{

namespace
{

//- What the two sides of a face differ by counts as this much of a divergence.
constexpr double ofMismatch = 0.1;

} // namespace

hybridSolver::hybridSolver(const cellMetrics& metrics, const coupledCells& coupled)
    : grid_(metrics.grid), coupled_(coupled), multigrid_(metrics), coupling_(grid_.nFaces()),
      perVolume_(grid_.nCells()), source_(grid_.nCells()), estimate_(grid_.nCells()),
      direction_(hybridField::zero(grid_)), image_(direction_)
{
    for (const int c : metrics.near)
        d_.resize(std::max<std::size_t>(d_.size(), grid_.sides[c].size()));
}

void hybridSolver::clear()
{
    eliminated_.clear();
    links_.clear();
    kept_.clear();
    anchor_.assign(grid_.nCells(), 0);
    for (const int c : grid_.owned)
        perVolume_[c] = 1 / grid_.volume[c];
}

void hybridSolver::addFace(const hybridFace& face, const double (&k)[2], const bool (&isCoupled)[2],
                           bool isKept)
{
    const bool isInner = face.cell[0] != face.cell[1];
    coupling_[face.face] = k[0] * k[1] * face.perSum;
    if (face.perSum == 0)
        anchor_[face.cell[0]] += k[0];
    if (isKept || isCoupled[0] || isCoupled[1] || face.perSum == 0)
    {
        const double scale = ofMismatch * std::max(face.share[0] * perVolume_[face.cell[0]],
                                                   face.share[1] * perVolume_[face.cell[1]]);
        kept_.push_back({face,
                         {isCoupled[0] ? 0 : k[0], isCoupled[1] ? 0 : k[1]},
                         float(scale),
                         float(ownsFace(grid_, face.face))});
        return;
    }
    eliminated_.push_back(face);
    if (isInner)
        links_.push_back({{face.cell[0], face.cell[1]}, coupling_[face.face]});
}

void hybridSolver::complete()
{
    multigrid_.setMatrix(anchor_, coupling_);
}

//- Goes along the direction, and hands the kept faces' residuals to their cells. That gives the
//  divergence of the mean flux, whose largest is returned. `ofFaces` is the faces' own part of the
//  residual's product with its estimate.
double hybridSolver::advance(double length, hybridField& residual, hybridField& change,
                             bool onlyFaces, double& ofFaces)
{
    for (int c = 0; c < grid_.nCells() && !onlyFaces; ++c)
    {
        change.cells[c] += length * direction_.cells[c];
        source_[c] = residual.cells[c] -= length * image_.cells[c];
    }
    double largest = 0;
    double sum = 0;
    for (const keptFace& f : kept_)
    {
        change.faces[f.face] += length * direction_.faces[f.face];
        const double left = residual.faces[f.face] -= length * image_.faces[f.face];
        source_[f.cell[0]] += f.share[0] * left;
        source_[f.cell[1]] += f.share[1] * left;
        sum += f.owned * f.perSum * left * left;
        largest = std::max(largest, f.scale * std::abs(left));
    }
    for (int c = 0; c < grid_.nCells() && !onlyFaces; ++c)
        largest = std::max(largest, perVolume_[c] * std::abs(source_[c]));
    ranks::combine({&sum}, {&largest});
    ofFaces = sum;
    return largest;
}

//- Returns the cells' part of that product.
double hybridSolver::precondition()
{
    estimate_ = source_;
    multigrid_.apply(estimate_);
    grid_.cellHalo.sync(estimate_);
    double sum = 0;
    for (const int c : grid_.owned)
        sum += source_[c] * estimate_[c];
    return ranks::sum(sum);
}

void hybridSolver::turn(double kept, const hybridField& residual, bool onlyFaces)
{
    for (int c = 0; c < grid_.nCells() && !onlyFaces; ++c)
        direction_.cells[c] = kept * direction_.cells[c] + estimate_[c];
    for (const keptFace& f : kept_)
        direction_.faces[f.face] =
            kept * direction_.faces[f.face] + f.perSum * residual.faces[f.face] +
            f.share[0] * estimate_[f.cell[0]] + f.share[1] * estimate_[f.cell[1]];
    grid_.faceHalo.sync(direction_.faces);
}

//- Sets the image of the direction, and returns their product.
double hybridSolver::multiply(const bodyWalls* bodies, bool onlyFaces)
{
    const std::vector<double>& inCells = direction_.cells;
    const std::vector<double>& onFaces = direction_.faces;
    std::fill(image_.cells.begin(), image_.cells.end(), 0.0);
    for (std::size_t i = 0; i < links_.size() && !onlyFaces; ++i)
    {
        const auto& [cell, k] = links_[i];
        const double through = k * (inCells[cell[0]] - inCells[cell[1]]);
        image_.cells[cell[0]] += through;
        image_.cells[cell[1]] -= through;
    }
    for (const keptFace& f : kept_)
    {
        const double first = f.k[0] * (inCells[f.cell[0]] - onFaces[f.face]);
        const double second = f.k[1] * (inCells[f.cell[1]] - onFaces[f.face]);
        image_.cells[f.cell[0]] += first;
        image_.cells[f.cell[1]] += second;
        image_.faces[f.face] = -(first + second);
    }
    double* d = d_.data();
    for (int place = 0; place < int(coupled_.cells.size()); ++place)
    {
        const int c = coupled_.cells[place].index;
        const listView<coupledCells::side> sides = coupled_.sides[place];
        for (int i = 0; i < sides.size(); ++i)
            d[i] = onFaces[sides[i].face] - inCells[c];
        coupled_.respond(place, d);
        double leaving = 0;
        for (int i = 0; i < sides.size(); ++i)
        {
            leaving += d[i];
            image_.faces[sides[i].face] -= d[i];
        }
        image_.cells[c] = leaving;
    }
    if (bodies)
        bodies->addOutflow(bodies->rateFor(onFaces), image_.faces);

    double sum = 0;
    for (std::size_t i = 0; i < grid_.owned.size() && !onlyFaces; ++i)
        sum += inCells[grid_.owned[i]] * image_.cells[grid_.owned[i]];
    for (const keptFace& f : kept_)
        sum += f.owned * onFaces[f.face] * image_.faces[f.face];
    return ranks::sum(sum);
}

solveReport hybridSolver::solve(hybridField& residual, hybridGoal enough, const bodyWalls* bodies,
                                hybridField& change)
{
    const bool onlyFaces = enough.onlyFaces;
    for (std::vector<double>* values : {&change.cells, &change.faces, &direction_.cells,
                                        &direction_.faces, &image_.faces, &estimate_, &source_})
        std::fill(values->begin(), values->end(), 0.0);
    for (std::size_t i = 0; i < eliminated_.size() && !onlyFaces; ++i)
        for (const int side : {0, 1})
            residual.cells[eliminated_[i].cell[side]] +=
                eliminated_[i].share[side] * residual.faces[eliminated_[i].face];

    double overlap = 0;
    double divergence = advance(0, residual, change, onlyFaces, overlap);
    const double target = std::max({enough.target, enough.reduction * divergence, 1e-100});
    int iterations = 0;
    for (double lastOverlap = 0; divergence > target && iterations < enough.maxIterations;
         ++iterations)
    {
        overlap += onlyFaces ? 0 : precondition();
        turn(iterations == 0 ? 0 : overlap / lastOverlap, residual, onlyFaces);
        const double curvature = multiply(bodies, onlyFaces);

        // Only round-off that no pressure can remove is left.
        if (!(overlap > 0 && curvature > 0))
            break;
        lastOverlap = overlap;
        divergence = advance(overlap / curvature, residual, change, onlyFaces, overlap);
    }

    for (const hybridFace& f : eliminated_)
        change.faces[f.face] = f.perSum * residual.faces[f.face] +
                               f.share[0] * change.cells[f.cell[0]] +
                               f.share[1] * change.cells[f.cell[1]];
    grid_.faceHalo.sync(change.faces);
    return {iterations, divergence > target && iterations == enough.maxIterations};
}

} // namespace twoVelocity
