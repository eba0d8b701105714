// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The frame of a tank that dynamicMeshDict moves as a solid body. The flow is solved in it, and
// the motion becomes forces. If a point x of the tank is at o + R x, then in the tank's axes
//
//     g' = R^T (g - d2o/dt2),      omega x = R^T dR/dt,
//
// and d(omega)/dt x is the antisymmetric part of R^T d2R/dt2. The derivatives are differences over
// a time step each way, or over less if the tank turns far in that.
//
// OpenFOAM's mesh and fields stay in that frame too, or are in the fixed one as they are in
// interFoam. The mesh then moves, and the grid's axes with it.
#pragma once

#include "flow/fluidProperties.H"
#include "foam/input/caseSettings.H"
#include "foam/mesh/gridAddressing.H"

#include "fvMesh.H"
#include "solidBodyMotionFunction.H"

namespace twoVelocity
{

class tankFrame
{
    Foam::fvMesh& mesh_;
    const Foam::Time& time_;
    Foam::dictionary dict_;
    Foam::autoPtr<Foam::solidBodyMotionFunction> motion_;
    bool meshWasMoved_ = false;
    std::shared_ptr<const gridAddressing> addressing_;
    frameVelocity velocity_;
    Foam::septernion place_ = Foam::septernion::I;

    //- The grid's three axes and its origin before any motion. And the points, if the mesh moves.
    std::array<vec3, 4> unmoved_{};
    Foam::pointField points_;
    bool movesMesh_ = false;

    void putMeshBack();
    void jumpTo(const Foam::pointField& points);
    void findPlace();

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
    //- Collective, as all that changes it is. Builds the grid, of the unmoved mesh if it is a tank.
    tankFrame(Foam::fvMesh& mesh, const caseSettings& settings);

    //- Hands that grid over. The tank keeps it only if it moves.
    std::shared_ptr<const gridAddressing> takeGrid();

    bool moves() const { return motion_.get() != nullptr; }
    bool movesMesh() const { return movesMesh_; }

    //- Whether the mesh was read as moved, so that the vectors read with it are in the fixed axes.
    //  The second turns such vectors into the axes that the mesh has now.
    bool meshWasMoved() const { return meshWasMoved_; }
    void alignWithMesh(Foam::vectorField& read) const;

    //- Call when the time has advanced.
    void advance();

    //- Where points of the unmoved mesh are in the fixed frame, and where those of the mesh are.
    Foam::tmp<Foam::pointField> placed(const Foam::pointField& points) const;
    Foam::tmp<Foam::pointField> inFixedFrame(const Foam::pointField& points) const;

    //- From the axes of the unmoved mesh to the grid's.
    vec3 fromUnmoved(const Foam::vector& v) const;

    //- Sets the gravity and the rotation that the fluids feel at present.
    void apply(const Foam::vector& g, fluidProperties& fluids);

    //- In the grid's axes, as of the last apply(). The second is what OpenFOAM's velocities have
    //  more than the flow's.
    const frameVelocity& velocity() const { return velocity_; }
    frameVelocity ofFields() const { return movesMesh_ ? velocity_ : frameVelocity(); }

    //- Adds a frame's velocity, times a factor, to that of each of the mesh's cells.
    void addVelocity(const frameVelocity& frame, double factor, Foam::vectorField& cells) const;

    //- The part of a vector in the fixed frame that lies along the periods of cyclic patches.
    Foam::vector periodicPart(const Foam::vector& v) const;
};

} // namespace twoVelocity
