// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/patchConditions.H"

#include "solver/caseChecks.H"

#include "alphaContactAngleTwoPhaseFvPatchScalarField.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

//- Heights cannot follow a contact angle that is nearer than this to 0 or to 180 degrees.
constexpr scalar flattestAngle = 10;

} // namespace

patchConditions::patchConditions(flowFields& fields, const gridAddressing& addressing, int liquid)
    : fields_(fields), addressing_(addressing), liquid_(liquid),
      conditions(addressing.grid->boundary.size())
{
    const wordList steady = {"noSlip",        "slip",       "symmetry",
                             "symmetryPlane", "fixedValue", "constantAlphaContactAngle"};
    const wordList local = {"zeroGradient", "inletOutlet", "pressureInletOutletVelocity",
                            "totalPressure", "fixedFluxPressure"};
    for (const fvPatch& patch : fields.mesh().boundary())
    {
        const label p = patch.index();
        if (patch.coupled() || patch.type() == "empty")
            continue;
        const word& ofAlpha = fields.alpha.boundaryField()[p].type();
        const word& ofU = fields.U.boundaryField()[p].type();
        const fvPatchScalarField& p_rgh = fields.p_rgh.boundaryField()[p];
        for (const word& type : {ofAlpha, ofU, p_rgh.type()})
            readsInterior_ = readsInterior_ || !(steady.found(type) || local.found(type));

        const bool isShut =
            ofU != "fixedValue" || gMax(mag(fields.U.boundaryField()[p] & patch.Sf())) <= 0;
        if (isOpen(p_rgh) || !isShut || !steady.found(ofU) ||
            !(steady.found(ofAlpha) || ofAlpha == "zeroGradient"))
            changing_.append(p);
        else
            readPatch(p);
        readContactAngle(p, nullptr);
    }
    update(fields.mesh().time().value(), nullptr);
    refuseOpenBaffles();
}

int patchConditions::indexOf(label patch, label face) const
{
    const label start = fields_.mesh().boundary()[patch].start();
    return addressing_.grid->boundaryIndex(addressing_.sideOf[start + face].face());
}

void patchConditions::refuseOpenBaffles() const
{
    const auto& grid = dynamic_cast<const latticeGrid&>(*addressing_.grid);
    std::string cause;
    forBoundary(fields_.mesh(), addressing_,
                [&](int index, label patch, label)
                {
                    const boundaryFace& b = grid.boundary[index];
                    const int behind = grid.step(b.cell, grid.axisOf(b.face), b.outward > 0);
                    if (conditions[index].open && grid.layer[behind] != cellGrid::outside)
                        cause =
                            "patch " + fields_.mesh().boundary()[patch].name() +
                            ": a baffle cannot have a fixed pressure. Give its velocity instead";
                });
    stopIfAny(fileOf(fields_.p_rgh), cause);
}

void patchConditions::readPatch(label patch)
{
    const auto& grid = dynamic_cast<const latticeGrid&>(*addressing_.grid);
    const fvPatchVectorField& U = fields_.U.boundaryField()[patch];
    const fvPatchScalarField& p_rgh = fields_.p_rgh.boundaryField()[patch];
    const vectorField drag(-U.gradientInternalCoeffs());
    const vectorField source(U.gradientBoundaryCoeffs());
    const bool open = isOpen(p_rgh);

    const bool slides = wordList({"slip", "symmetry", "symmetryPlane"}).found(U.type());
    forAll(U, i)
    {
        const int index = indexOf(patch, i);
        boundaryCondition& set = conditions[index];
        const vec3 velocity = grid.gridVector(toVec(U[i]));
        const double across = velocity[grid.axisOf(grid.boundary[index].face)];

        // A wall that moves along itself has round-off across it.
        const bool shut = slides || std::abs(across) <= tolerance::wallFlux * length(velocity);
        set.open = open;
        set.pressure = p_rgh[i];
        set.velocity = open || shut ? 0 : across;
        set.adjustable = !slides && U.assignable();
        if (slides)
            continue;
        set.shearSource = grid.gridVector(toVec(source[i]));
        set.shearDrag = grid.gridVector(toVec(drag[i]));
    }
}

void patchConditions::readContactAngle(label patch, const liquidSurface* surface)
{
    const auto* angle = dynamic_cast<const alphaContactAngleTwoPhaseFvPatchScalarField*>(
        &fields_.alpha.boundaryField()[patch]);
    if (!angle)
        return;

    // As in interFoam, the normal points into the first phase, and the angle is through that phase.
    const fvPatch& faces = angle->patch();
    fvsPatchVectorField normals(faces, DimensionedField<vector, surfaceMesh>::null(),
                                vectorField(faces.size(), Zero));
    for (label i = 0; surface && i < faces.size(); ++i)
        if (const int p = surface->place(addressing_.cellOf[faces.faceCells()[i]]); p >= 0)
        {
            const vec3 n = surface->grid.meshVector(surface->pieces[p].normal);
            normals[i] = (liquid_ == 0 ? -1 : 1) * vector(n[0], n[1], n[2]);
        }
    const scalarField degrees(angle->theta(fields_.U.boundaryField()[patch], normals));
    forAll(degrees, i)
    {
        const scalar theta = std::clamp(degrees[i], flattestAngle, 180 - flattestAngle);
        conditions[indexOf(patch, i)].contactAngle =
            (liquid_ == 0 ? theta : 180 - theta) / 180 * M_PI;
    }
}

void patchConditions::update(scalar time, const liquidSurface* surface)
{
    const shiftedTime shifted(fields_.mesh().time(), time);
    for (const label p : changing_)
    {
        fields_.alpha.boundaryFieldRef()[p].evaluate();
        const scalarField& alpha = fields_.alpha.boundaryField()[p];
        fields_.rho.boundaryFieldRef()[p] ==
            alpha* fields_.mixture.rho1().value() + (1 - alpha) * fields_.mixture.rho2().value();
        fields_.updateMassFlux(p);
        fields_.U.boundaryFieldRef()[p].evaluate();
        if (isOpen(fields_.p_rgh.boundaryField()[p]))
            fields_.p_rgh.boundaryFieldRef()[p].evaluate();
        readPatch(p);
        readContactAngle(p, surface);
    }
    if (!fields_.isTurbulent())
        return;
    const tmp<volScalarField> nut = fields_.turbulence->nut();
    forBoundary(fields_.mesh(), addressing_,
                [&](int index, label patch, label i)
                { conditions[index].eddyNu = nut().boundaryField()[patch][i]; });
}

void patchConditions::setInflow(scalar time, transport& engine)
{
    if (changing_.empty())
        return;
    const auto& grid = dynamic_cast<const latticeGrid&>(*addressing_.grid);
    const shiftedTime shifted(fields_.mesh().time(), time);
    bool changed = false;
    for (const label p : changing_)
    {
        fields_.alpha.boundaryFieldRef()[p].evaluate();
        fields_.U.boundaryFieldRef()[p].evaluate();
        forAll(fields_.U.boundaryField()[p], i)
        {
            // The velocity across the face is the face's own.
            const int index = indexOf(p, i);
            vec3 entering = grid.gridVector(toVec(fields_.U.boundaryField()[p][i]));
            entering[grid.axisOf(grid.boundary[index].face)] = absent;
            for (staggeredField& field : engine.momentum()->field)
                field.boundary[index].given = entering;
            const double alpha = fields_.alpha.boundaryField()[p][i];
            changed = std::exchange(engine.state().inflow[index], alpha) != alpha || changed;
        }
    }
    for (staggeredField& field : engine.momentum()->field)
        grid.boundaryHalo.sync(field.boundary);
    if (ranks::any(changed))
        engine.inflowChanged();
}

} // namespace twoVelocity
