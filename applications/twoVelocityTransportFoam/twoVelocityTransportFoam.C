// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Moves an interface, and each phase's momentum and cell fields, with a prescribed flow.

#include "foam/input/caseOpening.H"
#include "foam/input/caseSettings.H"
#include "parallel/ranks.H"
#include "stepControl.H"
#include "transportLog.H"

#include <chrono>

using namespace Foam;

namespace
{

void printAudit(twoVelocityVOF& vof, const fvMesh& mesh, scalar duration)
{
    for (const word& regions : twoVelocity::regionMethodNames.names())
    {
        if (regions == "EMFPA" && mesh.nGeometricD() == 3)
            continue;
        const twoVelocityVOF::fluxingErrors errors = vof.audit(regions, duration);
        Info << "Fluxing errors of " << regions << ": overlap " << errors.overlap << " gap "
             << errors.gap << " transit " << errors.transit << " volume " << errors.volume << endl;
    }
}

//- The fields that Time::write() does not know of.
void writeDerived(const Time& runTime, twoVelocityVOF& vof, twoVelocity::prescribedFlow& flow,
                  bool apertures)
{
    flow.write();
    for (label phase = 0; phase < 2; ++phase)
    {
        if (vof.staggered())
            vof.velocity(phase)().write();
        if (apertures)
            vof.aperture(phase)().write();
    }
    if (apertures)
    {
        tmp<volScalarField> divergence = vof.cutCellDivergence(flow.shape(0), flow.shape(1));
        divergence.ref() *=
            dimensionedScalar("scale", dimless, flow.scaleOfShapes(runTime.value()));
        divergence().write();
    }
}

} // namespace

int main(int argc, char* argv[])
{
    argList::addNote("Transports a sharp interface and each phase's momentum with the flow of "
                     "constant/flowProperties");
    twoVelocity::addRegionOption();
#include "setRootCase.H"
    const std::unique_ptr<Time> timePtr = twoVelocity::openTime(args);
    Time& runTime = *timePtr;
    const std::unique_ptr<dynamicFvMesh> meshPtr = twoVelocity::openDynamicMesh(args, runTime);
    dynamicFvMesh& mesh = *meshPtr;

    twoVelocity::stepControl steps(runTime);
    twoVelocityVOF vof(mesh);
    twoVelocity::prescribedFlow flow(mesh, vof);
    twoVelocity::transportLog log(mesh, vof);
    const bool apertures = twoVelocity::settingsIn(mesh).getOrDefault("writeApertures", false);
    bool audit = twoVelocity::settingsIn(mesh).getOrDefault("audit", false);

    using clock = std::chrono::steady_clock;
    clock::duration inLoop{};
    const twoVelocity::ranks::traffic atStart = twoVelocity::ranks::sent();
    label nSteps = 0;
    bool written = true;

    // Time::run() calls the function objects, and runTimeControl may write from there.
    const auto run = [&]
    {
        const bool running = runTime.run();
        if (runTime.writeTime() && !std::exchange(written, true))
            writeDerived(runTime, vof, flow, apertures);
        return running;
    };
    for (auto start = clock::now(); run(); start = clock::now())
    {
        steps.adjust(flow, vof);
        ++runTime;
        ++nSteps;
        mesh.update();
        flow.followMesh();
        const scalar scale = flow.apply(runTime.value() - 0.5 * runTime.deltaTValue());
        const bool watched = !runTime.functionObjects().empty();
        if (vof.isOpen() || watched)
            flow.publish(scale, watched);
        if (std::exchange(audit, false))
            printAudit(vof, mesh, scale * runTime.deltaTValue());

        const scalar courant = vof.courantRate(scale) * runTime.deltaTValue();
        steps.record(courant);
        vof.step(scale);
        log.record(courant);
        if (watched)
            vof.storeFields();
        inLoop += clock::now() - start;
        written = runTime.writeTime();
        if (written)
        {
            vof.storeFields();
            runTime.write();
            writeDerived(runTime, vof, flow, apertures);
        }

        // The first function object may be added by an edit, and must find the fields up to date.
        if (!watched)
        {
            runTime.readModifiedObjects();
            if (!runTime.functionObjects().empty())
            {
                flow.publish(scale, true);
                vof.storeFields();
            }
        }
    }

    Info << nl << "Loop: " << nSteps << " steps in "
         << std::chrono::duration<double>(inLoop).count() << " s, without writing" << nl;
    if (UPstream::parRun() && nSteps > 0)
        Info << twoVelocity::ranks::describeTraffic(atStart, scalar(nSteps)).c_str() << nl;
    vof.reportFolds();
    runTime.printExecutionTime(Info);
    Info << "End" << nl << endl;
    return 0;
}
