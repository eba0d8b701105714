// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Solves the Navier-Stokes equations for two fluids with a sharp interface, each with its own
// velocity. It runs interFoam's cases, on rectilinear meshes.

#include "flowCase.H"
#include "flowClock.H"
#include "flowLog.H"

#include "foam/input/caseOpening.H"

#include "fvCFD.H"
#include "mapPolyMesh.H"

using namespace Foam;
using namespace twoVelocity;

namespace
{

void solve(Time& runTime, const fvMesh& mesh)
{
    flowClock clock(runTime);
    flowCase fluids(mesh);
    latticeFlow& flow = fluids.flow();

    fluids.start(clock.isRestart(), clock.lead());
    flowLog log(mesh, fluids.phases(), flow, clock.lead());
    if (!clock.isRestart())
    {
        clock.adjust(flow);
        const scalar duration = clock.firstForceTime();
        fluids.updateConditions(clock.lead());
        flow.accelerate(duration);
    }
    fluids.endStep(clock.lead(), false);

    while (runTime.run())
    {
        clock.adjust(flow);
        ++runTime;
        const scalar duration = clock.nextForceTime();

        if (!fluids.moveFluids())
            clock.stopDiverged(flow);
        fluids.updateConditions(clock.lead());
        const stepReport effort = flow.accelerate(duration);
        fluids.endStep(clock.lead(), true);

        log.record(clock.lead(), clock.courant(), effort);
        if (runTime.writeTime())
        {
            fluids.storeFields();
            runTime.write();
            fluids.writeDerived();
            clock.write();
        }
    }
    log.summarise();
}

} // namespace

int main(int argc, char* argv[])
{
    argList::addNote("Solves the flow of two fluids with a sharp interface and two velocities."
                     " Runs interFoam's cases on rectilinear meshes");
#define NO_CONTROL
#include "postProcess.H"
#include "setRootCase.H"
    const std::unique_ptr<Time> runTime = openTime(args);
    const std::unique_ptr<fvMesh> mesh = openMesh(args, *runTime);
    try
    {
        solve(*runTime, *mesh);
    }
    catch (const failure& error)
    {
        stop("Time " + runTime->timeName(), error.what());
    }
    Info << "End" << nl << endl;
    return 0;
}
