// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/lattice/viscosity/viscousStep.H"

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

} // namespace

viscousStep::viscousStep(const faceMixture& mixture, const fluidProperties& fluids,
                         int maxIterations)
    : mixture_(mixture), grid_(mixture.grid), stress_(mixture, fluids),
      maxIterations_(maxIterations), perArea_(grid_.nFaces(), 0), stiffness_(grid_.nFaces(), 0),
      residual_(grid_.nFaces(), 0)
{
    for (int f = 0; f < grid_.nFaces(); ++f)
        if (ownsFace(grid_, f) && mixture.isFree(f))
            perArea_[f] = 1 / mixture.area(f, grid_.axisOf(f));
}

//- Solves (M/deltaT + M D + K) (v - u) = M (g - D u) + source - K u, and turns u into v. The
// diagonal is the
//  preconditioner. Leaves the residual.
solveReport viscousStep::solve(std::vector<double>& u, const std::vector<double>& g,
                               const std::vector<double>& drag, double duration)
{
    const std::size_t n = u.size();
    residual_.assign(n, 0);
    std::vector<double> image(n, 0);
    std::vector<double> direction = u;
    grid_.faceHalo.sync(direction);
    stress_.findForce(direction, residual_);
    stress_.addSource(direction, residual_);

    // M/deltaT, and one over the diagonal of the whole matrix.
    std::vector<double> inertia(n, 0);
    std::vector<double> preconditioner(n, 0);
    stress_.addDamping(inertia);
    double speed = 0;
    for (std::size_t f = 0; f < n; ++f)
    {
        const bool solved = perArea_[f] > 0;
        const double D = drag.empty() ? 0 : drag[f];
        residual_[f] += solved ? (g[f] - D * u[f]) / perMass(f) : 0;
        inertia[f] = solved ? inertia[f] + (1 + duration * D) / (duration * perMass(f)) : 0;
        preconditioner[f] = solved ? 1 / (inertia[f] + stiffness_[f]) : 0;
        speed =
            std::max({speed, std::abs(direction[f]), std::abs(preconditioner[f] * residual_[f])});
    }
    const double target = std::max(accuracy * ranks::maximum(speed), 1e-100);

    double length = 0;
    double lastOverlap = 0;
    for (int iterations = 0;; ++iterations)
    {
        double overlap = 0;
        double largest = 0;
        for (std::size_t f = 0; f < n; ++f)
        {
            const double r = perArea_[f] > 0 ? residual_[f] - length * image[f] : 0;
            u[f] += length * direction[f];
            residual_[f] = r;
            overlap += r * r * preconditioner[f];
            largest = std::max(largest, std::abs(r) * perMass(f) /
                                            (drag.empty() ? 1 : 1 + duration * drag[f]));
        }
        ranks::combine({&overlap}, {&largest});
        if (const bool done = duration * largest <= target; done || iterations == maxIterations_)
            return {iterations, !done};

        const double beta = iterations == 0 ? 0 : overlap / lastOverlap;
        lastOverlap = overlap;
        for (std::size_t f = 0; f < n; ++f)
            direction[f] = preconditioner[f] * residual_[f] + beta * direction[f];
        grid_.faceHalo.sync(direction);
        stress_.findForce(direction, image);
        double curvature = 0;
        for (std::size_t f = 0; f < n; ++f)
        {
            image[f] = perArea_[f] > 0 ? inertia[f] * direction[f] - image[f] : 0;
            curvature += image[f] * direction[f];
        }
        length = overlap / ranks::sum(curvature);
    }
}

solveReport viscousStep::apply(std::vector<double>& u, const std::vector<double>& g,
                               const std::vector<double>& drag, double duration)
{
    stress_.update();
    std::fill(stiffness_.begin(), stiffness_.end(), 0.0);
    stress_.findDiagonal(stiffness_);
    bool stiff = false;
    for (std::size_t f = 0; f < u.size(); ++f)
        stiff |= duration * stiffness_[f] * perMass(f) > explicitLimit;

    solveReport report;
    if (ranks::any(stiff))
    {
        report = solve(u, g, drag, duration);
        for (std::size_t f = 0; f < u.size(); ++f)
            u[f] -= duration * (drag.empty() ? g[f] : g[f] - drag[f] * u[f]);
    }
    else
    {
        std::fill(residual_.begin(), residual_.end(), 0.0);
        stress_.findForce(u, residual_);
        stress_.addSource(u, residual_);
    }

    // After a solve this is small, and makes the step keep momentum whatever the accuracy.
    for (std::size_t f = 0; f < u.size(); ++f)
        u[f] += duration * perMass(f) * residual_[f];
    grid_.faceHalo.sync(u);
    return report;
}

} // namespace twoVelocity
