// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "foam/mesh/gridAddressing.H"

#include "foam/mesh/meshPlacement.H"

#include "StringStream.H"
#include "Time.H"
#include "coupledPolyPatch.H"
#include "polyMesh.H"

#include <map>

namespace twoVelocity
{

using namespace Foam;

namespace
{

std::map<const polyMesh*, std::weak_ptr<const gridAddressing>> cache;

std::string findUnsupported(const polyMesh& mesh)
{
    for (const polyPatch& patch : mesh.boundaryMesh())
    {
        const std::string which = "patch " + patch.name() + " has type " + patch.type();
        if (patch.type().find("AMI") != word::npos || patch.type().find("ACMI") != word::npos)
            return which + ", and AMI is not supported. Make the two sides match, and use cyclic "
                           "or stitchMesh";
        // A patch whose library is not loaded shows its type only in what it writes.
        OStringStream entries;
        patch.write(entries);
        if (entries.str().find(" overset;") != std::string::npos)
            return "patch " + patch.name() +
                   " is overset, which is not supported. Use one body-fitted mesh";
        const auto* coupled = dynamic_cast<const coupledPolyPatch*>(&patch);
        if (coupled && !coupled->parallel())
            return "patch " + patch.name() +
                   " is a rotational cyclic, which is not supported. Mesh the whole circle, or use "
                   "a wedge";
    }
    return "";
}

bool mayMove(const polyMesh& mesh)
{
    return mesh.dynamic() || movedInThisRun(mesh);
}

bool fits(const gridAddressing& addressing, const polyMesh& mesh)
{
    if (addressing.facesInstance != mesh.facesInstance())
        return false;
    return addressing.placement
               ? addressing.placement->follow(mesh)
               : !mayMove(mesh) && addressing.pointsInstance == mesh.pointsInstance();
}

std::shared_ptr<const gridAddressing> build(const polyMesh& mesh, const std::string& whyPolyhedral,
                                            bool deforms)
{
    const auto made = std::make_shared<gridAddressing>();
    made->facesInstance = mesh.facesInstance();
    made->pointsInstance = mesh.pointsInstance();
    if (mayMove(mesh))
        made->placement = std::make_shared<meshPlacement>(mesh, deforms);

    const meshDescription description(mesh, made->placement ? made->placement->reference()
                                                            : mesh.points());
    if (made->placement && made->placement->deforms())
        made->whyNotLattice = "the mesh deforms";
    else if (!whyPolyhedral.empty())
        made->whyNotLattice = whyPolyhedral;
    else
        buildLatticeGrid(mesh, description, *made);
    if (!made->grid)
        buildPolyGrid(mesh, description, *made);
    std::copy_n(description.axes, 3, made->grid->axes);
    made->grid->origin = description.origin;
    if (made->placement)
        made->placement->attach(mesh, description, *made->grid);
    return made;
}

} // namespace

bool movedInThisRun(const polyMesh& mesh)
{
    return mesh.moving() && mesh.time().timeIndex() > mesh.time().startTimeIndex();
}

std::shared_ptr<const gridAddressing>
gridAddressing::of(const polyMesh& mesh, const std::string& whyPolyhedral, bool deforms)
{
    if (auto found = cache[&mesh].lock();
        found && fits(*found, mesh) && (whyPolyhedral.empty() || !found->whyNotLattice.empty()) &&
        (!deforms || found->placement->deforms()))
        return found;
    if (const std::string cause = ranks::firstMessage(findUnsupported(mesh)); !cause.empty())
        throw failure(cause);
    std::shared_ptr<const gridAddressing> made = build(mesh, whyPolyhedral, deforms);
    cache[&mesh] = made;
    return made;
}

void gridAddressing::forget(const polyMesh& mesh)
{
    cache.erase(&mesh);
}

} // namespace twoVelocity
