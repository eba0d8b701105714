// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The frame of a tank that dynamicMeshDict moves as a solid body. The mesh stays where it is, and
// the motion becomes forces. If a point x of the tank is at o + R x, then in the tank's axes
//
//     g' = R^T (g - d2o/dt2),      omega x = R^T dR/dt,
//
// and d(omega)/dt x is the antisymmetric part of R^T d2R/dt2. The derivatives are differences over
// a time step each way, or over less if the tank turns far in that.
#pragma once

#include "flow/fluidProperties.H"
#include "grid/cellGrid.H"

#include "fvMesh.H"
#include "solidBodyMotionFunction.H"

namespace twoVelocity
{

class tankFrame
{
    const Foam::Time& time_;
    const cellGrid& grid_;
    Foam::dictionary dict_;
    Foam::autoPtr<Foam::solidBodyMotionFunction> motion_;
    vec3 velocity_{};

    //- Where the grid's three axes and its origin are.
    std::array<vec3, 4> placeAt(Foam::scalar time) const;

    //- The places at three times, a gap apart, as near to the present as the run allows.
    struct samples
    {
        Foam::scalar middle;
        Foam::scalar gap;
        std::array<vec3, 4> at[3];

        double turnOf(int axis) const
        {
            return length(at[2][axis] - at[1][axis]) + length(at[1][axis] - at[0][axis]);
        }
    };

    samples sample() const;

public:
    //- Stops at any other change of the mesh.
    tankFrame(const Foam::fvMesh& mesh, const cellGrid& grid);

    bool moves() const { return motion_.get() != nullptr; }

    //- Sets the gravity and the rotation that the fluids feel at present.
    void apply(const Foam::vector& g, fluidProperties& fluids);

    //- Of the grid's origin, in its axes, as of the last apply().
    const vec3& velocity() const { return velocity_; }
};

} // namespace twoVelocity
