// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The Navier-Stokes step, as a case sees it. There is one path for lattices and one for any mesh.
//
// A step is moveFluids() and then accelerate(). Between the two, the caller brings the boundary
// conditions and the fluids' properties up to date. All that is not an accessor is collective.
// Vectors are in the grid's axes.
#pragma once

#include "flow/boundaryCondition.H"
#include "flow/flowTotals.H"
#include "flow/stepLimits.H"
#include "flow/stepReport.H"
#include "transport/transport.H"

#include <optional>

namespace twoVelocity
{

//- A speed, and the owned cell that has it.
struct speedInCell
{
    double speed = -1;
    int cell = cellGrid::noCell;

    void keepFaster(double other, int in)
    {
        if (other > speed)
            *this = {other, in};
    }
};

class flowPath
{
protected:
    //- This rank's.
    virtual speedInCell findFastest() const = 0;

public:
    flowPath() = default;
    flowPath(const flowPath&) = delete;
    flowPath& operator=(const flowPath&) = delete;
    virtual ~flowPath() = default;

    //- Conditions are indexed as grid.boundary, and are needed only for the owned cells.
    virtual void setConditions(const std::vector<boundaryCondition>& conditions) = 0;

    //- Call when the transport has been given another alpha, velocity or density.
    virtual void followChanges() = 0;

    //- After that, and before the first step: makes the velocities solenoidal. The drag resists
    //  that as it would over `duration`.
    virtual stepReport projectVelocity(double duration) = 0;

    //- Before that: takes the velocity of a frame off the fluids'.
    virtual void enterFrame(const frameVelocity& frame) = 0;

    //- After it: finds the pressure that balances the forces, or takes that of a restart.
    virtual solveReport findInitialPressure(double duration) = 0;
    virtual void setPressure(std::vector<double> p_rgh, std::vector<double> acceleration) = 0;

    //- Moves alpha and momentum, and finds the interface anew.
    virtual void moveFluids(double deltaT, crossedVolumes* crossed = nullptr) = 0;

    //- Lets viscosity, the forces and pressure act for a time.
    virtual stepReport accelerate(double duration) = 0;

    virtual stepLimits limits() const = 0;

    //- The velocities are `lead` ahead of alpha, and the potential energy is taken at their time.
    virtual flowTotals totals(double lead) const = 0;

    //- The largest speed, and where it is in the mesh's coordinates.
    std::string describeFastest() const;

    virtual transport& engine() const = 0;
    const cellGrid& grid() const { return engine().state().grid; }
    virtual const std::vector<boundaryCondition>& conditions() const = 0;
    virtual const spanningTree& regions() const = 0;

    //- Per face: the solenoidal flux, and the last step's acceleration across it. Per cell: p_rgh.
    //  Where the grid deforms, flux() is that of the last step and relative to the faces.
    virtual const std::vector<double>& flux() const = 0;
    virtual const std::vector<double>& absoluteFlux() const { return flux(); }
    virtual const std::vector<double>& acceleration() const = 0;
    virtual const std::vector<double>& pressure() const = 0;

    //- In an owned cell: the mean of the phases' velocities by volume, and the interface's normal
    //  out of the liquid, which is zero where there is none.
    virtual vec3 velocityIn(int cell) const = 0;
    virtual vec3 normalIn(int cell) const = 0;

    //- p = p_rgh + rho potential(x).
    virtual double potential(const vec3& x) const = 0;

    //- The mean p that the fluid feels on a closed face of grid.boundary, if the path has one.
    virtual std::optional<double> pressureOnWall(int) const { return {}; }
};

} // namespace twoVelocity
