// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The model of rigidBodyMotion. Its coordinates are those of the joints.

#include "solver/motion/bodyModel.H"

#include "Function1.H"
#include "Time.H"
#include "rigidBodySolver.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

scalarField toField(const bodyVector& v)
{
    scalarField field(label(v.size()));
    std::copy(v.begin(), v.end(), field.begin());
    return field;
}

class jointedBodies final : public RBD::rigidBodySolver, public bodyModel
{
    using maker = autoPtr<RBD::rigidBodySolver> (*)(RBD::rigidBodyMotion&, const dictionary&);
    static const std::map<std::string, maker> originals;

    autoPtr<RBD::rigidBodySolver> original_;
    autoPtr<Function1<scalar>> ramp_;

    static autoPtr<RBD::rigidBodySolver> make(RBD::rigidBodyMotion& model, const dictionary& dict)
    {
        return autoPtr<RBD::rigidBodySolver>(new jointedBodies(model, dict));
    }

    template<class Visit>
    void forWetted(const Visit& visit) const
    {
        for (const entry& each : coeffs_.subDict("bodies"))
            if (each.isDict() && each.dict().found("patches"))
                visit(model_.master(model_.bodyID(each.keyword())), each.dict());
    }

    //- Calls visit(coordinate) while the model moves at a unit rate of that one alone.
    template<class Visit>
    void forUnitRates(const Visit& visit)
    {
        RBD::rigidBodyModelState probe = state();
        for (label i = 0; i < model_.nDoF(); ++i)
        {
            probe.qDot() = 0;
            probe.qDot()[i] = 1;
            model_.forwardDynamicsCorrection(probe);
            visit(i);
        }
        model_.forwardDynamicsCorrection(state());
    }

    //- With no relaxation or damping.
    scalarField accelerations(const scalarField& rates, const scalarField& forces, const vector& g)
    {
        RBD::rigidBodyModelState probe = state();
        probe.qDot() = rates;
        const vector actual = std::exchange(model_.g(), g);
        model_.rigidBodyModel::forwardDynamics(probe, forces, {});
        model_.g() = actual;
        model_.forwardDynamicsCorrection(state());
        return probe.qDdot();
    }

    scalarField none() const { return {model_.nDoF(), Zero}; }

public:
    jointedBodies(RBD::rigidBodyMotion& model, const dictionary& dict)
        : rigidBodySolver(model), bodyModel(dict),
          original_(originals.at(dict.get<word>("type"))(model, dict))
    {
        if (coeffs_.found("ramp"))
            ramp_ = Function1<scalar>::New("ramp", coeffs_);
    }

    void solve(const scalarField& tau, const Field<spatialVector>& fx) override
    {
        if (!isDriven_)
        {
            original_->solve(tau, fx);
            return;
        }
        q() = q0() + deltaT() * qDot();
        correctQuaternionJoints();
    }

    std::vector<wordRes> patches() const override
    {
        std::vector<wordRes> found;
        forWetted([&](label, const dictionary& body)
                  { found.push_back(body.get<wordRes>("patches")); });
        return found;
    }

    std::vector<placedBody> bodies() override
    {
        std::vector<placedBody> found;
        forWetted(
            [&](label body, const dictionary&)
            {
                placedBody& own = found.emplace_back();
                forUnitRates(
                    [&](label)
                    {
                        const spatialVector motion = model_.v(body, vector::zero);
                        own.motions.push_back({motion.l(), motion.w()});
                    });
                own.origin = model_.X0(body).r();
            });
        return found;
    }

    bodyVector rates() override { return {qDot().begin(), qDot().end()}; }

    void setRates(const bodyVector& rates) override
    {
        qDot() = toField(rates);
        model_.forwardDynamicsCorrection(state());
    }

    void setAccelerations(const bodyVector& found) override { qDdot() = toField(found); }

    bodyMatrix perMass() override
    {
        bodyMatrix inverse(model_.nDoF());
        for (label i = 0; i < model_.nDoF(); ++i)
        {
            scalarField force = none();
            force[i] = 1;
            const scalarField found = accelerations(none(), force, vector::zero);
            inverse.rows[i].assign(found.begin(), found.end());
        }
        return inverse;
    }

    //- With the rates of the start, the gyroscopic forces would feed a tumbling body.
    bodyVector freeRate(const vector& g, double duration) override
    {
        const scalarField found = accelerations(qDot() + 0.5 * duration * qDdot(), none(), g);
        return {found.begin(), found.end()};
    }

    bodyVector restraint(const bodyVector& shift, const bodyVector& rates) override
    {
        model_.newTime();
        q() += toField(shift);
        correctQuaternionJoints();
        qDot() = toField(rates);
        state().t() = model_.time().value();
        state().deltaT() = model_.time().deltaTValue();
        model_.forwardDynamicsCorrection(state());
        scalarField onJoints = none();
        Field<spatialVector> onBodies(model_.nBodies(), Zero);
        model_.applyRestraints(onJoints, onBodies, state());
        forUnitRates(
            [&](label i)
            {
                for (label body = 1; body < model_.nBodies(); ++body)
                    onJoints[i] += (model_.X0(body).inv() & model_.v(body)) && onBodies[body];
            });
        state() = state0();
        model_.forwardDynamicsCorrection(state());
        return {onJoints.begin(), onJoints.end()};
    }

    //- Newer versions let the relaxation vary in time, so the model is asked what it leaves.
    bool isHeld() override
    {
        RBD::rigidBodyModelState probe = state();
        probe.qDdot() = 0;
        model_.forwardDynamics(probe, scalarField(model_.nDoF(), M_SQRT2), {});
        model_.forwardDynamicsCorrection(state());
        return sumMag(probe.qDdot()) == 0;
    }

    double ramp() override { return ramp_.get() ? ramp_->value(model_.time().value()) : 1; }
};

const std::map<std::string, jointedBodies::maker> jointedBodies::originals =
    replaceAll(*RBD::rigidBodySolver::dictionaryConstructorTablePtr_, maker(make));

} // namespace

} // namespace twoVelocity
