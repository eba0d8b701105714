// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/boundaries/patchConditions.H"

#include "grid/lattice/latticeGrid.H"
#include "solver/boundaries/patchKinds.H"

#include "alphaContactAngleTwoPhaseFvPatchScalarField.H"
#include "fixedValueFvPatchFields.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

//- Heights cannot follow a contact angle that is nearer than this to 0 or to 180 degrees.
constexpr scalar flattestAngle = 10;

//- Making an fvMatrix updates a condition's coefficients, and evaluate() would then keep those.
template<class Patch>
void evaluateAnew(Patch& patch)
{
    if (patch.updated())
        patch.evaluate();
    patch.evaluate();
}

} // namespace

patchConditions::patchConditions(flowFields& fields, const caseMotion& motion,
                                 const gridAddressing& addressing, transport& engine)
    : fields_(fields), motion_(motion), tank_(motion.tank), addressing_(addressing),
      grid_(*addressing.grid), state_(engine.state()), liquid_(engine.settings().liquid()),
      conditions_(grid_.boundary.size())
{
    for (const fvPatch& patch : fields.mesh().boundary())
    {
        const label p = patch.index();
        if (patch.coupled() || patch.type() == "empty" || patch.type() == "wedge")
            continue;
        const word& ofAlpha = fields.alpha.boundaryField()[p].type();
        fvPatchVectorField& U = fields.U.boundaryFieldRef()[p];
        const fvPatchScalarField& p_rgh = fields.p_rgh.boundaryField()[p];
        readsInterior_ |= !(isLocal(ofAlpha) && isLocal(U.type()) && isLocal(p_rgh.type()));

        // interFoam has left the tank's velocity in the fixed frame there.
        if (tank_.moves() && !tank_.movesMesh() && U.type() == "movingWallVelocity")
            U == vector::zero;

        all_.append(p);

        // A mesh may move through fluid whose velocity a patch fixes, unless that is a wall.
        const bool passes =
            motion.changesMesh() && U.type() == "fixedValue" && patch.type() != "wall";
        if (!mayBeOpen(p_rgh) && !passes && isWall(U))
            walls_.append(p);
        if (motion.bodies.bodyOf(p) >= 0 && !walls_.found(p))
            stop(fileOf(fields.U),
                 "patch " + patch.name() +
                     " belongs to a floating body, so it must be a wall: movingWallVelocity or "
                     "slip, with fixedFluxPressure in p_rgh");
        if (!walls_.found(p) || !isSteady(U.type()) ||
            !(isSteady(ofAlpha) || ofAlpha == "zeroGradient"))
            changing_.append(p);
    }
    update(all_, nullptr);
    refuseOpenBaffles();
}

int patchConditions::indexOf(label patch, label face) const
{
    const label start = fields_.mesh().boundary()[patch].start();
    return grid_.boundaryIndex(addressing_.sideOf[start + face].face());
}

//- What OpenFOAM's velocity has more than the flow's.
vec3 patchConditions::frameAt(const fvPatch& patch, label face) const
{
    return tank_.movesMesh()
               ? tank_.velocity().at(grid_.gridVector(toVec(patch.Cf()[face]) - grid_.origin))
               : vec3{};
}

//- The way in which a flux is positive. A face without area has none.
vec3 patchConditions::normalOf(int index) const
{
    const vec3 area = grid_.shape(grid_.boundary[index].face).area;
    const double size = length(area);
    return size > 0 ? vec3{{area[0] / size, area[1] / size, area[2] / size}} : area;
}

//- A lattice has no slot for the pressure beyond one.
void patchConditions::refuseOpenBaffles() const
{
    const auto* lattice = dynamic_cast<const latticeGrid*>(&grid_);
    if (!lattice)
        return;
    std::string cause;
    forBoundary(fields_.mesh(), addressing_,
                [&](int index, label patch, label)
                {
                    const boundaryFace& b = grid_.boundary[index];
                    const int behind =
                        lattice->step(b.cell, lattice->axisOf(b.face), b.outward > 0);
                    if (grid_.layer[behind] != cellGrid::outside &&
                        mayBeOpen(fields_.p_rgh.boundaryField()[patch]))
                        cause =
                            "patch " + fields_.mesh().boundary()[patch].name() +
                            ": a baffle cannot have a fixed pressure. Give its velocity instead";
                });
    stopIfAny(fileOf(fields_.p_rgh), cause);
}

void patchConditions::evaluateFlow(label patch)
{
    evaluateAnew(fields_.alpha.boundaryFieldRef()[patch]);
    fields_.updateDensity(patch);
    fields_.updateMassFlux(patch);
    evaluateAnew(fields_.U.boundaryFieldRef()[patch]);
}

//- Whether its value is relative to a tank whose mesh moves, and in the unmoved axes.
bool patchConditions::belongsToTank(label patch) const
{
    const fvPatchVectorField& U = fields_.U.boundaryField()[patch];
    return tank_.movesMesh() && (U.type() == "movingWallVelocity" ||
                                 (U.type() == "fixedValue" && U.patch().type() == "wall"));
}

void patchConditions::readVelocity(label patch)
{
    const fvPatchVectorField& U = fields_.U.boundaryField()[patch];
    const vectorField drag(-U.gradientInternalCoeffs());
    const vectorField source(U.gradientBoundaryCoeffs());
    const scalarField& perDistance = U.patch().deltaCoeffs();
    const bool hasShear = !slides(U);
    const bool isTanks = belongsToTank(patch);
    const bool isCarried = isTanks && U.type() == "movingWallVelocity";
    const bool isMovedWall = tank_.movesMesh() && !isTanks && walls_.found(patch);
    forAll(U, i)
    {
        const int index = indexOf(patch, i);
        boundaryCondition& set = conditions_[index];
        const vec3 frame = frameAt(U.patch(), i);
        const vec3 velocity = isCarried ? vec3{}
                              : isTanks ? tank_.fromUnmoved(U[i])
                                        : grid_.gridVector(toVec(U[i])) - frame;
        const double across = dot(velocity, normalOf(index));

        // A wall that moves along itself has round-off across it.
        const bool shut =
            !hasShear || isMovedWall || std::abs(across) <= tolerance::wallFlux * length(velocity);
        set.velocity = set.open || shut ? 0 : across;
        set.perDistance = perDistance[i];
        set.adjustable = hasShear && U.assignable();
        set.shearSource = set.shearDrag = {};
        if (!hasShear)
            continue;

        // In axes that are turned, what the drag of each component misses is taken as it is now.
        const vector& inside = fields_.U[U.patch().faceCells()[i]];
        for (int axis = 0; axis < 3; ++axis)
        {
            const vector along = toVector(grid_.axes[axis]);
            const vector row = cmptMultiply(drag[i], along);
            set.shearDrag[axis] = row & along;
            set.shearSource[axis] = isTanks ? set.shearDrag[axis] * velocity[axis]
                                            : (source[i] & along) +
                                                  ((set.shearDrag[axis] * along - row) & inside) -
                                                  set.shearDrag[axis] * frame[axis];
        }
    }
}

void patchConditions::readWallMotion(label patch)
{
    const scalarField speed(motion_.expectedSpeed(patch));
    forAll(speed, i)
    {
        const int index = indexOf(patch, i);
        conditions_[index].moves = true;
        conditions_[index].body = motion_.bodies.bodyOf(patch);
        conditions_[index].velocity = grid_.boundary[index].outward * speed[i];
    }
}

//- A patch's p_rgh is interFoam's: p less rho (g . x - ghRef) in the fixed frame. Where ours is
//  another, the flow is given p itself.
void patchConditions::readPressure(label patch)
{
    using kind = boundaryCondition::pressureKind;
    const fvPatchScalarField& p_rgh = fields_.p_rgh.boundaryField()[patch];
    const kind given = givesStaticPressure(p_rgh) ? kind::uniform
                       : tank_.moves()            ? kind::atCentre
                                                  : kind::reduced;
    scalarField pressure(p_rgh);
    const scalarField& rho = fields_.rho.boundaryField()[patch];
    const vector& g = fields_.g.value();
    if (given == kind::uniform)
        pressure += rho * ((g & p_rgh.patch().Cf()) - fields_.ghRef());
    if (given == kind::atCentre)
        pressure += rho * (((g - tank_.periodicPart(g)) & tank_.inFixedFrame(p_rgh.patch().Cf())) -
                           fields_.ghRef());

    const boolList open = openFaces(p_rgh);
    forAll(p_rgh, i)
    {
        boundaryCondition& set = conditions_[indexOf(patch, i)];
        set.open = open[i];
        set.kind = given;
        set.pressure = pressure[i];
        set.liquid = state_.phaseFraction(fields_.alpha.boundaryField()[patch][i], liquid_);
    }
}

void patchConditions::readContactAngle(label patch, const flowPath* flow)
{
    // As in interFoam, the normal points into the first phase, and the angle is through that phase.
    const fvPatchScalarField& alpha = fields_.alpha.boundaryField()[patch];
    scalarField degrees;
    if (const auto* angle =
            dynamic_cast<const alphaContactAngleTwoPhaseFvPatchScalarField*>(&alpha))
    {
        const fvPatch& faces = angle->patch();
        fvsPatchVectorField normals(faces, DimensionedField<vector, surfaceMesh>::null(),
                                    vectorField(faces.size(), Zero));
        for (label i = 0; flow && i < faces.size(); ++i)
            normals[i] = (liquid_ == 0 ? -1 : 1) * toVector(grid_.meshVector(flow->normalIn(
                                                       addressing_.cellOf[faces.faceCells()[i]])));
        degrees = angle->theta(fields_.U.boundaryField()[patch], normals);
    }
    else if (isA<fixedValueFvPatchScalarField>(alpha) &&
             (walls_.found(patch) || isOfOnePhase(alpha)))
    {
        // It is wetted by the phase that it names. So the interface holds on to the rim of an
        // inlet.
        degrees = 180 / M_PI * acos(max(min(2 * alpha - 1, 1.0), -1.0));
    }
    forAll(degrees, i)
    {
        const scalar theta = std::clamp(degrees[i], flattestAngle, 180 - flattestAngle);
        conditions_[indexOf(patch, i)].contactAngle =
            (liquid_ == 0 ? theta : 180 - theta) / 180 * M_PI;
    }
}

void patchConditions::update(const labelList& patches, const flowPath* flow)
{
    for (const label p : patches)
    {
        evaluateFlow(p);
        if (fvPatchScalarField& p_rgh = fields_.p_rgh.boundaryFieldRef()[p]; mayBeOpen(p_rgh))
        {
            if (p_rgh.updated())
                p_rgh.evaluate();
            setGradient(p_rgh);
            p_rgh.evaluate();
            readPressure(p);
        }
        readVelocity(p);
        if (motion_.deforms() && walls_.found(p))
            readWallMotion(p);
        readContactAngle(p, flow);
    }
    if (!fields_.turbulence->isActive())
        return;
    const tmp<volScalarField> nut = fields_.turbulence->nut();
    forBoundary(fields_.mesh(), addressing_,
                [&](int index, label patch, label i)
                { conditions_[index].eddyNu = nut().boundaryField()[patch][i]; });
}

void patchConditions::giveInflow(const labelList& patches, transport& engine)
{
    if (patches.empty())
        return;
    std::vector<double> alpha = state_.inflow;
    std::vector<vec3> velocity(alpha.size(), vec3{{absent, absent, absent}});
    for (const label p : patches)
    {
        evaluateFlow(p);
        checkInflow(fields_.alpha.boundaryField()[p]);
        const fvPatchVectorField& U = fields_.U.boundaryField()[p];
        const bool isStillWall = !changing_.found(p);
        const vectorField fromInside(U.valueInternalCoeffs(U.patch().weights()));
        forAll(U, i)
        {
            const int index = indexOf(p, i);
            if ((isStillWall && conditions_[index].velocity == 0) || conditions_[index].moves)
                continue;
            alpha[index] = fields_.alpha.boundaryField()[p][i];
            velocity[index] = belongsToTank(p)
                                  ? tank_.fromUnmoved(U[i])
                                  : grid_.gridVector(toVec(U[i])) - frameAt(U.patch(), i);

            // What enters has the face's own velocity across it, unless the condition fixes
            // another. inletOutlet lets fluid in at rest, and so keeps an open end from driving a
            // jet.
            const auto* lattice = dynamic_cast<const latticeGrid*>(&grid_);
            if (!lattice)
                continue;
            const int axis = lattice->axisOf(grid_.boundary[index].face);
            if (!conditions_[index].open ||
                dot(grid_.axes[axis], times(toVec(fromInside[i]), grid_.axes[axis])) > 0.5)
                velocity[index][axis] = absent;
        }
    }
    engine.setInflow(alpha, velocity);
}

void patchConditions::keepOutflow(const std::vector<double>& Un)
{
    for (const label p : all_)
        if (const fvPatchVectorField& U = fields_.U.boundaryField()[p];
            walls_.found(p) ? motion_.deforms() : !isA<fixedValueFvPatchVectorField>(U))
            for (label i = 0; i < U.size(); ++i)
                if (const int index = indexOf(p, i); !conditions_[index].open)
                    conditions_[index].velocity = Un[grid_.boundary[index].face];
}

} // namespace twoVelocity
