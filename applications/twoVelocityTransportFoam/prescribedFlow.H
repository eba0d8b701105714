// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The advecting flux of constant/flowProperties: a shape in space for one or both phases, times a
// scale that is a function of time. The flow is given in the fixed frame. On a moving mesh the
// shape is instead the whole flux of a step, relative to the mesh, and its scale is one.
#pragma once

#include "twoVelocityVOF.H"

#include "Function1.H"

#include <functional>
#include <vector>

namespace twoVelocity
{

class prescribedFlow
{
    const Foam::fvMesh& mesh_;
    Foam::twoVelocityVOF& vof_;
    const bool gasUnused_;
    Foam::autoPtr<Foam::Function1<Foam::scalar>> scale_;
    Foam::scalar period_ = 0;

    //- One for both phases, or one each. Fluxes that are read have no function.
    std::vector<std::unique_ptr<Foam::surfaceScalarField>> shapes_;
    std::vector<std::function<Foam::scalarField(Foam::scalar)>> functions_;
    bool steady_ = true;
    Foam::scalar shapeTime_ = 0;
    const bool meshMoves_;
    bool meshChanged_ = false;

    //- The flux that boundary conditions and function objects look up.
    std::unique_ptr<Foam::surfaceScalarField> phi_;

    void readFields();
    void addFunction(const Foam::word& name, const Foam::dictionary& dict, const Foam::word& type,
                     const Foam::wordList& otherKeys);
    void setShapes(Foam::scalar time);
    Foam::scalar scale(Foam::scalar time) const;

public:
    prescribedFlow(const Foam::fvMesh& mesh, Foam::twoVelocityVOF& vof);

    //- Whether the shape is the same at all times.
    bool steady() const { return steady_; }
    bool meshMoves() const { return meshMoves_; }
    Foam::scalar scaleOfShapes(Foam::scalar time) const { return meshMoves_ ? 1 : scale(time); }

    //- Call after each update of the mesh.
    void followMesh() { meshChanged_ = meshMoves_ || mesh_.changing(); }

    //- Collective. Gives the transport the shape of this time, and returns the scale.
    Foam::scalar apply(Foam::scalar time);

    //- Updates the registered phi: on the boundary, or everywhere.
    void publish(Foam::scalar scale, bool everywhere);

    const Foam::surfaceScalarField& shape(Foam::label phase) const
    {
        return *shapes_[shapes_.size() == 2 ? phase : 0];
    }

    //- Fluxes that were read go into each time folder too, for a restart under a new decomposition.
    void write();
};

} // namespace twoVelocity
