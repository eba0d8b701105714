// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/fields/fieldsFromFlow.H"

#include "flow/closedRegions.H"
#include "solver/boundaries/patchKinds.H"

#include "findRefCell.H"

namespace twoVelocity
{

using namespace Foam;

fieldsFromFlow::fieldsFromFlow(flowFields& fields, const caseTransport& transport,
                               const flowPath& flow, const tankFrame& tank)
    : fields_(fields), transport_(transport), addressing_(transport.addressing()), flow_(flow),
      tank_(tank),
      periodicGravity_(tank.moves() ? tank.periodicPart(fields.g.value()) : vector::zero)
{
    const dictionary* pimple = static_cast<const fvSolution&>(fields.mesh()).findDict("PIMPLE");
    if (!pimple || !(pimple->found("pRefCell") || pimple->found("pRefPoint")))
        return;

    // The point belongs to the tank, which a restart finds somewhere else.
    dictionary given(*pimple);
    if (tank.movesMesh() && given.found("pRefPoint"))
        given.set("pRefPoint",
                  point(tank.placed(pointField(1, given.get<point>("pRefPoint")))()[0]));
    setRefCell(fields.p, fields.p_rgh, given, referenceCell_, referenceValue_);
}

void fieldsFromFlow::prepareForReaders()
{
    // From now on OpenFOAM keeps the density of the step before.
    fields_.rho.oldTime();
    alphaPhiUn_ = std::make_unique<surfaceScalarField>(
        IOobject("alphaPhiUn", fields_.mesh().time().timeName(), fields_.mesh()),
        fields_.alphaPhi0);
}

vector fieldsFromFlow::velocityIn(label cell) const
{
    const int own = addressing_.cellOf[cell];
    return toVector(flow_.grid().meshVector(flow_.velocityIn(own) + frameIn(own)));
}

//- What p_rgh has more than the flow's, over the density. In the fixed frame it leaves out gravity
//  alone, and the flow's leaves out the tank's inertia too.
scalar fieldsFromFlow::ofFrame(const vec3& x) const
{
    if (!tank_.movesMesh())
        return 0;
    const cellGrid& grid = flow_.grid();
    return flow_.potential(x) -
           dot(toVec(fields_.g.value() - periodicGravity_), grid.origin + grid.meshVector(x)) +
           fields_.ghRef();
}

std::vector<double> fieldsFromFlow::flowPressure() const
{
    std::vector<double> pressure(flow_.grid().nCells(), 0);
    forAll(fields_.p_rgh, c)
    {
        const int cell = addressing_.cellOf[c];
        pressure[cell] = fields_.p_rgh[c] - fields_.rho[c] * ofFrame(flow_.grid().position(cell));
    }
    return pressure;
}

//- p less the flow's pressure.
scalar fieldsFromFlow::weightIn(label cell) const
{
    return fields_.rho[cell] * flow_.potential(flow_.grid().position(addressing_.cellOf[cell]));
}

void fieldsFromFlow::storeAtPatches(const labelList& patches)
{
    vectorField& U = fields_.U.primitiveFieldRef();
    for (const label p : patches)
    {
        fvsPatchScalarField& phi = fields_.phi.boundaryFieldRef()[p];
        forAll(phi, i)
        {
            const cellSide side = addressing_.sideOf[phi.patch().start() + i];
            phi[i] = side.outward() * flow_.flux()[side.face()];
            U[phi.patch().faceCells()[i]] = velocityIn(phi.patch().faceCells()[i]);
        }
    }
}

void fieldsFromFlow::storeMixture()
{
    fields_.alpha.correctBoundaryConditions();
    fields_.updateDensity();
    fields_.mixture.correct();
}

void fieldsFromFlow::storeVelocities()
{
    facesFromGrid(addressing_, fields_.phi,
                  [&](cellSide side) { return side.outward() * flow_.flux()[side.face()]; });
    vectorField& U = fields_.U.primitiveFieldRef();
    forAll(U, c)
    {
        U[c] = velocityIn(c);
    }
    if (transport_.engine().cellVelocity())
        transport_.fields().storeUn(flow_.absoluteFlux());
    else
        transport_.fields().storeUn(transport_.engine());
}

void fieldsFromFlow::completeVelocities()
{
    transport_.fields().completeCellFields(transport_.engine());
    fields_.alpha.correctBoundaryConditions();
    fields_.updateDensity();
    for (const fvPatch& patch : fields_.mesh().boundary())
        fields_.updateMassFlux(patch.index());
    fields_.U.correctBoundaryConditions();

    // The grid has no faces for the swirl to cross.
    for (fvsPatchScalarField& phi : fields_.phi.boundaryFieldRef())
        if (const fvPatch& patch = phi.patch(); patch.type() == "wedge")
            phi == (fields_.U.boundaryField()[patch.index()] & patch.Sf());
    fields_.mixture.correct();
}

//- In a closed region only differences of pressure count. p is set to pRefValue in the reference
//  cell, and in a region without that cell p_rgh has a mean of zero. Returns what that takes off.
std::vector<double> fieldsFromFlow::storeCellPressures()
{
    const std::vector<int>& cellOf = addressing_.cellOf;
    pressureReference reference;
    if (referenceCell_ >= 0)
    {
        reference = {cellOf[referenceCell_], referenceValue_ - weightIn(referenceCell_)};
    }
    std::vector<double> levels =
        pressureLevels(flow_.grid(), flow_.regions(), flow_.pressure(), reference);
    scalarField& p_rgh = fields_.p_rgh.primitiveFieldRef();
    scalarField& p = fields_.p.primitiveFieldRef();
    forAll(p_rgh, c)
    {
        const int region = flow_.regions().regionOf(cellOf[c]);
        p_rgh[c] = flow_.pressure()[cellOf[c]] - (region >= 0 ? levels[region] : 0);
        p[c] = p_rgh[c] + weightIn(c);
        if (tank_.movesMesh())
            p_rgh[c] += fields_.rho[c] * ofFrame(flow_.grid().position(cellOf[c]));
    }
    return levels;
}

//- p_rgh falls towards a wall that accelerates away, with a body or with the tank.
void fieldsFromFlow::setWallGradients()
{
    const cellGrid& grid = *addressing_.grid;
    for (fvPatchScalarField& p_rgh : fields_.p_rgh.boundaryFieldRef())
    {
        const fvPatch& patch = p_rgh.patch();
        setGradient(
            p_rgh,
            [&](label i)
            {
                const cellSide side = addressing_.sideOf[patch.start() + i];
                const int index = grid.boundaryIndex(side.face());
                const vec3 x = grid.gridVector(toVec(patch.Cf()[i]) - grid.origin);
                const double rise = ofFrame(x) - ofFrame(grid.position(grid.boundary[index].cell));
                const double away = flow_.conditions()[index].body >= 0
                                        ? side.outward() * flow_.acceleration()[side.face()]
                                        : 0;
                return fields_.rho[patch.faceCells()[i]] * (rise * patch.deltaCoeffs()[i] - away);
            });
    }
}

void fieldsFromFlow::storePressure()
{
    const std::vector<double> levels = storeCellPressures();
    setWallGradients();
    fields_.p_rgh.correctBoundaryConditions();

    const cellGrid& grid = *addressing_.grid;
    volScalarField::Boundary& patches = fields_.p.boundaryFieldRef();
    forBoundary(
        fields_.mesh(), addressing_,
        [&](int index, label patch, label i)
        {
            // So the forces on a wall are those that the fluid feels.
            if (const std::optional<double> felt = flow_.pressureOnWall(index))
            {
                const int region = flow_.regions().regionOf(grid.boundary[index].cell);
                patches[patch][i] = *felt - (region >= 0 ? levels[region] : 0);
                return;
            }

            // A condition that gives p itself has been converted to that.
            const boundaryCondition& given = flow_.conditions()[index];
            const vec3 x = grid.gridVector(toVec(patches[patch].patch().Cf()[i]) - grid.origin);
            patches[patch][i] =
                given.open && given.kind != boundaryCondition::pressureKind::reduced
                    ? given.pressure
                    : fields_.p_rgh.boundaryField()[patch][i] +
                          fields_.rho.boundaryField()[patch][i] * (flow_.potential(x) - ofFrame(x));
        });
    fields_.p.correctBoundaryConditions();

    for (std::size_t patch = 0; patch < crossedPatches_.size(); ++patch)
        fields_.rhoPhi.boundaryFieldRef()[label(patch)] == crossedPatches_[patch];
}

void fieldsFromFlow::keepCrossed()
{
    crossedPatches_.clear();
    for (const fvsPatchScalarField& patch : fields_.rhoPhi.boundaryField())
        crossedPatches_.emplace_back(patch);
    if (alphaPhiUn_)
        *alphaPhiUn_ = fields_.alphaPhi0;
}

void fieldsFromFlow::storeCrossed(const crossedVolumes* liquid)
{
    if (!liquid)
    {
        fields_.interpolateFluxes();
        keepCrossed();
        return;
    }

    // Alpha moves by the liquid's volumes, so the gas has the rest of the flux.
    const double perTime = 1 / fields_.mesh().time().deltaTValue();
    const auto ofPhases = [&](surfaceScalarField& field, double first, double second)
    {
        const double ofLiquid = liquid->phase == 0 ? first : second;
        const double ofGas = liquid->phase == 0 ? second : first;
        facesFromGrid(addressing_, field,
                      [&](cellSide side)
                      {
                          const double wet = perTime * liquid->byFace[side.face()];
                          return side.outward() *
                                 (ofLiquid * wet + ofGas * (flow_.flux()[side.face()] - wet));
                      });
    };
    ofPhases(fields_.alphaPhi0, 1, 0);
    ofPhases(fields_.rhoPhi, fields_.densityOf(0), fields_.densityOf(1));
    keepCrossed();
}

} // namespace twoVelocity
