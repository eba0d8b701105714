// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The Navier-Stokes equations for two incompressible fluids with a sharp interface, each with its
// own velocity. This is all of twoVelocityFoam but its main loop:
//
//     twoVelocityFlow flow(mesh);
//     while (runTime.run())
//     {
//         flow.step();
//         runTime.write();
//     }
//
// It reads an interFoam case, and registers its fields on the mesh under interFoam's names. Between
// two steps they are current, and the next step starts from whatever was done to alpha, U, phi, Un
// or the cellFields. A mesh that deforms or is refined must be a dynamicFvMesh, which step()
// updates. All but the accessors are collective. This header is C++11.
#pragma once

#include "surfaceFields.H"
#include "volFields.H"

#include <memory>

namespace Foam
{

class twoVelocityFlow
{
    struct parts;
    std::unique_ptr<parts> parts_;

public:
    //- Whether the caller reads or changes any field itself. If it does not, the fields are brought
    //  up to date only where OpenFOAM's own code looks at them, which is faster.
    enum class caller
    {
        usesFields,
        leavesFields
    };

    explicit twoVelocityFlow(fvMesh& mesh, caller use = caller::usesFields);

    twoVelocityFlow(const twoVelocityFlow&) = delete;
    twoVelocityFlow& operator=(const twoVelocityFlow&) = delete;
    ~twoVelocityFlow();

    //- Sets deltaT if controlDict has adjustTimeStep, advances the time, and solves for it.
    void step();

    volScalarField& alpha();
    volVectorField& U();
    const volScalarField& p() const;

    //- Logs the steps taken, their time and their iterations.
    void summarise() const;
};

} // namespace Foam
