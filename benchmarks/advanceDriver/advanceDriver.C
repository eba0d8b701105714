// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Calls twoVelocityVOF::advance() as a flow solver would, with a new flux at every step: 0/phi
// scaled by cos(pi t/endTime). Where momentum is carried, each phase is given that flux as its own.

#include "twoVelocityVOF.H"

#include "argList.H"
#include "surfaceFields.H"

#include <chrono>
#include <utility>

using namespace Foam;

int main(int argc, char* argv[])
{
    argList::addNote("Moves alpha.water with a new flux at every step, for the benchmark");
#include "setRootCase.H"
#include "createTime.H"
    const fvMesh mesh(
        IOobject(fvMesh::defaultRegion, runTime.timeName(), runTime, IOobject::MUST_READ));
    surfaceScalarField phi(IOobject("phi", runTime.timeName(), mesh, IOobject::MUST_READ), mesh);
    twoVelocityVOF vof(mesh);

    label nSteps = 0;
    scalar applied = 1;
    const auto start = std::chrono::steady_clock::now();
    for (; runTime.loop(); ++nSteps)
    {
        const scalar middle = runTime.value() - 0.5 * runTime.deltaTValue();
        const scalar scale =
            std::cos(constant::mathematical::pi * middle / runTime.endTime().value());
        phi *= dimensionedScalar("change", dimless, scale / std::exchange(applied, scale));
        vof.staggered() ? vof.advance(phi, phi) : vof.advance(phi);
    }
    Info << "Loop: " << nSteps << " steps in "
         << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() << " s"
         << endl;
    vof.reportFolds();
    vof.alpha().write();
    return 0;
}
