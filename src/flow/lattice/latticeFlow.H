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
//
// A step is moveFluids() and then accelerate(). Between the two, the caller brings the boundary
// conditions and the fluids' properties up to date.
#pragma once

#include "flow/flowControls.H"
#include "flow/flowTotals.H"
#include "flow/lattice/inferredSlip.H"
#include "flow/lattice/pressure/pressureProjection.H"
#include "flow/lattice/slipFlux.H"
#include "flow/lattice/viscosity/viscousStep.H"
#include "flow/stepLimits.H"
#include "projection/spanningTree.H"
#include "transport/transport.H"

namespace twoVelocity
{

class latticeFlow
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
    void applyStresses(double duration, stepReport& report);
    solveReport project(double duration, double accuracy);
    void inferSlip(double duration);
    void dragSlip(double duration);
    void shutSlip(double duration);
    void giveVelocities();
    double giveFluxes();

public:
    //- Collective, as all that follows is. The transport must have its alpha and velocities.
    //  Conditions are indexed as grid.boundary, and are needed only for the owned cells.
    latticeFlow(transport& engine, const fluidProperties& fluids,
                std::vector<boundaryCondition> conditions, const flowControls& controls = {},
                sourceList sources = {});

    void setConditions(const std::vector<boundaryCondition>& conditions);

    //- Call when the transport has been given another alpha, velocity or density.
    void followChanges();

    //- Takes the velocity of a frame off the fluids'.
    void enterFrame(const frameVelocity& frame);

    //- After either of those, and before the first step: makes the velocities solenoidal. The drag
    //  resists that as it would over `duration`.
    stepReport projectVelocity(double duration);

    //- And then: finds the pressure that balances the forces, or takes that of a restart.
    solveReport findInitialPressure(double duration);
    void setPressure(std::vector<double> p_rgh, std::vector<double> acceleration);

    //- Moves alpha and both momenta, and finds the interface anew.
    void moveFluids(double deltaT, crossedVolumes* crossed = nullptr);

    //- Lets viscosity, the forces and pressure act for a time.
    stepReport accelerate(double duration);

    stepLimits limits() const;

    //- The velocities are `lead` ahead of alpha, and the potential energy is taken at their time.
    flowTotals totals(double lead) const;

    //- The largest speed, and where it is in the mesh's coordinates.
    std::string describeFastest() const;

    transport& engine() const { return transport_; }
    const fluidProperties& fluids() const { return fluids_; }
    const faceMixture& mixture() const { return mixture_; }
    const liquidSurface& surface() const { return surface_; }
    const surfaceForces& forces() const { return forces_; }
    const spanningTree& regions() const { return *tree_; }
    const std::vector<double>& meanVelocity() const { return mean_; }
    const std::vector<double>& flux() const { return flux_; }
    const std::vector<double>& pressure() const { return projection_.pressure; }
    const std::vector<double>& acceleration() const { return projection_.acceleration; }
};

} // namespace twoVelocity
