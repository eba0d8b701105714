// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/polyhedral/polyViscousStep.H"

namespace twoVelocity
{

namespace
{

//- The viscous diagonal over M, up to which the step is explicit, and up to which that diagonal is
//  the cheaper preconditioner.
constexpr double explicitLimit = 0.3;
constexpr double stiffLimit = 10;

//- A flow creeps if its own viscosity makes this share of a phase stiffer than that. Thin cells at
//  a wall have less, and air that is only held by the water beside it does not count.
constexpr double creepingShare = 0.05;

//- A solve ends when what it would still change has fallen by the first of these, or is the second
//  times the largest velocity.
constexpr double reduction = 1e-3;
constexpr double accuracy = 1e-9;

//- One cycle serves all components if what holds them differs by less than this. A wall with no
//  slip holds that across it twice as hard as the others.
constexpr double likeAnchors = 3;

//- The method starts again after so many directions.
constexpr int mostDirections = 12;

} // namespace

polyViscousStep::polyViscousStep(const polySurface& surface, const fluidProperties& fluids,
                                 const std::vector<boundaryCondition>& conditions,
                                 int maxIterations)
    : surface_(surface), metrics_(surface.metrics), grid_(surface.grid),
      stress_(surface, fluids, conditions), maxIterations_(maxIterations),
      nComponents_(metrics_.isWedge() ? 3 : grid_.dims), inertia_(grid_.nCells()),
      perDiagonal_(grid_.nCells()), directions_(mostDirections), images_(mostDirections),
      component_(grid_.nCells()), damping(grid_.nCells()), viscosity(grid_.nCells())
{
}

bool polyViscousStep::isStiff() const
{
    return stiffest_ > stiffLimit;
}

bool polyViscousStep::isImplicit() const
{
    return stiffest_ > explicitLimit;
}

void polyViscousStep::prepare(const vectors& mobility, double duration)
{
    stress_.update(duration);
    stiffest_ = 0;
    double liquid = 0;
    double gas = 0;
    for (const int c : grid_.owned)
    {
        damping[c] = 0;
        for (int i = 0; i < nComponents_; ++i)
        {
            inertia_[c][i] = grid_.volume[c] / (mobility[c][i] * duration);
            perDiagonal_[c][i] = 1 / (inertia_[c][i] + stress_.diagonal[c][i]);
            damping[c] = std::max(damping[c], stress_.diagonal[c][i] / inertia_[c][i]);
        }
        stiffest_ = std::max(stiffest_, damping[c]);
        double conductance = 0;
        for (int s = metrics_.firstSide(c); s < metrics_.endSide(c); ++s)
            conductance += metrics_.sides[s].conductance;
        viscosity[c] =
            std::max(stress_.diagonal[c][0], stress_.diagonal[c][1]) / (0.75 * conductance);
        const bool creeps =
            damping[c] * std::min(stress_.viscosityIn(c), viscosity[c]) > stiffLimit * viscosity[c];
        const double excess = grid_.volume[c] * ((creeps ? 1 : 0) - creepingShare);
        liquid += surface_.liquid[c] * excess;
        gas += (1 - surface_.liquid[c]) * excess;
    }
    ranks::combine({&liquid, &gas}, {&stiffest_});
    creeps_ = liquid > 0 || gas > 0;
    grid_.cellHalo.sync(damping);
    if (isStiff())
        prepareCycles();
}

void polyViscousStep::prepareCycles()
{
    const auto anchorOf = [&](int c, int i) { return inertia_[c][i] + stress_.anchor[c][i]; };
    bool differ = false;
    for (const int c : grid_.owned)
    {
        double least = anchorOf(c, 0);
        double most = least;
        for (int i = 1; i < nComponents_; ++i)
        {
            least = std::min(least, anchorOf(c, i));
            most = std::max(most, anchorOf(c, i));
        }
        differ = differ || most > likeAnchors * least;
        component_[c] = 0.5 * (least + most);
    }
    sharesCycle_ = !ranks::any(differ);
    for (int i = 0; i < (sharesCycle_ ? 1 : nComponents_); ++i)
    {
        if (int(cycles_.size()) == i)
            cycles_.push_back(std::make_unique<aggregateMultigrid>(grid_));
        if (!sharesCycle_)
            for (const int c : grid_.owned)
                component_[c] = anchorOf(c, i);
        cycles_[i]->setMatrix(component_, stress_.coupling);
    }
}

//- An estimate of the error from the residual. Returns its largest component.
double polyViscousStep::precondition(vectors& estimate)
{
    estimate.assign(grid_.nCells(), {});
    double largest = 0;
    for (int i = 0; i < nComponents_; ++i)
    {
        for (const int c : grid_.owned)
            component_[c] = residual_[c][i] * (isStiff() ? 1 : perDiagonal_[c][i]);
        if (isStiff())
            cycles_[sharesCycle_ ? 0 : i]->apply(component_, component_);
        for (const int c : grid_.owned)
        {
            estimate[c][i] = component_[c];
            largest = std::max(largest, std::abs(component_[c]));
        }
    }
    return ranks::maximum(largest);
}

//- Of two residuals. Over the diagonal, the gas counts beside the liquid.
double polyViscousStep::product(const vectors& a, const vectors& b) const
{
    double sum = 0;
    for (const int c : grid_.owned)
        sum += dot(a[c], times(perDiagonal_[c], b[c]));
    return ranks::sum(sum);
}

solveReport polyViscousStep::solve(vectors& v)
{
    const auto add = [&](vectors& to, double factor, const vectors& from)
    {
        for (const int c : grid_.owned)
            to[c] += factor * from[c];
    };
    double speed = 1e-100;
    for (const int c : grid_.owned)
        speed = std::max(speed, dot(v[c], v[c]));
    double target = accuracy * std::sqrt(ranks::maximum(speed));
    double squares[mostDirections];
    for (int iterations = 0;; ++iterations)
    {
        const int k = iterations % mostDirections;
        const double error = precondition(directions_[k]);
        target = iterations == 0 ? std::max(target, reduction * error) : target;
        if (error <= target || iterations == maxIterations_)
            return {iterations, error > target};

        stress_.findForce(directions_[k], false, images_[k]);
        for (const int c : grid_.owned)
            images_[k][c] = times(inertia_[c], directions_[k][c]) - images_[k][c];
        for (int j = 0; j < k; ++j)
        {
            const double overlap = product(images_[k], images_[j]) / squares[j];
            add(images_[k], -overlap, images_[j]);
            add(directions_[k], -overlap, directions_[j]);
        }
        squares[k] = product(images_[k], images_[k]);
        if (!(squares[k] > 0))
            return {iterations, false};
        const double length = product(residual_, images_[k]) / squares[k];
        add(v, length, directions_[k]);
        add(residual_, -length, images_[k]);
    }
}

//- Puts back the momentum that the residual stands for: in each cell, or where that would be
//  magnified, as one velocity for all.
void polyViscousStep::keepMomentum(vectors& v)
{
    std::vector<double> sums(6, 0);
    for (const int c : grid_.owned)
        for (int i = 0; i < nComponents_; ++i)
        {
            v[c][i] += isStiff() ? 0 : residual_[c][i] / inertia_[c][i];
            sums[i] += residual_[c][i];
            sums[3 + i] += inertia_[c][i] + stress_.anchor[c][i];
        }
    if (!isStiff())
        return;
    ranks::combine(sums, sums.size());
    for (const int c : grid_.owned)
        for (int i = 0; i < nComponents_; ++i)
            v[c][i] += sums[i] / sums[3 + i];
}

polyViscousStep::mismatch polyViscousStep::compare(const vectors& u, const vectors& v) const
{
    mismatch found{};
    double apart = 0;
    double whole = 0;
    for (const int c : grid_.owned)
        for (int i = 0; i < nComponents_; ++i)
        {
            found.byCell.push_back(std::sqrt(stress_.diagonal[c][i]) * (u[c][i] - v[c][i]));
            apart += found.byCell.back() * found.byCell.back();
            whole += stress_.diagonal[c][i] * v[c][i] * v[c][i];
        }
    ranks::combine({&apart, &whole}, {});
    found.fraction = apart > 0 ? std::sqrt(apart / std::max(whole, apart)) : 0;
    return found;
}

const polyStress& polyViscousStep::stressAt(const vectors& v)
{
    if (isImplicit())
        stress_.findForce(v, true, residual_);
    return stress_;
}

solveReport polyViscousStep::apply(const vectors& w, vectors& v)
{
    stress_.findForce(v, true, residual_);
    for (const int c : grid_.owned)
        residual_[c] += times(inertia_[c], w[c] - v[c]);
    const solveReport report = isImplicit() ? solve(v) : solveReport();
    keepMomentum(v);
    return report;
}

} // namespace twoVelocity
