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

#include "flow/inferredSlip.H"
#include "flow/slipFlux.H"
#include "flow/pressureProjection.H"
#include "flow/viscousStep.H"
#include "projection/spanningTree.H"
#include "transport/transport.H"

namespace twoVelocity
{

class twoPhaseFlow
{
    transport& transport_;
    const latticeGrid& grid_;
    const fluidProperties& fluids_;
    std::vector<boundaryCondition>& conditions_;

    faceMixture mixture_;
    liquidSurface surface_;
    surfaceForces forces_;
    pressureProjection projection_;
    inferredSlip inference_;
    slipFlux slipFlux_;
    spanningTree tree_;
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
    void balanceClosedRegions();
    void findSlipFluxes();
    int project(double duration, double accuracy);

public:
    //- Collective, as all that follows is. The transport must have its alpha and velocities.
    //  `conditions` are indexed as grid.boundary. The caller keeps those of the owned cells
    //  current.
    twoPhaseFlow(transport& engine, const fluidProperties& fluids,
                 std::vector<boundaryCondition>& conditions);

    // The parts of a step, in their order. The transport's own step comes before them. `duration`
    // is the time for which the forces act. Those that solve return their iterations.

    void findInterface();
    void applyBoundaryConditions();
    int applyViscosity(double duration);
    void applyForces(double duration);
    int projectWithOldSlip(double duration);
    void inferSlip();
    int project(double duration);
    void setPhaseVelocities();

    //- For velocities that were given in the fixed frame, after findInterface(): takes off the
    //  frame's own, of which `ofOrigin` is the part that is not rotation.
    void enterFrame(const vec3& ofOrigin);

    //- Before the first step, after the first two of those: makes the given velocities solenoidal.
    void projectInitialVelocity();

    //- And then, unless a restart has it: finds the pressure that balances the forces.
    void findInitialPressure();

    transport& engine() const { return transport_; }
    const fluidProperties& fluids() const { return fluids_; }
    const faceMixture& mixture() const { return mixture_; }
    const liquidSurface& surface() const { return surface_; }
    const surfaceForces& forces() const { return forces_; }
    const spanningTree& regions() const { return tree_; }
    const std::vector<double>& meanVelocity() const { return mean_; }
    const std::vector<double>& flux() const { return flux_; }
    std::vector<double>& pressure() { return projection_.pressure; }
    std::vector<double>& acceleration() { return projection_.acceleration; }
};

} // namespace twoVelocity
