// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/motion/caseBodies.H"

#include "foam/fields/fieldAccess.H"

namespace twoVelocity
{

using namespace Foam;

std::vector<bodyModel*>& bodyModel::listed()
{
    static std::vector<bodyModel*> models;
    return models;
}

namespace
{

//- Others may keep a state, as a library of mooring lines does, and are asked once in a step.
bool hasPlainRestraints(const dictionary& coeffs)
{
    const wordList plain = {"linearSpring",
                            "linearDamper",
                            "linearSpringDamper",
                            "softWall",
                            "linearAxialAngularSpring",
                            "sphericalAngularDamper",
                            "externalForce",
                            "sphericalAngularSpring",
                            "tabulatedAxialAngularSpring"};
    for (const entry& each : coeffs.subDict("restraints"))
        if (each.isDict() &&
            !plain.found(each.dict().getOrDefault<word>(
                "sixDoFRigidBodyMotionRestraint", each.dict().getOrDefault<word>("type", ""))))
            return false;
    return true;
}

//- deltaT D/2 + deltaT^2 K/4, by differences from the present force. Only its symmetric part
//  counts, and only for the coordinates that it holds back.
bodyMatrix massOfRestraints(bodyModel& model, const bodyVector& force, double duration,
                            double probe)
{
    const std::size_t n = force.size();
    bodyMatrix found(n);
    const int level = std::exchange(messageStream::level, 0);
    for (std::size_t i = 0; i < n; ++i)
    {
        bodyVector shift(n, 0);
        shift[i] = probe;
        const bodyVector probed = model.restraint(shift, plus(model.rates(), 2 / duration, shift));
        found.rows[i] =
            plus(found.rows[i], 0.25 * duration * duration / probe, plus(force, -1, probed));
    }
    messageStream::level = level;
    bodyMatrix mass(n);
    for (std::size_t i = 0; i < n; ++i)
        for (std::size_t j = 0; j < n; ++j)
            if (found.rows[i][i] > 0 && found.rows[j][j] > 0)
                mass.rows[i][j] = 0.5 * (found.rows[i][j] + found.rows[j][i]);
    return mass;
}

} // namespace

caseBodies::caseBodies(const fvMesh& mesh) : mesh_(mesh), bodyOfPatch_(mesh.boundary().size(), -1)
{
    for (bodyModel* model : bodyModel::all())
    {
        if (!mesh.dynamic() || model->patches().empty())
            continue;
        for (const wordRes& names : model->patches())
        {
            const labelHashSet patches = mesh.boundaryMesh().patchSet(names);
            if (patches.empty())
                stop(model->coeffs(), "patches", "a body has none of the mesh's patches");
            for (const label patch : patches)
                bodyOfPatch_[patch] = int(nBodies_);
            ++nBodies_;
        }
        nCoordinates_ += model->rates().size();
        model->drive(true);
        models_.push_back(model);
    }
}

caseBodies::~caseBodies()
{
    for (bodyModel* model : models_)
        model->drive(false);
}

caseBodies::jointDynamics caseBodies::findDynamics(bodyModel& model, const vector& g,
                                                   double duration) const
{
    const std::size_t n = model.rates().size();
    if (model.isHeld())
        return {bodyMatrix(n), bodyVector(n, 0)};
    jointDynamics found{model.perMass(), model.freeRate(model.ramp() * g, duration)};
    if (!model.coeffs().found("restraints"))
        return found;

    // As in OpenFOAM, only the first rank asks the restraints.
    bodyVector force(n, 0);
    bodyMatrix more(n);
    if (ranks::self() == 0)
        force = model.restraint(bodyVector(n, 0), model.rates());
    if (ranks::self() == 0 && hasPlainRestraints(model.coeffs()))
        more = massOfRestraints(model, force, duration, 1e-8 * mesh_.bounds().mag());
    ranks::combine(force, n);
    for (bodyVector& row : more.rows)
        ranks::combine(row, n);

    found.rate = plus(found.rate, 1, found.perMass * force);
    found.perMass = found.perMass.withMoreMass(more);
    found.rate = plus(found.rate, -1, found.perMass * (more * found.rate));
    return found;
}

bodyDynamics caseBodies::find(const cellGrid& grid, const vector& g, double duration) const
{
    const std::size_t size = 6 * nBodies_ + nCoordinates_;
    bodyDynamics found{{}, bodyVector(size, 0), bodyVector(size, 0), bodyMatrix(size)};
    std::size_t nextCoordinate = 6 * nBodies_;

    // A turn has the other sense in the axes of a 2D grid if they are left-handed.
    const double sense[2] = {1, dot(cross(grid.axes[0], grid.axes[1]), grid.axes[2])};
    for (bodyModel* model : models_)
    {
        // What a unit rate of each coordinate adds to the flow's list: J, and that rate itself.
        const bodyVector rates = model->rates();
        std::vector<bodyVector> columns(rates.size(), bodyVector(size, 0));
        for (const bodyModel::placedBody& body : model->bodies())
        {
            const std::size_t first = 6 * found.origins.size();
            found.origins.push_back(grid.gridVector(toVec(body.origin) - grid.origin));
            for (std::size_t i = 0; i < rates.size(); ++i)
                for (int k = 0; k < 6; ++k)
                    columns[i][first + k] =
                        sense[k / 3] * dot(toVec(body.motions[i][k / 3]), grid.axes[k % 3]);
        }
        for (bodyVector& column : columns)
            column[nextCoordinate++] = 1;

        const jointDynamics own = findDynamics(*model, g, duration);
        const double ofFluids = model->coeffs().getOrDefault("test", false) ? 0 : model->ramp();
        for (std::size_t i = 0; i < rates.size(); ++i)
        {
            found.velocity = plus(found.velocity, rates[i], columns[i]);
            found.freeRate = plus(found.freeRate, own.rate[i], columns[i]);
            bodyVector perForce(size, 0);
            for (std::size_t j = 0; j < rates.size(); ++j)
                perForce = plus(perForce, ofFluids * own.perMass.rows[i][j], columns[j]);
            std::fill(perForce.begin() + long(6 * nBodies_), perForce.end(), 0.0);
            for (std::size_t row = 0; row < size; ++row)
                found.perMass.rows[row] = plus(found.perMass.rows[row], columns[i][row], perForce);
        }
    }
    return found;
}

void caseBodies::take(const bodyVector& velocity, double duration)
{
    auto next = velocity.begin() + long(6 * nBodies_);
    for (bodyModel* model : models_)
    {
        const bodyVector before = model->rates();
        bodyVector rates = before;
        for (double& rate : rates)
            rate = *next++;
        if (duration > 0)
            model->setAccelerations(
                plus(bodyVector(before.size(), 0), 1 / duration, plus(rates, -1, before)));
        model->setRates(rates);
    }
}

} // namespace twoVelocity
