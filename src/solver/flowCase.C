// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/flowCase.H"

#include "solver/caseChecks.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

const word accelerationName = "acceleration";

const caseSettings& checked(const fvMesh& mesh, const caseSettings& settings)
{
    checkFlowCase(mesh, settings);
    return settings;
}

caseSettings inFlow(caseSettings settings)
{
    settings.transport.inFlow = true;
    return settings;
}

//- A phase that has no Un in the case starts with that of phi.
std::vector<std::unique_ptr<surfaceScalarField>> missingUn(const flowFields& fields,
                                                           const caseSettings& settings)
{
    const fvMesh& mesh = fields.mesh();
    std::vector<std::unique_ptr<surfaceScalarField>> made;
    for (const int phase : {0, 1})
    {
        const word name = settings.named("Un", phase);
        if (isAvailable<surfaceScalarField>(mesh, name))
            continue;
        made.push_back(std::make_unique<surfaceScalarField>(
            IOobject(name, mesh.time().timeName(), mesh, IOobject::NO_READ, IOobject::AUTO_WRITE),
            fields.phi / mesh.magSf()));
        made.back()->setOriented();
    }
    return made;
}

} // namespace

flowCase::flowCase(const fvMesh& mesh)
    : mesh_(mesh), settings_(mesh, settingsIn(mesh)), addressing_(addressingOf(mesh)),
      tank_(mesh, *addressing_->grid), fields_(mesh, checked(mesh, settings_)),
      Un_(missingUn(fields_, settings_)), transport_(mesh, inFlow(settings_)),
      patches_(fields_, *addressing_, settings_.transport.liquid()),
      flow_(loadedTransport(), fluids_, patches_.conditions), output_(fields_, transport_, flow_)
{
    transport_.describe();
    Info << "twoVelocityFoam: fvSchemes, PIMPLE and the linear solvers of fvSolution are ignored,"
            " but for the reference pressure and what a turbulence model reads"
         << nl;
    if (tank_.moves())
        Info << "twoVelocityFoam: the flow is solved and written in the frame of the moving tank. "
                "The U that a run starts from is taken in the fixed frame, as in interFoam"
             << nl;
    Info << endl;
}

transport& flowCase::loadedTransport()
{
    transport_.warnOfExcess(fields_.alpha);
    transport_.loadAlpha(fields_.alpha.primitiveField());
    transport_.loadInflow(fields_.alpha);
    transport_.fields().load(transport_.engine());
    return transport_.engine();
}

bool flowCase::hasModels() const
{
    return fields_.isTurbulent() || !fields_.isNewtonian(0) || !fields_.isNewtonian(1);
}

void flowCase::readViscosity()
{
    const auto load = [&](const tmp<volScalarField>& nu, std::vector<double>& values)
    {
        values.resize(addressing_->grid->nCells());
        cellsToGrid(*addressing_, nu().primitiveField(), values);
        addressing_->grid->cellHalo.sync(values);
    };
    for (const int phase : {0, 1})
        if (!fields_.isNewtonian(phase))
            load(fields_.viscosityOf(phase).nu(), fluids_.cellNu[phase]);
    if (fields_.isTurbulent())
        load(fields_.turbulence->nut(), fluids_.eddyNu);
}

void flowCase::start(bool restart, scalar lead)
{
    updateConditions(lead);
    if (restart)
    {
        // The flow through the boundary is what it was, whatever the patches would now make of it.
        const std::vector<double> Un = facesToGrid(*addressing_, transport_.fields().Un(0));
        for (std::size_t i = 0; i < patches_.conditions.size(); ++i)
            if (!patches_.conditions[i].open)
                patches_.conditions[i].velocity = Un[addressing_->grid->boundary[i].face];
    }
    flow_.setConditions(patches_.conditions);
    if (tank_.moves() && !restart)
        flow_.enterFrame(tank_.velocity());
    flow_.projectVelocity();
    output_.storeVelocity();
    updateConditions(lead);

    const word now = mesh_.time().timeName();
    if (restart && isOnDisk<surfaceScalarField>(mesh_, accelerationName, now))
    {
        std::vector<double> p_rgh(addressing_->grid->nCells(), 0);
        cellsToGrid(*addressing_, fields_.p_rgh.primitiveField(), p_rgh);
        const surfaceScalarField acceleration(fieldFile(mesh_, accelerationName, now), mesh_);
        flow_.setPressure(std::move(p_rgh), facesToGrid(*addressing_, acceleration));
    }
    else
    {
        flow_.findInitialPressure();
    }
}

bool flowCase::moveFluids()
{
    try
    {
        flow_.moveFluids(mesh_.time().deltaTValue());
    }
    catch (const failure&)
    {
        return false;
    }
    transport_.storeAlpha(fields_.alpha);
    transport_.fields().storeCellFields(transport_.engine());
    return true;
}

void flowCase::updateConditions(scalar lead)
{
    fields_.readFluids(*addressing_->grid, fluids_);
    if (tank_.moves())
        tank_.apply(fields_.g.value(), fluids_);
    readViscosity();
    patches_.update(mesh_.time().value() + lead, &flow_.surface());
    flow_.setConditions(patches_.conditions);
}

void flowCase::endStep(scalar lead, bool stepped)
{
    const bool watched = !mesh_.time().functionObjects().empty() || !stepped;
    const scalar ahead = mesh_.time().value() + lead;
    if (watched || hasModels() || patches_.readsInterior())
        output_.storeVelocity();
    else
        output_.storeAtPatches(patches_.changing());
    if (stepped && fields_.isTurbulent())
        fields_.turbulence->correct();
    if (watched)
        output_.storePressure();

    patches_.setInflow(ahead, transport_.engine());
    if (!settings_.cellFields.empty())
    {
        const shiftedTime shifted(mesh_.time(), ahead);
        transport_.fields().loadInflow(transport_.engine());
    }
    output_.storeMassFlux();
}

void flowCase::storeFields()
{
    output_.storeVelocity();
    output_.storePressure();
    transport_.fields().store(transport_.engine());
    output_.storeMassFlux();
}

void flowCase::writeDerived()
{
    for (const int phase : {0, 1})
        transport_.fields()
            .velocity(transport_.engine(), phase, "velocity_" + settings_.phases[phase])()
            .write();

    surfaceScalarField acceleration(newField(mesh_, accelerationName), mesh_,
                                    dimensionedScalar(dimAcceleration, Zero));
    acceleration.setOriented();
    facesFromGrid(*addressing_, acceleration,
                  [&](cellSide side)
                  { return side.outward() * flow_.acceleration()[side.face()]; });
    acceleration.write();
}

} // namespace twoVelocity
