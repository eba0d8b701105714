// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The benchmark's peer: OpenFOAM v1912's isoAdvection class on the flux 0/phi and the velocity 0/U,
// both scaled by cos(pi t/endTime). It times its loop as twoVelocityTransportFoam does.

#include "argList.H"
#include "isoAdvection.H"
#include "surfaceFields.H"
#include "volFields.H"

#include <chrono>

using namespace Foam;

int main(int argc, char* argv[])
{
    argList::addNote("Moves alpha.water with isoAdvection, for the benchmark of twoVelocityVOF");
#include "setRootCase.H"
#include "createTime.H"
    const fvMesh mesh(
        IOobject(fvMesh::defaultRegion, runTime.timeName(), runTime, IOobject::MUST_READ));
    const auto file = [&](const word& name)
    { return IOobject(name, runTime.timeName(), mesh, IOobject::MUST_READ); };
    volScalarField alpha(file("alpha.water"), mesh);
    surfaceScalarField phi(file("phi"), mesh);
    volVectorField U(file("U"), mesh);
    isoAdvection advector(alpha, phi, U);

    label nSteps = 0;
    scalar applied = 1;
    const auto start = std::chrono::steady_clock::now();
    for (; runTime.loop(); ++nSteps)
    {
        // Scaled in place, which spares the peer the memory of a second copy.
        const scalar middle = runTime.value() - 0.5 * runTime.deltaTValue();
        const scalar scale =
            std::cos(constant::mathematical::pi * middle / runTime.endTime().value());
        const dimensionedScalar change("change", dimless, scale / applied);
        applied = scale;
        phi *= change;
        U *= change;
        advector.advect();
    }
    Info << "Loop: " << nSteps << " steps in "
         << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() << " s"
         << endl;
    alpha.write();
    return 0;
}
