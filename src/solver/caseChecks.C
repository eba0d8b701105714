// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/caseChecks.H"

#include "foam/case/caseTransport.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

void refuseRotatingZones(const dictionary& list)
{
    for (const entry& e : list)
        if (e.isDict() && e.keyword() != "FoamFile" && e.dict().getOrDefault("active", true))
            stop(list, e.keyword(),
                 "twoVelocityFoam has no rotating frames. Remove the entry, or put our scheme into "
                 "interFoam with useDonatingRegion");
}

} // namespace

void checkFlowCase(const fvMesh& mesh, const caseSettings& settings)
{
    if (mesh.dynamic())
        stop(caseFile(mesh, "constant", "dynamicMeshDict"),
             "twoVelocityFlow follows this file itself. Give it a plain fvMesh");
    const std::string why = addressingOf(mesh)->whyNotLattice;
    if (!why.empty())
        stop(mesh.facesInstance() / mesh.meshDir(),
             "twoVelocityFoam needs a rectilinear mesh. This one is not: " + why +
                 ".\n    interFoam can move the interface with our scheme on any mesh. To set that "
                 "up, run useDonatingRegion in the case");
    if (settings.transport.model == formulation::interfaceOnly)
        stop(settings.dict, "formulation",
             "interfaceOnly has no velocity to solve for. Valid choices: twoVelocity, oneVelocity");

    refuseRotatingZones(readConstant(mesh, "MRFProperties", false));
    refusePorosity(readConstant(mesh, "porosityProperties", false));

    const dictionary& schemes = static_cast<const fvSchemes&>(mesh);
    const dictionary* ddt = schemes.findDict("ddtSchemes");
    if (ddt && ddt->found("default") && word(ddt->lookup("default")) == "localEuler")
        stop(*ddt, "default", "twoVelocityFoam has no local time stepping. Use Euler");
    const dictionary* pimple = static_cast<const fvSolution&>(mesh).findDict("PIMPLE");
    if (pimple && pimple->getOrDefault("frozenFlow", false))
        stop(*pimple, "frozenFlow", "twoVelocityTransportFoam is the solver for a given flow");
}

} // namespace twoVelocity
