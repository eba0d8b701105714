// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Solves the Navier-Stokes equations for two fluids with a sharp interface, each with its own
// velocity. It runs interFoam's cases.

#include "foam/input/caseOpening.H"
#include "quickNumbers.H"
#include "solver/postProcessing.H"
#include "solver/twoVelocityFlow.H"

#include "fvCFD.H"
#include "mapPolyMesh.H"

#ifdef __GLIBC__
#include <malloc.h>
#endif

using namespace Foam;
using namespace twoVelocity;

int main(int argc, char* argv[])
{
    argList::addNote("Solves the flow of two fluids with a sharp interface and two velocities."
                     " Runs interFoam's cases");
    quickNumbers::use();
#define NO_CONTROL
#include "postProcess.H"
#include "setRootCase.H"
    const std::unique_ptr<Time> runTime = openTime(args);
    const std::unique_ptr<fvMesh> mesh = openDynamicMesh(args, *runTime, true);

    twoVelocityFlow flow(*mesh, twoVelocityFlow::caller::leavesFields);
#ifdef __GLIBC__
    // Each step frees and takes the same large arrays. Handed back, they would be faulted in anew.
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, 1 << 30);
#endif
    while (runTime->run())
    {
        flow.step();
        runTime->write();
    }
    flow.summarise();
    Info << "End" << nl << endl;
    return 0;
}
