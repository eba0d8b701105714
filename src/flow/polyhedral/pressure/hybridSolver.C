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
    : grid_(metrics.grid), coupled_(coupled), multigrid_(grid_), coupling_(grid_.nFaces()),
      perVolume_(grid_.nCells()), source_(grid_.nCells()), estimate_(grid_.nCells()),
      direction_(hybridField::zero(grid_)), image_(direction_)
{
}

void hybridSolver::clear()
{
    eliminated_.clear();
    links_.clear();
    halves_.clear();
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
        kept_.push_back({face.face,
                         {face.cell[0], face.cell[1]},
                         float(face.share[1]),
                         float(face.perSum),
                         float(scale),
                         float(ownsFace(grid_, face.face))});
        for (const int side : {0, 1})
            if (!isCoupled[side] && k[side] > 0)
                halves_.push_back({face.cell[side], face.face, k[side]});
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

void hybridSolver::interpolate(const std::vector<double>& inCells,
                               std::vector<double>& onFaces) const
{
    const auto add = [&](int face, const int(&cell)[2], double second)
    { onFaces[face] += inCells[cell[0]] + second * (inCells[cell[1]] - inCells[cell[0]]); };
    for (const hybridFace& f : eliminated_)
        add(f.face, f.cell, f.share[1]);
    for (const keptFace& f : kept_)
        if (f.perSum > 0)
            add(f.face, f.cell, f.second);
}

//- Goes along the direction, and hands the kept faces' residuals to their cells. That gives the
//  divergence of the mean flux, whose largest is returned. `ofFaces` is the faces' own part of the
//  residual's product with its estimate.
template<bool onlyFaces>
double hybridSolver::advance(double length, hybridField& residual, hybridField& change,
                             double& ofFaces)
{
    const int nCells = onlyFaces ? 0 : grid_.nCells();
    double* source = source_.data();
    for (int c = 0; c < nCells; ++c)
    {
        change.cells[c] += length * direction_.cells[c];
        source[c] = residual.cells[c] -= length * image_.cells[c];
    }
    double largest = 0;
    double sum = 0;
    double* changed = change.faces.data();
    double* remaining = residual.faces.data();
    const double* direction = direction_.faces.data();
    const double* image = image_.faces.data();
    for (const keptFace& f : kept_)
    {
        changed[f.face] += length * direction[f.face];
        const double left = remaining[f.face] -= length * image[f.face];
        if (!onlyFaces)
        {
            const double second = f.second * left;
            source[f.cell[0]] += f.perSum > 0 ? left - second : 0;
            source[f.cell[1]] += second;
        }
        sum += (f.owned * f.perSum) * left * left;
        largest = std::max(largest, f.scale * std::abs(left));
    }
    for (int c = 0; c < nCells; ++c)
        largest = std::max(largest, perVolume_[c] * std::abs(source[c]));
    double all[2] = {sum, largest};
    ranks::combine({&all[0]}, {&all[1]});
    ofFaces = all[0];
    return all[1];
}

//- Returns the cells' part of that product.
double hybridSolver::precondition()
{
    const double sum = multigrid_.apply(source_, estimate_);
    grid_.cellHalo.sync(estimate_);
    return ranks::sum(sum);
}

//- Also clears the faces' image.
template<bool onlyFaces>
void hybridSolver::turn(double kept, const hybridField& residual)
{
    const double* estimate = estimate_.data();
    const int nCells = onlyFaces ? 0 : grid_.nCells();
    for (int c = 0; c < nCells; ++c)
        direction_.cells[c] = kept * direction_.cells[c] + estimate[c];
    double* direction = direction_.faces.data();
    double* image = image_.faces.data();
    const double* remaining = residual.faces.data();
    for (const keptFace& f : kept_)
    {
        double value = kept * direction[f.face] + f.perSum * remaining[f.face];
        if (!onlyFaces && f.perSum > 0)
            value += estimate[f.cell[0]] + f.second * (estimate[f.cell[1]] - estimate[f.cell[0]]);
        direction[f.face] = value;
        image[f.face] = 0;
    }
    grid_.faceHalo.sync(direction_.faces);
}

//- A power of two, so that it changes no digit.
double hybridSolver::findScale() const
{
    double largest = 1e-100;
    for (const std::vector<double>* values : {&direction_.cells, &direction_.faces})
        for (const double value : *values)
            largest = std::max(largest, std::abs(value));
    return std::ldexp(1.0, -std::ilogb(ranks::maximum(largest)));
}

//- Sets the image of the direction, and returns their product.
double hybridSolver::multiply(const bodyWalls* bodies, double scale, bool onlyFaces)
{
    const double* inCells = direction_.cells.data();
    const double* onFaces = direction_.faces.data();
    double* ofCells = image_.cells.data();
    double* ofFaces = image_.faces.data();
    std::fill(image_.cells.begin(), image_.cells.end(), 0.0);
    if (!onlyFaces)
        for (const auto& [cell, k] : links_)
        {
            const double through = k * (inCells[cell[0]] - inCells[cell[1]]);
            ofCells[cell[0]] += through;
            ofCells[cell[1]] -= through;
        }
    for (const auto& [cell, face, k] : halves_)
    {
        const double through = k * (inCells[cell] - onFaces[face]);
        ofCells[cell] += through;
        ofFaces[face] -= through;
    }
    coupled_.addImage(direction_.cells, direction_.faces, scale, image_.cells, image_.faces);
    if (bodies)
        bodies->addOutflow(bodies->rateFor(direction_.faces), image_.faces);

    double sum = 0;
    if (!onlyFaces)
        for (const int c : grid_.owned)
            sum += inCells[c] * ofCells[c];
    for (const keptFace& f : kept_)
        sum += f.owned * onFaces[f.face] * ofFaces[f.face];
    return ranks::sum(sum);
}

hybridSolver::outcome hybridSolver::solve(hybridField& residual, hybridGoal enough,
                                          const bodyWalls* bodies, hybridField& change)
{
    const bool onlyFaces = enough.onlyFaces;
    for (std::vector<double>* values : {&change.cells, &change.faces, &direction_.cells,
                                        &direction_.faces, &image_.faces, &estimate_, &source_})
        std::fill(values->begin(), values->end(), 0.0);
    if (!onlyFaces)
        for (const hybridFace& f : eliminated_)
            for (const int side : {0, 1})
                residual.cells[f.cell[side]] += f.share[side] * residual.faces[f.face];

    double overlap = 0;
    const auto step = [&](double length)
    {
        return onlyFaces ? advance<true>(length, residual, change, overlap)
                         : advance<false>(length, residual, change, overlap);
    };
    const double first = step(0);
    const double target = std::max({enough.target, enough.reduction * first, 1e-100});
    double divergence = first;
    double scale = 1;
    int iterations = 0;
    for (double lastOverlap = 0; divergence > target && iterations < enough.maxIterations;
         ++iterations)
    {
        overlap += onlyFaces ? 0 : precondition();
        const double kept = iterations == 0 ? 0 : overlap / lastOverlap;
        onlyFaces ? turn<true>(kept, residual) : turn<false>(kept, residual);
        scale = iterations == 0 ? findScale() : scale;
        const double curvature = multiply(bodies, scale, onlyFaces);

        // Only round-off that no pressure can remove is left.
        if (!(overlap > 0 && curvature > 0))
            break;
        lastOverlap = overlap;
        divergence = step(overlap / curvature);
    }

    for (const hybridFace& f : eliminated_)
        change.faces[f.face] = f.perSum * residual.faces[f.face] +
                               f.share[0] * change.cells[f.cell[0]] +
                               f.share[1] * change.cells[f.cell[1]];
    grid_.faceHalo.sync(change.faces);
    return {{iterations, divergence > target && iterations == enough.maxIterations}, first};
}

} // namespace twoVelocity
