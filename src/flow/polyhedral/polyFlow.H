// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The Navier-Stokes equations for two fluids with one velocity, on any mesh.
//
// The velocity u is in the cells, where the transport carries it and viscosity acts on it. In each
// step it is taken to the faces, as their flux phi. Pressure and the forces then act on both, and
// make phi solenoidal. A step has one solve for the pressure, unless the flow creeps.
//
// On a grid that deforms u and phi are absolute, and walls have the velocity that they are expected
// to have. polyChanges.C makes phi relative once the grid's next step is known.
#pragma once

#include "flow/flowControls.H"
#include "flow/flowPath.H"
#include "flow/polyhedral/floatingBodies.H"
#include "flow/polyhedral/pressure/hybridPressure.H"
#include "grid/polyhedral/gridMotion.H"

namespace twoVelocity
{

class polyFlow final : public flowPath
{
    using vectors = std::vector<vec3>;

    transport& transport_;
    vectors& u_;
    const cellMetrics& metrics_;
    const polyGrid& grid_;
    const fluidProperties& fluids_;
    const flowControls controls_;
    std::vector<boundaryCondition> conditions_;

    polySurface surface_;
    polyForces forces_;
    hybridPressure projection_;
    hybridField pressure_;

    //- Per cell: the share of liquid that this pressure is for, and the last jump that it had.
    std::vector<std::array<double, 2>> solvedFor_;
    floatingBodies bodies_;
    std::unique_ptr<hybridPressure> damped_;
    std::unique_ptr<spanningTree> tree_;
    std::unique_ptr<polyViscousStep> viscosity_;

    //- Per cell: one over the density, times what the drag leaves of a velocity in this step.
    std::vector<vec3> mobility_;

    //- Per cell: about the share of its shortest mode that the transport and viscosity take in a
    //  step.
    std::vector<double> mixing_;

    //- The accelerations by pressure and the forces, and that of the bodies by all but p_rgh and
    //  viscosity.
    flowRates rates_;
    bodyVector bodiesRate_;

    //- Between moveFluids() and accelerate(), and else empty: u before the transport.
    vectors unmoved_;

    //- Per face: phi, and its rate of change over the area.
    std::vector<double> flux_;
    std::vector<double> acceleration_;
    bool hasGivenFlux_ = false;

    //- Per face of a grid that deforms, and else empty: what it swept in the last step, per time,
    //  and the flux relative to that.
    std::vector<double> swept_;
    std::vector<double> relative_;
    double lastStep_ = 0;
    bool hasFollowed_ = false;

    //- The largest inflow per volume of the last flux, which is the scale of a divergence.
    double rate_ = 0;

    bool isFree(const cellMetrics::side& side) const
    {
        return side.other >= 0 || conditions_[cellGrid::boundaryCode(side.other)].open;
    }
    hybridGoal finalGoal() const;
    hybridPressure::forcing allForces() const { return {forces_.push, bodiesRate_}; }
    void add(double duration, const flowRates& rates);
    void followJumps();
    void findPush(const vectors& velocity);
    double swirlAfter(int cell, const vec3& velocity, double duration) const;
    vectors findForces(double duration);
    void findSources(const vectors& velocity, double duration);
    void prepareViscosity(double duration);
    solveReport applyViscosity(const vectors& start, const bodyVector& ofBodies, double duration,
                               vectors& viscous);
    stepReport takeOnePass(const vectors& start, double duration);
    solveReport prepareTurns(double duration);
    stepReport takeTurns(const vectors& start, double duration);
    solveReport removeDivergence(double duration, bool inStep);
    double giveFlux();
    void carryKick(vectors before, double duration);
    void findRegions();

    void applyBoundaryConditions();
    void fixFluxes(std::vector<boundaryCondition> conditions, std::vector<double>& flux) const;
    std::vector<double> onFaces(vectors inCells, bool byMass) const;
    std::vector<double> relativeTo(std::vector<double> flux) const;
    double largestInflow(const std::vector<double>& flux) const;
    void interpolate(hybridPressure& matrix, vectors& u, const vectors& less = {});
    void findViscousFlux(vectors& viscous, double duration);

    double inflowRate(int cell, const std::vector<double>& flux) const;
    speedInCell findFastest() const override;

public:
    //- Collective. The transport must have its alpha and its cells' velocities.
    polyFlow(transport& engine, const fluidProperties& fluids,
             std::vector<boundaryCondition> conditions, const flowControls& controls = {},
             sourceList sources = {});

    //- The next projectVelocity() starts from this flux, and not from what the cells give.
    void setFlux(std::vector<double> flux);

    //- Call before the first step on a grid that deforms, with what its faces have last swept.
    void setSwept(std::vector<double> swept, double deltaT);

    //- Collective. Call on such a grid before moveFluids(), when the motion has its step.
    stepReport followMotion(const gridMotion& motion, double deltaT);

    //- Call after setConditions(), if any wall belongs to a body. Whatever changes the fluids'
    //  velocity then changes the bodies' too.
    void setBodies(bodyDynamics dynamics);
    const bodyVector& bodyVelocity() const { return bodies_.velocity; }

    //- Their last acceleration by all but viscosity, which a restart needs.
    const bodyVector& bodyRate() const { return rates_.bodies; }
    void setBodyRate(const bodyVector& rate)
    {
        rates_.bodies = rate.size() == rates_.bodies.size() ? rate : rates_.bodies;
    }

    //- What a flow needs of another, besides u and p_rgh, to go on between moveFluids() and
    //  accelerate() on a grid with other cells. The second is empty unless the grids deform.
    struct cellRecord
    {
        vectors acceleration;
        vectors gridVelocity;
    };

    //- Collective. After it, the gradient of u in an owned cell, which is zero in a mixed one.
    cellRecord record() const;
    vectorGradient gradientIn(int cell) const
    {
        return surface_.isMixed(cell) ? vectorGradient{}
                                      : metrics_.gradient(cell, u_, surface_.density);
    }
    void resume(std::vector<double> p_rgh, const cellRecord& record, double deltaT);

    void enterFrame(const frameVelocity& frame) override;
    void setConditions(const std::vector<boundaryCondition>& conditions) override;
    void followChanges() override;
    stepReport projectVelocity(double duration) override;
    solveReport findInitialPressure(double duration) override;
    void setPressure(std::vector<double> p_rgh, std::vector<double> acceleration) override;
    void moveFluids(double deltaT, crossedVolumes* crossed = nullptr) override;
    stepReport accelerate(double duration) override;
    stepLimits limits() const override;
    flowTotals totals(double lead) const override;

    transport& engine() const override { return transport_; }
    const std::vector<boundaryCondition>& conditions() const override { return conditions_; }
    const spanningTree& regions() const override { return *tree_; }
    const std::vector<double>& flux() const override { return swept_.empty() ? flux_ : relative_; }
    const std::vector<double>& absoluteFlux() const override { return flux_; }
    const std::vector<double>& acceleration() const override { return acceleration_; }
    const std::vector<double>& pressure() const override { return pressure_.cells; }
    double potential(const vec3& x) const override { return forces_.potential(x); }
    std::optional<double> pressureOnWall(int index) const override;
    vec3 velocityIn(int cell) const override { return u_[cell]; }
    vec3 normalIn(int cell) const override
    {
        return surface_.place(cell) >= 0 ? surface_.pieces[surface_.place(cell)].normal : vec3{};
    }
};

} // namespace twoVelocity
