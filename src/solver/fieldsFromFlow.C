// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/fieldsFromFlow.H"

#include "flow/closedRegions.H"

#include "findRefCell.H"
#include "fixedFluxPressureFvPatchScalarField.H"
#include "linear.H"

namespace twoVelocity
{

using namespace Foam;

fieldsFromFlow::fieldsFromFlow(flowFields& fields, caseTransport& transport, latticeFlow& flow)
    : fields_(fields), transport_(transport), flow_(flow)
{
    const dictionary* pimple = static_cast<const fvSolution&>(fields.mesh()).findDict("PIMPLE");
    if (pimple && (pimple->found("pRefCell") || pimple->found("pRefPoint")))
        setRefCell(fields.p, fields.p_rgh, *pimple, referenceCell_, referenceValue_);
}

//- The mean of the phases' velocities, by volume.
vector fieldsFromFlow::velocityIn(label cell) const
{
    transport& engine = transport_.engine();
    const int c = transport_.addressing().cellOf[cell];
    vector u = Zero;
    for (const int phase : {0, 1})
        if (engine.state().holds(c, phase))
            u += engine.state().fraction(c, phase) *
                 cellVelocity(engine.state().grid, engine.momentum()->field[phase], c);
    return u;
}

void fieldsFromFlow::storeAtPatches(const labelList& patches)
{
    vectorField& U = fields_.U.primitiveFieldRef();
    for (const label p : patches)
    {
        fvsPatchScalarField& phi = fields_.phi.boundaryFieldRef()[p];
        forAll(phi, i)
        {
            const cellSide side = transport_.addressing().sideOf[phi.patch().start() + i];
            phi[i] = side.outward() * flow_.flux()[side.face()];
            U[phi.patch().faceCells()[i]] = velocityIn(phi.patch().faceCells()[i]);
        }
        fields_.updateMassFlux(p);
    }
}

void fieldsFromFlow::storeVelocity()
{
    facesFromGrid(transport_.addressing(), fields_.phi,
                  [&](cellSide side) { return side.outward() * flow_.flux()[side.face()]; });
    vectorField& U = fields_.U.primitiveFieldRef();
    forAll(U, c)
    {
        U[c] = velocityIn(c);
    }
    fields_.alpha.correctBoundaryConditions();
    fields_.updateDensity();
    for (const fvPatch& patch : fields_.mesh().boundary())
        fields_.updateMassFlux(patch.index());
    fields_.U.correctBoundaryConditions();
    fields_.mixture.correct();
}

//- In a closed region only differences of pressure count. p is set to pRefValue in the reference
//  cell, and in a region without that cell p_rgh has a mean of zero.
void fieldsFromFlow::storeCellPressures()
{
    const std::vector<int>& cellOf = transport_.addressing().cellOf;
    pressureReference reference;
    if (referenceCell_ >= 0)
    {
        const int c = cellOf[referenceCell_];
        reference = {c, referenceValue_ - flow_.mixture().density(c) * flow_.forces().potential(c)};
    }
    const std::vector<double> levels =
        pressureLevels(flow_.mixture().grid, flow_.regions(), flow_.pressure(), reference);
    scalarField& p_rgh = fields_.p_rgh.primitiveFieldRef();
    forAll(p_rgh, c)
    {
        const int region = flow_.regions().regionOf(cellOf[c]);
        p_rgh[c] = flow_.pressure()[cellOf[c]] - (region >= 0 ? levels[region] : 0);
    }
}

void fieldsFromFlow::storePressure()
{
    storeCellPressures();
    for (fvPatchScalarField& patch : fields_.p_rgh.boundaryFieldRef())
        if (auto* shut = dynamic_cast<fixedFluxPressureFvPatchScalarField*>(&patch))
            shut->updateSnGrad(scalarField(patch.size(), Zero));
    fields_.p_rgh.correctBoundaryConditions();

    vec3 gravity = flow_.fluids().gravity;
    for (int axis = 0; axis < 3; ++axis)
        gravity[axis] -= flow_.forces().bodyAcceleration(axis);
    gravity = flow_.mixture().grid.meshVector(gravity);
    fields_.updatePressure({gravity[0], gravity[1], gravity[2]}, flow_.fluids().ghRef);
    if (flow_.forces().turns())
        addCentrifugalPressure();
}

void fieldsFromFlow::addCentrifugalPressure()
{
    const cellGrid& grid = flow_.mixture().grid;
    const auto add = [&](scalarField& p, const scalarField& rho, const vectorField& centres)
    {
        forAll(p, i)
        {
            p[i] += rho[i] * flow_.fluids().frame.potential(
                                 grid.gridVector(toVec(centres[i]) - grid.origin));
        }
    };
    const volVectorField& centres = fields_.mesh().C();
    add(fields_.p.primitiveFieldRef(), fields_.rho, centres);
    forAll(centres.boundaryField(), patch)
    {
        add(fields_.p.boundaryFieldRef()[patch], fields_.rho.boundaryField()[patch],
            centres.boundaryField()[patch]);
    }
}

void fieldsFromFlow::storeMassFlux()
{
    const fvMesh& mesh = fields_.mesh();
    transport& engine = transport_.engine();
    if (!mesh.time().controlDict().found("functions"))
        return;
    if (!std::exchange(recordsMassFlux_, true))
    {
        fields_.rhoPhi = linearInterpolate(fields_.rho) * fields_.phi;
        engine.recordAlphaFlux();
        return;
    }
    const double* rho = engine.settings().rho;
    const double perTime = 1 / mesh.time().deltaTValue();
    facesFromGrid(transport_.addressing(), fields_.rhoPhi,
                  [&](cellSide side)
                  {
                      const double first = perTime * engine.alphaVolumeFlux()[side.face()];
                      return side.outward() *
                             (rho[1] * flow_.flux()[side.face()] + (rho[0] - rho[1]) * first);
                  });
}

} // namespace twoVelocity
