// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/motion/caseMotion.H"

#include "foam/case/caseTransport.H"
#include "foam/input/meshChanges.H"

#include "dynamicFvMesh.H"

namespace twoVelocity
{

using namespace Foam;

caseMotion::caseMotion(fvMesh& mesh, caseSettings& settings)
    : mesh_(mesh), deforms_(readChanges(settings)), tank(mesh, settings), bodies(mesh)
{
    if (!deforms_)
        return;
    for (const auto& [field, name] : {std::pair(&speed_, "twoVelocityFoam:wallSpeed"),
                                      std::pair(&speedRate_, "twoVelocityFoam:wallAcceleration")})
        *field = std::make_unique<volScalarField>(IOobject(name, mesh.time().timeName(), mesh),
                                                  mesh, dimensionedScalar(dimless, Zero));
    if (ranks::any(mesh.moving()))
        findSpeeds();
}

//- True if the mesh deforms.
bool caseMotion::readChanges(caseSettings& settings)
{
    const dictionary dict = readConstant(mesh_, "dynamicMeshDict", false);
    const meshChanges changes(dict);
    checkMeshChanges(mesh_);
    refines_ = changes.refines;
    settings.deforms = changes.moves && !changes.isTank;
    if (refines_)
        settings.whyPolyhedral = "the mesh is refined";
    if ((refines_ || settings.deforms) && !mesh_.dynamic())
        stop(dict, "dynamicFvMesh",
             "this mesh deforms or is refined, and the program has given twoVelocityFlow a plain "
             "fvMesh. Make it with createDynamicFvMesh.H, and leave its update() to the flow");
    return settings.deforms;
}

void caseMotion::describe() const
{
    if (tank.moves() && !tank.movesMesh())
        Info << "twoVelocityFoam: the flow is solved and written in the frame of the moving tank. "
                "A U that we did not write is taken in the fixed frame, as in interFoam. "
                "'outputFrame fixed;' in twoVelocityVOF writes that frame"
             << nl;
    if (tank.movesMesh())
        Info << "twoVelocityFoam: the flow is solved in the frame of the moving tank, and written "
                "in the fixed frame"
             << nl;
    if (!bodies.empty())
        Info << "twoVelocityFoam: the bodies move with the pressure, implicitly. Their solver, "
                "accelerationRelaxation and accelerationDamping are ignored, but a zero holds them"
             << nl;
}

void caseMotion::mendWalls(volVectorField& U) const
{
    for (const fvPatch& patch : mesh_.boundary())
    {
        const label p = patch.index();
        if (patch.coupled() || (bodies.bodyOf(p) < 0 && !tank.movesMesh()))
            continue;
        const fvPatchVectorField& given = U.boundaryField()[p];
        if (given.type() != "noSlip" &&
            !(given.type() == "fixedValue" && patch.type() == "wall" && gSum(magSqr(given)) == 0))
            continue;
        Info << "twoVelocityFoam: patch " << patch.name()
             << " moves, so U has movingWallVelocity there" << nl;
        U.boundaryFieldRef().set(p, fvPatchVectorField::New("movingWallVelocity", patch, U));
        U.boundaryFieldRef()[p] == vector::zero;
    }
}

void caseMotion::advance()
{
    tank.advance();
    if (!deforms_)
        return;
    if (refines_)
        refinementListener::movePoints(mesh_);
    else
        dynamic_cast<dynamicFvMesh&>(mesh_).update();
    if (mesh_.topoChanging() && !refines_)
        stop(caseFile(mesh_, "constant", "dynamicMeshDict"),
             "the mesh has new cells. Only dynamicRefineFvMesh may change them");
    if (mesh_.moving())
        findSpeeds();
}

void caseMotion::findSpeeds()
{
    const scalar step = mesh_.time().deltaTValue();
    for (const fvPatch& patch : mesh_.boundary())
    {
        const label p = patch.index();
        const scalarField speed(mesh_.phi().boundaryField()[p] / max(patch.magSf(), VSMALL));
        if (lastStep_ > 0)
            speedRate_->boundaryFieldRef()[p] ==
                (speed - speed_->boundaryField()[p]) * (2 / (step + lastStep_));
        speed_->boundaryFieldRef()[p] == speed;
    }
    lastStep_ = step;
    lastMiddle_ = mesh_.time().value() - 0.5 * step;
}

tmp<scalarField> caseMotion::expectedSpeed(label patch) const
{
    return speed_->boundaryField()[patch] +
           (mesh_.time().value() - lastMiddle_) * speedRate_->boundaryField()[patch];
}

} // namespace twoVelocity
