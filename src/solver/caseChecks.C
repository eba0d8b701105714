// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/caseChecks.H"

#include "foam/input/foundationCases.H"

#include "volFields.H"

namespace twoVelocity
{

using namespace Foam;

word findRotatingZone(const fvMesh& mesh)
{
    for (const entry& e : readConstant(mesh, "MRFProperties", false))
        if (e.isDict() && e.keyword() != "FoamFile" && e.dict().getOrDefault("active", true))
            return e.keyword();
    return {};
}

namespace
{

void warnOfThickness(const fvMesh& mesh, const gridAddressing& addressing)
{
    if (addressing.grid->dims == 3)
        return;
    constexpr double even = 1e-3;
    double most = 0;
    forAll(mesh.V(), c)
    {
        most = std::max(most, 1 - mesh.V()[c] / addressing.grid->volume[addressing.cellOf[c]]);
    }
    if (ranks::any(most > even))
        WarningIn("twoVelocityFoam") << fileName(mesh.facesInstance() / mesh.meshDir()).c_str()
                                     << ": the front and back of this 2D mesh are not two planes, "
                                        "or those of one wedge. The flow is solved as if they were,"
                                        " so volumes and fluxes are those of a mesh as thick as "
                                        "this one's whole extent. flattenMesh mends that."
                                     << endl;
}

//- A case of interPhaseChangeFoam or of interCondensatingEvaporatingFoam has all that we read.
void warnOfPhaseChange(const fvMesh& mesh)
{
    for (const char* file : {"transportProperties", "phaseChangeProperties"})
        for (const char* key : {"phaseChangeTwoPhaseMixture", "phaseChangeTwoPhaseModel"})
            if (readConstant(mesh, file, false).found(key))
                WarningIn("twoVelocityFoam")
                    << "constant/" << file << ", entry " << key
                    << ": there is no phase change here. Both phases keep their volumes." << endl;
}

} // namespace

const caseSettings& fitToGrid(const fvMesh& mesh, const gridAddressing& addressing,
                              caseSettings& settings)
{
    if (addressing.whyNotLattice.empty())
        return settings;
    warnOfThickness(mesh, addressing);
    transportSettings& chosen = settings.transport;
    if (settings.dict.found("formulation") && chosen.model == formulation::twoVelocity)
        WarningIn("twoVelocityFoam") << "twoVelocityVOF/formulation in system/fvSolution asks for "
                                        "twoVelocity, which only the lattice path has."
                                        " The run goes on under oneVelocity."
                                     << endl;
    chosen.model = formulation::oneVelocity;
    chosen.staggered = false;
    chosen.collocated = true;
    if (!settings.dict.found("fluxInterpolant"))
        chosen.interpolant = "MC";
    return settings;
}

caseSettings readFlowSettings(const fvMesh& mesh)
{
    checkTurbulenceFile(mesh.time().globalPath() / "constant" / mesh.dbDir());
    caseSettings settings(mesh, settingsIn(mesh));
    settings.transport.inFlow = true;
    if (const word zone = findRotatingZone(mesh); !zone.empty())
        settings.whyPolyhedral = "constant/MRFProperties has the rotating zone " + zone;
    if (settings.transport.model == formulation::interfaceOnly)
        stop(settings.dict, "formulation",
             "interfaceOnly has no velocity to solve for. Valid choices: twoVelocity, oneVelocity");

    refusePorosity(readConstant(mesh, "porosityProperties", false));
    warnOfPhaseChange(mesh);

    const dictionary& schemes = static_cast<const fvSchemes&>(mesh);
    const dictionary* ddt = schemes.findDict("ddtSchemes");
    if (ddt && ddt->found("default") && word(ddt->lookup("default")) == "localEuler")
        stop(*ddt, "default",
             "twoVelocityFoam has no local time stepping. Use Euler, and in system/controlDict set "
             "'adjustTimeStep yes;', 'maxCo 0.8;', a small deltaT, and an endTime and a "
             "writeInterval in seconds");
    const dictionary* pimple = static_cast<const fvSolution&>(mesh).findDict("PIMPLE");
    if (pimple && pimple->getOrDefault("frozenFlow", false))
        stop(*pimple, "frozenFlow", "twoVelocityTransportFoam is the solver for a given flow");
    return settings;
}

} // namespace twoVelocity
