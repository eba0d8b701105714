// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The model of sixDoFRigidBodyMotion. Its coordinates are a shift and a turn in the mesh's axes.

#include "solver/motion/bodyModel.H"

#include "sixDoFSolver.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

vector part(const bodyVector& v, int first)
{
    return {v[first], v[first + 1], v[first + 2]};
}

bodyVector joined(const vector& a, const vector& b)
{
    return {a[0], a[1], a[2], b[0], b[1], b[2]};
}

class freeBody final : public sixDoFSolver, public bodyModel
{
    using maker = autoPtr<sixDoFSolver> (*)(const dictionary&, sixDoFRigidBodyMotion&);
    static const std::map<std::string, maker> originals;

    autoPtr<sixDoFSolver> original_;
    PtrList<sixDoFRigidBodyMotionRestraint> restraints_;

    static autoPtr<sixDoFSolver> make(const dictionary& dict, sixDoFRigidBodyMotion& body)
    {
        return autoPtr<sixDoFSolver>(new freeBody(dict, body));
    }

    //- In the body's axes: the inverse of its inertia, within its constraints.
    tensor perInertia() const
    {
        const tensor free = rConstraints();
        const tensor inertia = body_.momentOfInertia() & tensor::I;
        const scalar scale = tr(inertia);
        const tensor ofFree = free & inertia;
        return free & inv((ofFree & free) / scale + (tensor::I - free)) & (free / scale);
    }

    //- Also takes the turn of the angular momentum in the body's axes.
    void drift(const point& centre, const tensor& orientation, scalar deltaT)
    {
        centreOfRotation() = centre + deltaT * v();
        const Tuple2<tensor, vector> turned = rotate(orientation, pi(), deltaT);
        Q() = turned.first();
        pi() = body_.momentOfInertia() & (perInertia() & turned.second());
    }

public:
    freeBody(const dictionary& dict, sixDoFRigidBodyMotion& body)
        : sixDoFSolver(dict, body), bodyModel(dict),
          original_(originals.at(dict.get<word>("type"))(dict, body))
    {
    }

    //- A copy is not the flow's to move.
    autoPtr<sixDoFSolver> clone() const override
    {
        const dictionary& dict = coeffs_.subDict("solver");
        return originals.at(dict.get<word>("type"))(dict, body_);
    }

    void solve(bool firstIter, const vector& force, const vector& moment, scalar deltaT,
               scalar deltaT0) override
    {
        if (!isDriven_)
        {
            original_->solve(firstIter, force, moment, deltaT, deltaT0);
            return;
        }
        pi() = pi0();
        drift(centreOfRotation0(), Q0(), deltaT);
    }

    //- A condition of pointDisplacement may have a body too.
    std::vector<wordRes> patches() const override
    {
        if (coeffs_.found("patches"))
            return {coeffs_.get<wordRes>("patches")};
        if (coeffs_.getOrDefault<word>("type", "") == "sixDoFRigidBodyDisplacement")
            return {wordRes(List<wordRe>(1, wordRe(coeffs_.dictName())))};
        return {};
    }

    std::vector<placedBody> bodies() override
    {
        placedBody own{centreOfRotation(), {6, {vector::zero, vector::zero}}};
        for (int i = 0; i < 6; ++i)
            own.motions[i][i / 3][i % 3] = 1;
        return {own};
    }

    bodyVector rates() override
    {
        return joined(tConstraints() & v(), Q() & (perInertia() & pi()));
    }

    void setRates(const bodyVector& rates) override
    {
        v() = part(rates, 0);
        pi() = body_.momentOfInertia() & (Q().T() & part(rates, 3));
    }

    void setAccelerations(const bodyVector& accelerations) override
    {
        a() = part(accelerations, 0);
        tau() = body_.momentOfInertia() & (Q().T() & part(accelerations, 3));
    }

    bodyMatrix perMass() override
    {
        const tensor shifts = tConstraints() / body_.mass();
        const tensor turns = Q() & perInertia() & Q().T();
        bodyMatrix inverse(6);
        for (int i = 0; i < 3; ++i)
            for (int j = 0; j < 3; ++j)
            {
                inverse.rows[i][j] = shifts[3 * i + j];
                inverse.rows[3 + i][3 + j] = turns[3 * i + j];
            }
        return inverse;
    }

    bodyVector freeRate(const vector& g, double) override
    {
        return perMass() * joined(body_.mass() * g, body_.mass() * (body_.momentArm() ^ g));
    }

    //- OpenFOAM keeps its own restraints to itself, and relaxes their force.
    bodyVector restraint(const bodyVector& shift, const bodyVector& rates) override
    {
        if (const dictionary* given = coeffs_.findDict("restraints"); given && restraints_.empty())
            for (const entry& each : *given)
                if (each.isDict())
                    restraints_.append(
                        sixDoFRigidBodyMotionRestraint::New(each.keyword(), each.dict()));

        const sixDoFRigidBodyMotionState before = body_.state();
        setRates(shift);
        drift(before.centreOfRotation(), before.Q(), 1);
        setRates(rates);
        vector force = Zero;
        vector moment = Zero;
        for (const sixDoFRigidBodyMotionRestraint& each : restraints_)
        {
            point at = Zero;
            vector pull = Zero;
            vector twist = Zero;
            each.restrain(body_, at, pull, twist);
            force += pull;
            moment += twist + ((at - centreOfRotation()) ^ pull);
        }
        const_cast<sixDoFRigidBodyMotionState&>(body_.state()) = before;
        return joined(force, moment);
    }

    bool isHeld() override
    {
        return aDamp() == 0 || coeffs_.getOrDefault<scalar>("accelerationRelaxation", 1) == 0;
    }
};

const std::map<std::string, freeBody::maker> freeBody::originals =
    replaceAll(*sixDoFSolver::dictionaryConstructorTablePtr_, maker(make));

} // namespace

} // namespace twoVelocity
