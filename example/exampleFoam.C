// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A solver of your own: two phases that slide past each other at constant velocities.

#include "argList.H"
#include "twoVelocityVOF.H"

using namespace Foam;

int main(int argc, char* argv[])
{
#include "setRootCase.H"
#include "createTime.H"
    fvMesh mesh(IOobject(fvMesh::defaultRegion, runTime.timeName(), runTime, IOobject::MUST_READ));

    // Reads the phases, the settings, alpha and Un.
    twoVelocityVOF vof(mesh);

    const dimensionedVector water("U", dimVelocity, vector(1.5, -0.5, 0));
    const dimensionedVector air("U", dimVelocity, vector(-0.5, 1.5, 0));
    const surfaceScalarField phiWater(water & mesh.Sf());
    const surfaceScalarField phiAir(air & mesh.Sf());

    while (runTime.loop())
    {
        vof.advance(phiWater, phiAir);
        Info << "Time = " << runTime.timeName() << "  volume = " << vof.totals().phase[0].volume
             << endl;
        runTime.write();
    }
    return 0;
}
