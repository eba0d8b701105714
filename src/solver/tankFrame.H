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
#include "foam/mesh/gridAddressing.H"

#include "fvMesh.H"
#include "solidBodyMotionFunction.H"

namespace twoVelocity
{

class tankFrame
{
    const Foam::Time& time_;
    Foam::dictionary dict_;
    Foam::autoPtr<Foam::solidBodyMotionFunction> motion_;
    bool meshWasMoved_ = false;
    std::shared_ptr<const gridAddressing> addressing_;
    frameVelocity velocity_;
    Foam::septernion place_ = Foam::septernion::I;

    void readMotion();
    void putMeshBack(Foam::fvMesh& mesh);

    //- Where the grid's three axes and its origin are.
    std::array<vec3, 4> placeAt(Foam::scalar time) const;

    //- The places at three times, a gap apart, as near to the present as the motion is known.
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
    //- Collective. Stops at any other change of the mesh. Puts back a mesh that interFoam has
    //  moved.
    tankFrame(Foam::fvMesh& mesh, const std::string& whyPolyhedral);

    //- Whether it did, so that the vectors of the present time are in the fixed axes.
    bool meshWasMoved() const { return meshWasMoved_; }

    //- Looks up where the tank is at the present time.
    void findPlace();

    //- As of then: where points of the tank are, and a vector's components in its axes.
    Foam::tmp<Foam::pointField> inFixedFrame(const Foam::pointField& points) const;
    void turnIntoTank(Foam::vectorField& vectors) const;

    bool moves() const { return motion_.get() != nullptr; }

    //- Sets the gravity and the rotation that the fluids feel at present.
    void apply(const Foam::vector& g, fluidProperties& fluids);

    //- In the grid's axes, as of the last apply().
    const frameVelocity& velocity() const { return velocity_; }
};

} // namespace twoVelocity
