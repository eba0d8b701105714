// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A force besides pressure, viscosity, gravity and surface tension, on any mesh:
//
//     du/dt = acceleration - drag u.
//
// The drag is implicit, in the viscous step and in the projection too. So any step is stable, and
// pressure drives no more through a porous zone than Darcy's law allows.
#pragma once

#include "geometry/vec.H"

#include <vector>

namespace twoVelocity
{

//- What a source is told of a cell. Vectors are in the mesh's axes.
struct sourceCell
{
    //- As the grid numbers it.
    int cell;
    vec3 position;

    //- The phases' mean by mass.
    vec3 velocity;
    double liquid;
    double density;
};

//- In the mesh's axes. Each component has its own drag, which must not be negative.
struct cellForce
{
    vec3 acceleration{};
    vec3 drag{};
};

//- A thin sheet on a face of the grid, across which pressure rises by jump - resistance u.
struct faceForce
{
    int face;
    double jump;
    double resistance;
};

class flowSource
{
public:
    virtual ~flowSource() = default;

    //- The same on all ranks. A source that is not active is not asked.
    virtual bool isActive() const { return true; }

    //- If so, it is asked a second time, with the velocity of the middle of the step.
    virtual bool usesVelocity() const { return true; }

    virtual cellForce inCell(const sourceCell&) const { return {}; }

    //- Each face is named by the rank that owns it.
    virtual std::vector<faceForce> onFaces() const { return {}; }

    //- The flux of a zone that turns while its mesh stays, which the fluids' own is relative to. It
    //  is given on the faces of the owned cells, by one source at most. A lattice has none.
    virtual void giveFrameFlux(std::vector<double>& /*flux*/) const {}

    //- In that list: a boundary face that turns with its zone, and lets nothing through.
    static constexpr double turnsWithZone = 1e100;

    //- The fastest such zone's angular velocity.
    virtual double turnRate() const { return 0; }
};

using sourceList = std::vector<const flowSource*>;

} // namespace twoVelocity
