// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The Navier-Stokes equations for two fluids, each with its own velocity, on a lattice.
//
// The transport holds alpha and the velocities u_l and u_g. Between two of its steps they are
// turned into the mean velocity and the slip,
//
//     u = (1 - c) u_l + c u_g,      j = u_g - u_l,
//
// and back. All forces act on u. Under oneVelocity j is zero.
#pragma once

#include "flow/flowControls.H"
#include "flow/flowPath.H"
#include "flow/lattice/inferredSlip.H"
#include "flow/lattice/pressure/pressureProjection.H"
#include "flow/lattice/slipFlux.H"
#include "flow/lattice/viscosity/viscousStep.H"

namespace twoVelocity
{

//- The mean by volume of the phases' velocities in a cell, from their Un on its faces.
inline vec3 meanOfPhases(const interfaceState& state, const std::vector<double>& first,
                         const std::vector<double>& second, int cell)
{
    vec3 u{};
    for (const int phase : {0, 1})
        if (state.holds(cell, phase))
            u += state.fraction(cell, phase) *
                 state.grid.atCentre(phase == 0 ? first : second, cell);
    return u;
}

class latticeFlow final : public flowPath
{
    transport& transport_;
    const latticeGrid& grid_;
    const fluidProperties& fluids_;
    const flowControls controls_;
    std::vector<boundaryCondition> conditions_;

    faceMixture mixture_;
    liquidSurface surface_;
    surfaceForces forces_;
    faceSources sources_;
    pressureProjection projection_;
    inferredSlip inference_;
    slipFlux slipFlux_;
    std::unique_ptr<spanningTree> tree_;
    std::unique_ptr<viscousStep> viscosity_;

    //- Per face: u, and the solenoidal flux of the mixture.
    std::vector<double> mean_;
    std::vector<double> flux_;

    //- Between moveFluids() and accelerate(), and else empty: what the transport has added to u.
    std::vector<double> moved_;

    //- On the surface's faces, and empty under oneVelocity: j, and the fluxes G and G - c j.
    std::vector<double> slip_;
    std::vector<double> relativeFlux_;
    std::vector<double> bySlip_;

    //- The largest inflow per volume of the last flux, which is the scale of a divergence.
    double rate_ = 0;

    bool hasSlip() const { return transport_.settings().model == formulation::twoVelocity; }
    void findInterface();
    void findSlipFluxes();
    void applyBoundaryConditions();
    void findSources(double duration);
    void applyForces(double duration);
    solveReport applyViscosity(double duration);
    void prepareViscosity(double duration);
    stepReport takeOnePass(double duration);
    stepReport takeTurns(double duration);
    solveReport project(double duration, double accuracy);
    void inferSlip(double duration);
    void dragSlip(double duration);
    void shutSlip(double duration);
    void giveVelocities();
    double giveFluxes();
    speedInCell findFastest() const override;

public:
    //- Collective. The transport must have its alpha and velocities.
    latticeFlow(transport& engine, const fluidProperties& fluids,
                std::vector<boundaryCondition> conditions, const flowControls& controls = {},
                sourceList sources = {});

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
    const std::vector<double>& flux() const override { return flux_; }
    const std::vector<double>& acceleration() const override { return projection_.acceleration; }
    const std::vector<double>& pressure() const override { return projection_.pressure; }
    double potential(const vec3& x) const override { return forces_.potential(x); }

    vec3 velocityIn(int cell) const override
    {
        const staggeredField* Un = transport_.momentum()->field;
        return meanOfPhases(transport_.state(), Un[0].value, Un[1].value, cell);
    }
    vec3 normalIn(int cell) const override
    {
        return surface_.place(cell) >= 0 ? surface_.pieces[surface_.place(cell)].normal : vec3{};
    }

    const fluidProperties& fluids() const { return fluids_; }
    const faceMixture& mixture() const { return mixture_; }
    const liquidSurface& surface() const { return surface_; }
    const surfaceForces& forces() const { return forces_; }
    const std::vector<double>& meanVelocity() const { return mean_; }
};

} // namespace twoVelocity
