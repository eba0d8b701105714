// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/polyhedral/floatingBodies.H"

#include "flow/andersonMixing.H"

namespace twoVelocity
{

namespace
{

//- Up to this drag over the mass, the viscous force on a body is found only once in a step.
constexpr double explicitLimit = 0.2;

//- Beyond it the walls' velocity is found to this fraction, in at most so many passes.
constexpr double accuracy = 1e-4;
constexpr int mostPasses = 20;

double product(const bodyVector& a, const bodyVector& b)
{
    double sum = 0;
    for (std::size_t i = 0; i < a.size(); ++i)
        sum += a[i] * b[i];
    return sum;
}

} // namespace

void floatingBodies::set(bodyDynamics dynamics)
{
    given_ = std::move(dynamics);
    velocity = given_.velocity;
    viscousRate_.resize(velocity.size());
    walls_.perMass = perDampedMass_ = given_.perMass;
    drag_ = bodyMatrix(velocity.size());
    walls_.walls.clear();
    for (const cellMetrics::faceSide& face : metrics_.boundaryFaces)
    {
        const cellMetrics::side& side = metrics_.sides[face.side];
        const int body = conditions_[cellGrid::boundaryCode(side.other)].body;
        if (body < 0 || side.conductance == 0)
            continue;
        vec3 arm = metrics_.grid.middleOf(face.cell) + side.toFace - given_.origins[body];
        arm[2] = metrics_.grid.dims == 3 ? arm[2] : 0;
        walls_.walls.push_back({face.cell, face.side, side.face, body, side.area, arm});
    }
}

void floatingBodies::moveWalls()
{
    for (const bodyWalls::wall& wall : walls_.walls)
    {
        boundaryCondition& set = conditions_[metrics_.grid.boundaryIndex(wall.face)];
        vec3 own = wall.velocity(velocity);
        own[2] = metrics_.grid.dims == 3 ? own[2] : 0;
        set.velocity = dot(own, metrics_.grid.normal(wall.face));
        set.shearSource = times(set.shearDrag, own);
    }
    metrics_.grid.boundaryHalo.sync(conditions_);
}

bodyVector floatingBodies::rateByWeight(const polyForces& forces) const
{
    const bodyVector weight =
        walls_.sum([&](const bodyWalls::wall& wall)
                   { return forces.weightOn(wall.cell, wall.side) * wall.area; });
    return plus(given_.freeRate, 1, walls_.perMass * weight);
}

void floatingBodies::prepareViscosity(const polyStress& stress, double duration)
{
    for (std::size_t i = 0; i < 6 * given_.origins.size(); ++i)
    {
        bodyVector alone(velocity.size(), 0);
        alone[i] = duration;
        drag_.rows[i] = walls_.sum([&](const bodyWalls::wall& wall)
                                   { return stress.wallDrag(wall.side, wall.velocity(alone)); });
    }
    perDampedMass_ = walls_.perMass.withMoreMass(drag_);
}

bool floatingBodies::isStiff() const
{
    double trace = 0;
    for (std::size_t i = 0; i < velocity.size(); ++i)
        trace += product(walls_.perMass.rows[i], drag_.rows[i]);
    return trace > explicitLimit;
}

void floatingBodies::applyViscosity(const bodyVector& rate, double duration, bool isImplicit,
                                    const std::function<const polyStress&()>& solve)
{
    const bodyVector inviscid = plus(given_.velocity, duration, rate);
    velocity = isImplicit ? plus(inviscid, duration, viscousRate_) : given_.velocity;
    andersonMixing mixing;
    for (int pass = 1;; ++pass)
    {
        moveWalls();
        const polyStress& stress = solve();
        const bodyVector force = walls_.sum([&](const bodyWalls::wall& wall)
                                            { return -1 * stress.fromWall(wall.side); });
        const bodyVector reached = plus(inviscid, duration, walls_.perMass * force);
        if (!isStiff())
        {
            velocity = reached;
            break;
        }

        // The cells give way, so the drag is less than drag_. The mixing finds by how much.
        const bodyVector step = damped(plus(reached, -1, velocity));
        velocity = plus(velocity, 1, step);
        if (pass == mostPasses || product(step, drag_ * step) <=
                                      accuracy * accuracy * product(velocity, drag_ * velocity))
            break;
        bodyVector residual = step;
        for (std::size_t i = 0; i < step.size(); ++i)
            residual[i] *= std::sqrt(std::abs(drag_.rows[i][i]));
        velocity = mixing.next(velocity, residual);
    }
    viscousRate_ = plus(bodyVector(velocity.size()), 1 / duration, plus(velocity, -1, inviscid));
}

} // namespace twoVelocity
