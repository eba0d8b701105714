// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/viscousStep.H"

#include "momentum/staggeredField.H"

namespace twoVelocity
{

namespace
{

//- The explicit step is taken while deltaT K/M is below this on the diagonal. That is 0.05 in
//  nu deltaT/h^2 in 3D, and well inside its stability.
constexpr double explicitLimit = 0.4;

//- The solve ends when it would change no velocity by more than this fraction of the largest.
constexpr double accuracy = 1e-6;
constexpr int maxIterations = 5000;

} // namespace

viscousStep::viscousStep(const faceMixture& mixture, const fluidProperties& fluids)
    : mixture_(mixture), grid_(mixture.grid), stress_(mixture, fluids), perArea_(grid_.nFaces(), 0),
      residual_(grid_.nFaces(), 0)
{
    for (int f = 0; f < grid_.nFaces(); ++f)
        if (ownsFace(grid_, f) && mixture.mobility[f] > 0)
            perArea_[f] = 1 / mixture.area(f, grid_.axisOf(f));
}

//- Solves (M/deltaT + K) (v - u) = M g + source - K u, and turns u into v. The diagonal is the
//  preconditioner. Leaves the residual.
int viscousStep::solve(std::vector<double>& u, const std::vector<double>& g, double duration)
{
    const std::size_t n = u.size();
    diagonal_.swap(residual_);
    residual_.assign(n, 0);
    image_.assign(n, 0);
    direction_ = u;
    grid_.faceHalo.sync(direction_);
    stress_.findForce(direction_, residual_);
    stress_.addSource(direction_, residual_);

    // From here on, diagonal_ holds the inverse, and inertia is M/deltaT.
    std::vector<double> inertia(n, 0);
    stress_.addDamping(inertia);
    double speed = 0;
    for (std::size_t f = 0; f < n; ++f)
    {
        const bool solved = perArea_[f] > 0;
        residual_[f] += solved ? g[f] / perMass(f) : 0;
        inertia[f] = solved ? inertia[f] + 1 / (duration * perMass(f)) : 0;
        diagonal_[f] = solved ? 1 / (inertia[f] + diagonal_[f]) : 0;
        speed = std::max({speed, std::abs(direction_[f]), std::abs(diagonal_[f] * residual_[f])});
    }
    const double target = std::max(accuracy * ranks::maximum(speed), 1e-100);

    double length = 0;
    double lastOverlap = 0;
    for (int iterations = 0;; ++iterations)
    {
        std::vector<double> found = {0, 0};
        double overlap = 0;
        double largest = 0;
        for (std::size_t f = 0; f < n; ++f)
        {
            const double r = perArea_[f] > 0 ? residual_[f] - length * image_[f] : 0;
            u[f] += length * direction_[f];
            residual_[f] = r;
            overlap += r * r * diagonal_[f];
            largest = std::max(largest, std::abs(r) * perMass(f));
        }
        found = {overlap, largest};
        ranks::combine(found, 1);
        if (duration * found[1] <= target || iterations == maxIterations)
            return iterations;

        const double beta = iterations == 0 ? 0 : found[0] / lastOverlap;
        lastOverlap = found[0];
        for (std::size_t f = 0; f < n; ++f)
            direction_[f] = diagonal_[f] * residual_[f] + beta * direction_[f];
        grid_.faceHalo.sync(direction_);
        stress_.findForce(direction_, image_);
        double curvature = 0;
        for (std::size_t f = 0; f < n; ++f)
        {
            image_[f] = perArea_[f] > 0 ? inertia[f] * direction_[f] - image_[f] : 0;
            curvature += image_[f] * direction_[f];
        }
        found = {curvature};
        ranks::combine(found, 1);
        length = lastOverlap / found[0];
    }
}

int viscousStep::apply(std::vector<double>& u, const std::vector<double>& g, double duration)
{
    stress_.update();
    std::fill(residual_.begin(), residual_.end(), 0.0);
    stress_.findDiagonal(residual_);
    bool stiff = false;
    for (std::size_t f = 0; f < u.size(); ++f)
        stiff |= duration * residual_[f] * perMass(f) > explicitLimit;

    int iterations = 0;
    if (ranks::any(stiff))
    {
        iterations = solve(u, g, duration);
        for (std::size_t f = 0; f < u.size(); ++f)
            u[f] -= duration * g[f];
    }
    else
    {
        stress_.findForce(u, residual_);
        stress_.addSource(u, residual_);
    }

    // After a solve this is small, and makes the step keep momentum whatever the accuracy.
    for (std::size_t f = 0; f < u.size(); ++f)
        u[f] += duration * perMass(f) * residual_[f];
    grid_.faceHalo.sync(u);
    return iterations;
}

} // namespace twoVelocity
