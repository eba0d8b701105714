// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A flow solver of your own: twoVelocityFoam, with velocities that decay at controlDict's
// decayRate.

#include "argList.H"
#include "twoVelocityFlow.H"

using namespace Foam;

int main(int argc, char* argv[])
{
#include "setRootCase.H"
#include "createTime.H"
    fvMesh mesh(IOobject(fvMesh::defaultRegion, runTime.timeName(), runTime, IOobject::MUST_READ));
    const scalar rate = runTime.controlDict().getOrDefault<scalar>("decayRate", 0);

    twoVelocityFlow flow(mesh);
    while (runTime.run())
    {
        flow.step();
        Info << "Highest pressure " << gMax(flow.p()) << endl;
        flow.U().primitiveFieldRef() *= std::exp(-rate * runTime.deltaTValue());
        runTime.write();
    }
    return 0;
}
