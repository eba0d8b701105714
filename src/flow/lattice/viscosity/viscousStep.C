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

//- Up to this the diagonal is the cheaper preconditioner, and one pass with the pressure is enough.
constexpr double stiffLimit = 15;

//- The solve ends when it would change no velocity by more than this fraction of the largest. A
//  stiff one is repeated in turns with the pressure, and goes on in the next step from where it
//  was. It may leave more at single faces than in the mean.
constexpr double accuracy = 1e-6;
constexpr double stiffAccuracy = 3e-3;
constexpr double stiffMeanAccuracy = 1e-3;

//- These two keep four partial results, so that no operation waits for the one before.
double sumOfProducts(const std::vector<double>& a, const std::vector<double>& b)
{
    double sums[4] = {};
    std::size_t i = 0;
    for (; i + 4 <= a.size(); i += 4)
        for (int k = 0; k < 4; ++k)
            sums[k] += a[i + k] * b[i + k];
    for (; i < a.size(); ++i)
        sums[0] += a[i] * b[i];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

double largestOf(const std::vector<double>& values)
{
    double largest[4] = {};
    std::size_t i = 0;
    for (; i + 4 <= values.size(); i += 4)
        for (int k = 0; k < 4; ++k)
            largest[k] = std::max(largest[k], std::abs(values[i + k]));
    for (; i < values.size(); ++i)
        largest[0] = std::max(largest[0], std::abs(values[i]));
    return *std::max_element(largest, largest + 4);
}

} // namespace

viscousStep::viscousStep(const surfaceCurvature& curvature, const fluidProperties& fluids,
                         const std::vector<double>& drag, int maxIterations)
    : mixture_(curvature.surface().mixture), grid_(curvature.surface().grid),
      stress_(curvature, fluids), maxIterations_(maxIterations), perArea_(grid_.nFaces(), 0),
      stiffness_(grid_.nFaces(), 0), residual_(grid_.nFaces(), 0), drag_(drag)
{
    for (int f = 0; f < grid_.nFaces(); ++f)
        if (ownsFace(grid_, f) && mixture_.isFree(f))
            perArea_[f] = 1 / mixture_.area(f, grid_.axisOf(f));
}

bool viscousStep::isStiff() const
{
    return stiffest_ > stiffLimit;
}

void viscousStep::prepare(const std::vector<double>& u, double duration)
{
    duration_ = duration;
    stress_.update(duration);
    std::fill(stiffness_.begin(), stiffness_.end(), 0.0);
    stress_.findDiagonal(stiffness_);
    stiffest_ = 0;
    for (std::size_t f = 0; f < stiffness_.size(); ++f)
        stiffest_ = std::max(stiffest_, duration * stiffness_[f] * perMass(f));
    stiffest_ = ranks::maximum(stiffest_);
    if (stiffest_ <= explicitLimit)
        return;

    solved_ = u;
    inertia_.assign(stiffness_.size(), 0);
    stress_.addDamping(inertia_);
    double largest = 0;
    for (std::size_t f = 0; f < inertia_.size(); ++f)
    {
        const bool isSolved = perArea_[f] > 0;
        inertia_[f] = isSolved ? inertia_[f] + (1 / duration + dragAt(f)) / perMass(f) : 0;
        stiffness_[f] = isSolved ? stiffness_[f] : 0;
        largest = std::max(largest, inertia_[f] + stiffness_[f]);
    }
    if (!isStiff())
        return;
    if (!cycle_)
        cycle_ = std::make_unique<viscousCycle>(mixture_);
    cycle_->setMatrix(stress_, inertia_, ranks::maximum(largest));
}

void viscousStep::multiply(std::vector<double>& direction, std::vector<double>& image) const
{
    grid_.faceHalo.sync(direction);
    stress_.findForce(direction, image);
    for (std::size_t f = 0; f < image.size(); ++f)
        image[f] = perArea_[f] > 0 ? inertia_[f] * direction[f] - image[f] : 0;
}

//- A norm in which each face counts by its viscosity, so that a fast gas does not hide a slow
//  liquid.
double viscousStep::weigh(const std::vector<double>& velocity) const
{
    double sum = 0;
    for (std::size_t f = 0; f < velocity.size(); ++f)
        sum += stiffness_[f] * velocity[f] * velocity[f];
    return std::sqrt(ranks::sum(sum));
}

//- Solves M (v - u)/deltaT = M (g - D v) + source - K v, from the v that there is. Leaves the
//  residual.
solveReport viscousStep::solve(const std::vector<double>& u, const std::vector<double>& g)
{
    const std::size_t n = u.size();
    std::vector<double>& v = solved_;
    grid_.faceHalo.sync(v);
    residual_.assign(n, 0);
    stress_.findForce(v, residual_);
    stress_.addSource(v, residual_);
    std::vector<double> perDiagonal(n, 0);
    for (std::size_t f = 0; f < n; ++f)
    {
        const bool isSolved = perArea_[f] > 0;
        residual_[f] =
            isSolved
                ? residual_[f] + ((u[f] - v[f]) / duration_ + g[f] - dragAt(f) * v[f]) / perMass(f)
                : 0;
        perDiagonal[f] = isSolved ? 1 / (inertia_[f] + stiffness_[f]) : 0;
    }

    std::vector<double> direction(n, 0);
    std::vector<double> image(n, 0);
    std::vector<double> error(n, 0);
    double lastOverlap = 0;
    for (int iterations = 0;; ++iterations)
    {
        // The preconditioned residual estimates the error.
        for (std::size_t f = 0; f < n; ++f)
            error[f] = perDiagonal[f] * residual_[f];
        if (const double size = isStiff() ? ranks::maximum(largestOf(residual_)) : 0; size > 1e-200)
            cycle_->apply(residual_, size, error);
        double overlap = sumOfProducts(error, residual_);
        double largest = largestOf(error);
        double speed = std::max(mixture_.largestOf(v), 1e-100);
        ranks::combine({&overlap}, {&largest, &speed});
        const bool done = isStiff() ? iterations > 0 && largest <= stiffAccuracy * speed &&
                                          weigh(error) <= stiffMeanAccuracy * weigh(v)
                                    : largest * (1 + stiffest_) <= accuracy * speed;
        if (done || overlap <= 0 || iterations == maxIterations_)
            return {iterations, !done && overlap > 0};

        const double beta = iterations == 0 ? 0 : overlap / lastOverlap;
        lastOverlap = overlap;
        for (std::size_t f = 0; f < n; ++f)
            direction[f] = error[f] + beta * direction[f];
        multiply(direction, image);
        const double length = overlap / ranks::sum(sumOfProducts(image, direction));
        for (std::size_t f = 0; f < n; ++f)
        {
            v[f] += length * direction[f];
            residual_[f] -= length * image[f];
        }
    }
}

//- Shifts each component as a whole, so that no net force is left over.
void viscousStep::balanceMomentum()
{
    std::vector<double> uniform(perArea_.size());
    std::transform(perArea_.begin(), perArea_.end(), uniform.begin(),
                   [](double x) { return x > 0; });
    std::vector<double> image(uniform.size(), 0);
    multiply(uniform, image);
    vec3 force{};
    vec3 resistance{};
    for (int f = 0; f < grid_.nFaces(); ++f)
    {
        force[grid_.axisOf(f)] += residual_[f];
        resistance[grid_.axisOf(f)] += image[f];
    }
    ranks::combine(
        {&force[0], &force[1], &force[2], &resistance[0], &resistance[1], &resistance[2]}, {});
    for (int f = 0; f < grid_.nFaces(); ++f)
        if (const int axis = grid_.axisOf(f); perArea_[f] > 0 && resistance[axis] > 0)
            solved_[f] += force[axis] / resistance[axis];
}

solveReport viscousStep::apply(std::vector<double>& u, const std::vector<double>& g)
{
    solveReport report;
    if (stiffest_ > explicitLimit)
    {
        report = solve(u, g);
        if (isStiff())
            balanceMomentum();
        for (std::size_t f = 0; f < u.size(); ++f)
            if (perArea_[f] > 0)
                u[f] = solved_[f] - duration_ * (g[f] - dragAt(f) * solved_[f]);
    }
    else
    {
        std::fill(residual_.begin(), residual_.end(), 0.0);
        stress_.findForce(u, residual_);
        stress_.addSource(u, residual_);
    }

    // After a solve this is small, and makes the step keep momentum whatever the accuracy.
    for (std::size_t f = 0; f < u.size() && !isStiff(); ++f)
        u[f] += duration_ * perMass(f) * residual_[f];
    grid_.faceHalo.sync(u);
    return report;
}

viscousStep::mismatch viscousStep::compare(const std::vector<double>& u) const
{
    mismatch found{std::vector<double>(u.size()), 0};
    for (std::size_t f = 0; f < u.size(); ++f)
        found.byFace[f] = std::sqrt(stiffness_[f]) * (u[f] - solved_[f]);
    const double apart = std::sqrt(ranks::sum(sumOfProducts(found.byFace, found.byFace)));
    const double whole = weigh(solved_);
    found.fraction = apart > 0 ? apart / std::max(whole, apart) : 0;
    return found;
}

} // namespace twoVelocity
