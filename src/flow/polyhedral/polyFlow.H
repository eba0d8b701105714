// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The Navier-Stokes equations for two fluids with one velocity, on any mesh.
//
// The velocity u is in the cells, where the transport carries it and viscosity acts on it. In each
// step it is taken to the faces, as their flux phi. Pressure and the forces then act on both, and
// make phi solenoidal. A step has one solve for the pressure, unless the flow creeps.
#pragma once

#include "flow/flowControls.H"
#include "flow/flowPath.H"
#include "flow/polyhedral/hybridPressure.H"
#include "flow/polyhedral/polyForces.H"
#include "flow/polyhedral/polyViscousStep.H"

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
    hybridPressure::field pressure_;
    std::unique_ptr<hybridPressure> damped_;
    std::unique_ptr<spanningTree> tree_;
    std::unique_ptr<polyViscousStep> viscosity_;

    //- Per cell: one over the density, times what the drag leaves of a velocity in this step.
    std::vector<vec3> mobility_;

    //- Per cell: about the share of its shortest mode that the transport and viscosity take in a
    //  step.
    std::vector<double> mixing_;

    //- Per cell: the acceleration by pressure and the forces.
    vectors cellRate_;

    //- Per face: phi, and its rate of change by the same, which is also kept over the area.
    std::vector<double> flux_;
    std::vector<double> fluxRate_;
    std::vector<double> acceleration_;
    bool hasGivenFlux_ = false;

    //- The largest inflow per volume of the last flux, which is the scale of a divergence.
    double rate_ = 0;

    bool isFree(const cellMetrics::side& side) const
    {
        return side.other >= 0 || conditions_[cellGrid::boundaryCode(side.other)].open;
    }
    hybridPressure::goal finalGoal() const;
    void add(double duration, const std::vector<double>& onFaces, const vectors& inCells);
    vectors findForces(double duration);
    void findSources(const vectors& velocity, double duration);
    void prepareViscosity(double duration);
    solveReport applyViscosity(const vectors& start, double duration, vectors& viscous);
    stepReport takeOnePass(const vectors& start, double duration);
    solveReport prepareTurns(double duration);
    stepReport takeTurns(const vectors& start, double duration);
    solveReport removeDivergence(double duration, bool inStep);
    double giveFlux();
    void findRegions();

    void applyBoundaryConditions();
    void interpolate(hybridPressure& matrix, vectors& u, const vectors& less = {});
    void findViscousFlux(vectors& viscous, double duration);

    double inflowRate(int cell) const;
    speedInCell findFastest() const override;

public:
    //- Collective. The transport must have its alpha and its cells' velocities.
    polyFlow(transport& engine, const fluidProperties& fluids,
             std::vector<boundaryCondition> conditions, const flowControls& controls = {},
             sourceList sources = {});

    //- The next projectVelocity() starts from this flux, and not from what the cells give.
    void setFlux(std::vector<double> flux);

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
    const std::vector<double>& flux() const override { return flux_; }
    const std::vector<double>& acceleration() const override { return acceleration_; }
    const std::vector<double>& pressure() const override { return pressure_.cells; }
    double potential(const vec3& x) const override { return forces_.potential(x); }
    vec3 velocityIn(int cell) const override { return u_[cell]; }
    vec3 normalIn(int cell) const override
    {
        return surface_.place(cell) >= 0 ? surface_.pieces[surface_.place(cell)].normal : vec3{};
    }
};

} // namespace twoVelocity
