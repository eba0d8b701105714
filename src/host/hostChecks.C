// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "host/hostChecks.H"

#include "foam/input/inputErrors.H"

#include "functionObject.H"
#include "fvMesh.H"

#include <filesystem>
#include <regex>
#include <typeinfo>

namespace twoVelocity
{

using namespace Foam;

namespace
{

struct unsuitableHost
{
    //- Patterns: for the solver's name, and for the name or C++ class of an object on its mesh. The
    //  second finds a copy of the solver under another name.
    const char* solver;
    const char* model;
    const char* reason;
};

const unsuitableHost unsuitableHosts[] = {
    {"(over)?[iI]nterPhaseChange(DyM)?Foam|interCondensatingEvaporatingFoam",
     "[pP]haseChange(TwoPhaseMixture|Properties)",
     "one phase changes into the other, so its flux has a real divergence"},
    {"(over)?[cC]ompressible(Multiphase)?Inter(DyM|Film|Iso)?Foam|cavitating(DyM)?Foam",
     "twoPhaseMixtureThermo|multiphaseMixtureThermo",
     "its phases are compressible, so its flux has a real divergence"},
    {"multiphaseInterFoam|interMixingFoam|icoReactingMultiphaseInterFoam",
     "multiphaseMixture|ThreePhaseMixture|multiphase(Inter)?System",
     "it is made for more than two phases"},
    {"MPPICInterFoam", "MPPICCloud", "particles take up volume, so its flux has a real divergence"},
    {"(twoPhase|multiphase|reactingTwoPhase|reactingMultiphase)EulerFoam", "twoPhaseSystem",
     "its phases are dispersed in each other, and have no sharp interface"}};

std::string solverName()
{
    return getEnv("FOAM_EXECUTABLE");
}

std::string whyNotHost(const fvMesh& mesh)
{
    std::string models;
    forAllConstIters(static_cast<const objectRegistry&>(mesh), object)
    {
        const regIOobject& model = **object;
        models += object.key() + " " + typeid(model).name() + " ";
    }
    for (const unsuitableHost& host : unsuitableHosts)
        if (std::regex_search(models, std::regex(host.model)))
            return host.reason;
    return "";
}

} // namespace

std::string whyNotHost(const std::string& solver)
{
    for (const unsuitableHost& host : unsuitableHosts)
        if (std::regex_match(solver, std::regex(host.solver)))
            return host.reason;
    return "";
}

void checkHost(const fvMesh& mesh, const std::string& file, const std::string& entry)
{
    const std::string byName = whyNotHost(solverName());
    const std::string reason = byName.empty() ? whyNotHost(mesh) : byName;
    if (!reason.empty())
        stop(file, entry + " cannot be used in " + solverName() + ": " + reason +
                       ".\n    It needs two incompressible phases without phase change, as in "
                       "interFoam and solvers derived from it");
}

void describeHost(bool offLattice)
{
    if (solverName() != "interFoam")
        Info << "twoVelocityVOF: the scheme is tested in interFoam. It takes "
             << solverName().c_str() << " to have two incompressible phases without phase change"
             << nl;

    std::error_code unknown;
    if (OPENFOAM == 1912 && offLattice &&
        std::filesystem::read_symlink("/proc/self/exe", unknown) == "/usr/bin/interFoam")
        WarningIn("twoVelocityVOF")
            << "This is Debian's interFoam, which is miscompiled. It may blow up on this mesh, "
            << "under any scheme. See docs/installing.md for one that works." << endl;
}

bool isDryRun()
{
    return functionObject::outputPrefix == "postProcessing-dry-run";
}

} // namespace twoVelocity
