// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/flowCase.H"

#include "flow/lattice/latticeFlow.H"
#include "flow/polyhedral/polyFlow.H"
#include "foam/mesh/meshPlacement.H"
#include "solver/caseChecks.H"
#include "solver/lookAhead.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

flowControls readControls(const dictionary& dict)
{
    flowControls controls;
    if (dict.found("maxIterations"))
    {
        const label most = dict.get<label>("maxIterations");
        if (most < 1)
            stop(dict, "maxIterations", "must be at least 1");
        controls.pressureIterations = controls.viscousIterations = int(most);
    }
    return controls;
}

//- startingState reads their values, and they are written with the restart files.
std::vector<std::unique_ptr<surfaceScalarField>> registerUn(const fvMesh& mesh,
                                                            const caseSettings& settings)
{
    std::vector<std::unique_ptr<surfaceScalarField>> made;
    for (const int phase : {0, 1})
    {
        made.push_back(std::make_unique<surfaceScalarField>(
            IOobject(settings.named("Un", phase), mesh.time().timeName(), mesh), mesh,
            dimensionedScalar(dimVelocity, Zero)));
        made.back()->setOriented();
    }
    return made;
}

sourceList viewOf(const caseSource::list& sources)
{
    sourceList view;
    for (const auto& source : sources)
        view.push_back(source.get());
    return view;
}

template<class... Arguments>
std::unique_ptr<flowPath> newPath(transport& engine, const Arguments&... arguments)
{
    if (engine.cellVelocity())
        return std::make_unique<polyFlow>(engine, arguments...);
    return std::make_unique<latticeFlow>(engine, arguments...);
}

} // namespace

flowCase::onGrid::onGrid(flowCase& whole)
    : patches(whole.fields_, whole.motion_, whole.transport_.addressing(),
              whole.transport_.engine()),
      sources(caseSource::allIn({whole.mesh_, whole.fields_, whole.transport_.addressing(),
                                 whole.fluids_, whole.motion_.tank})),
      path(newPath(whole.transport_.engine(), whole.fluids_, patches.conditions(),
                   readControls(whole.settings_.dict), viewOf(sources))),
      output(whole.fields_, whole.transport_, *path, whole.motion_.tank),
      edits(whole.fields_, whole.transport_, output, *path)
{
}

flowCase::flowCase(fvMesh& mesh, bool callerLooks)
    : mesh_(mesh), time_(const_cast<Time&>(mesh.time())), clock_(time_), readers_(time_),
      settings_(readFlowSettings(mesh)), motion_(mesh, settings_),
      firstGrid_(motion_.tank.takeGrid()), fields_(mesh, fitToGrid(mesh, *firstGrid_, settings_)),
      Un_(registerUn(mesh, settings_)), refined_(mesh, fields_.alpha),
      transport_(mesh, settings_, std::move(firstGrid_)), start_(loadTransport()),
      callerLooks_(callerLooks)
{
    motion_.mendWalls(fields_.U);
    grid_ = std::make_unique<onGrid>(*this);
    transport_.describe();
    if (settings_.transport.collocated)
        Info << "twoVelocityFoam: the polyhedral path has one velocity for both phases" << nl;
    Info << "twoVelocityFoam: fvSchemes, PIMPLE and the linear solvers of fvSolution are ignored,"
            " but for the reference pressure and what a turbulence model reads"
         << nl;
    motion_.describe();
    Info << endl;

    // A motion solver, or a criterion of refinement, may read any field.
    watchedWithin_ = motion_.deforms() || motion_.refines() || grid_->patches.readsInterior() ||
                     std::any_of(grid_->sources.begin(), grid_->sources.end(),
                                 [](const auto& s) { return s->readsFields(); });
    start();
    fields_.callBeforeWrite(
        [this] { writeRestartFiles(mesh_, transport_, flow(), clock_.state(), motion_); });
}

void flowCase::step()
{
    // What was done to the fields and to the dictionaries since the last step.
    if (watched_)
        takeEdits();
    readDensities();
    followReaders();

    // The forces of the start put the velocities half a step ahead.
    if (clock_.lead() == 0)
    {
        clock_.adjust(flow());
        log_->check(accelerate(clock_.firstForceTime()));
    }

    clock_.adjust(flow());
    ++time_;
    const stepReport ofMesh = moveMesh();
    moveFluids();
    if (motion_.refines())
        refine();
    stepReport report = accelerate(clock_.nextForceTime());
    report.pressure += ofMesh.pressure;
    report.repairRate = std::max(report.repairRate, ofMesh.repairRate);
    if (fields_.turbulence->isActive())
        fields_.turbulence->correct();
    log_->record(flow(), clock_, report);
}

void flowCase::summarise() const
{
    Info << nl;
    transport_.reportFolds();
    log_->summarise();
}

void flowCase::loadAlpha()
{
    transport_.loadAlpha(fields_.alpha.primitiveField());
    transport_.loadInflow(fields_.alpha);
    transport_.fields().loadCellFields(transport_.engine());
}

std::unique_ptr<startingState> flowCase::loadTransport()
{
    transport_.warnOfExcess(fields_.alpha);
    loadAlpha();
    auto state = std::make_unique<startingState>(fields_, transport_, motion_);
    if (cellMomentum* cells = transport_.engine().cellVelocity())
        cells->velocity = state->inCells;
    else
        transport_.engine().setVelocities(state->Un[0], state->Un[1]);
    if (state->record)
        clock_.resume(state->record->clock);
    return state;
}

//- Makes the velocities solenoidal, and finds the pressure unless a restart has it.
void flowCase::start()
{
    const std::unique_ptr<startingState> state = std::move(start_);
    const scalar duration = clock_.forceTime();
    watched_ = true;
    if (motion_.deforms())
        general().setSwept(mesh_.moving() ? facesToGrid(transport_.addressing(), mesh_.phi())
                                          : std::vector<double>(flow().grid().nFaces(), 0),
                           time_.deltaTValue());
    if (motion_.tank.movesMesh())
    {
        readFluids();
        motion_.tank.addVelocity(state->frame.value_or(motion_.tank.velocity()), 1,
                                 fields_.U.primitiveFieldRef());
    }
    updateConditions();
    updateSources(duration);
    if (state->record)
    {
        grid_->patches.keepOutflow(state->Un[0]);
        flow().setConditions(grid_->patches.conditions());
    }
    const bool hasPressure = !state->acceleration.empty();
    if (hasPressure)
        flow().setPressure(grid_->output.flowPressure(), std::move(state->acceleration));
    if (hasPressure && !motion_.bodies.empty())
        general().setBodyRate(state->record->bodyRate);
    if (settings_.transport.collocated && !state->Un[0].empty())
        general().setFlux(timesAreas(flow().grid(), state->Un[0]));
    if (state->frame)
        flow().enterFrame({motion_.tank.velocity().ofOrigin - state->frame->ofOrigin,
                           motion_.tank.velocity().omega - state->frame->omega});
    stepReport report = projectVelocity();

    if (!hasPressure)
    {
        grid_->output.storeVelocities();
        updateConditions();
        report.pressure += flow().findInitialPressure(duration);
    }
    storeFields();
    grid_->output.storeCrossed(nullptr);
    log_ = std::make_unique<flowLog>(mesh_, settings_.phases, flow(), clock_.lead());
    log_->check(report);
}

stepReport flowCase::projectVelocity()
{
    const stepReport report = flow().projectVelocity(clock_.forceTime());
    if (!motion_.bodies.empty())
        motion_.bodies.take(general().bodyVelocity(), 0);
    return report;
}

void flowCase::followReaders()
{
    const bool wasWatched = std::exchange(
        watched_, readers_.anyAfterStep(callerLooks_ || watchedWithin_ || fields_.hasModels()));
    if (watched_ && !wasWatched)
        storeFields();
    if (watched_ && !std::exchange(everWatched_, true))
        grid_->output.prepareForReaders();
}

void flowCase::takeEdits()
{
    if (!grid_->edits.take())
        return;
    log_->check(projectVelocity());
    storeFields();
}

void flowCase::readDensities()
{
    const transportSettings& used = transport_.engine().settings();
    transportSettings given = used;
    for (const int phase : {0, 1})
        given.rho[phase] = fields_.densityOf(phase);
    if (std::equal(given.rho, given.rho + 2, used.rho))
        return;
    if (!(std::min(given.rho[0], given.rho[1]) > 0) || given.liquid() != used.liquid())
        stop(fields_.mixture, "rho",
             "both must stay positive, and " + settings_.phases[used.liquid()] +
                 " the heavier phase, during a run. The last written time can be restarted with "
                 "others");
    for (const int phase : {0, 1})
        transport_.engine().setDensity(phase, given.rho[phase]);
    flow().followChanges();
    log_->check(projectVelocity());
    storeFields();
}

void flowCase::readFluids()
{
    const gridAddressing& addressing = transport_.addressing();
    fields_.readFluids(*addressing.grid, fluids_);
    if (motion_.tank.moves())
        motion_.tank.apply(fields_.g.value(), fluids_);

    const auto load = [&](const tmp<volScalarField>& nu, std::vector<double>& values)
    {
        values.resize(addressing.grid->nCells());
        cellsToGrid(addressing, nu().primitiveField(), values);
        addressing.grid->cellHalo.sync(values);
    };
    for (const int phase : {0, 1})
        if (!fields_.isNewtonian(phase))
            load(fields_.viscosityOf(phase).nu(), fluids_.cellNu[phase]);
    if (fields_.turbulence->isActive())
        load(fields_.turbulence->nut(), fluids_.eddyNu);
}

//- The boundary has the time of the velocities.
void flowCase::updateConditions()
{
    if (motion_.tank.movesMesh())
        motion_.tank.apply(fields_.g.value(), fluids_);
    runAt(time_, ahead(),
          [&]
          {
              if (watchedWithin_)
                  grid_->output.storeMixture();
              grid_->patches.update(grid_->patches.toFollow(watched_), &flow());
          });
    flow().setConditions(grid_->patches.conditions());
    if (!motion_.bodies.empty())
        general().setBodies(
            motion_.bodies.find(flow().grid(), fields_.g.value(), clock_.forceTime()));
}

//- A source may change g, so the fluids are read after them.
void flowCase::updateSources(scalar duration)
{
    for (const auto& source : grid_->sources)
        source->update(duration);
    readFluids();
}

//- On a wedge the vectors among the cellFields turn with their fluid.
void flowCase::turnBySwirl()
{
    const cellMomentum* cells = transport_.engine().cellVelocity();
    if (!cells || !cells->metrics.isWedge() || settings_.cellFields.empty())
        return;
    std::vector<double> omega(cells->velocity.size());
    for (const int c : flow().grid().owned)
        omega[c] = cells->velocity[c][2] / cells->metrics.radius(c);
    for (const int phase : {0, 1})
        transport_.fields().turnVectors(transport_.engine(), phase, omega, time_.deltaTValue());
}

void flowCase::moveFluids()
{
    crossedVolumes liquid{settings_.transport.liquid(), {}};
    try
    {
        flow().moveFluids(time_.deltaTValue(), storesAll() ? &liquid : nullptr);
    }
    catch (const stepTooLong& error)
    {
        clock_.stopDiverged(flow(), error.what());
    }
    catch (const failure& error)
    {
        throw failure(std::string("the fluids cannot be moved: ") + error.what() +
                      ".\n    Their largest speed is " + flow().describeFastest());
    }
    if (motion_.deforms())
        transport_.addressing().placement->placeVertices(mesh_);
    turnBySwirl();
    transport_.storeAlpha(fields_.alpha);
    transport_.fields().storeCellFields(transport_.engine());
    if (storesAll())
        grid_->output.storeCrossed(&liquid);
}

stepReport flowCase::accelerate(scalar duration)
{
    updateConditions();
    updateSources(duration);
    const stepReport report = flow().accelerate(duration);
    if (!motion_.bodies.empty())
        motion_.bodies.take(general().bodyVelocity(), duration);
    storeFields();
    if (watchedWithin_ && !grid_->sources.empty())
    {
        for (const auto& source : grid_->sources)
            source->correct();
        takeEdits();
    }
    return report;
}

void flowCase::giveInflow(const labelList& patches)
{
    grid_->patches.giveInflow(patches, transport_.engine());
    if (!settings_.cellFields.empty())
        transport_.fields().loadInflow(transport_.engine());
}

//- As far as anything will look. Either way the transport learns what enters with the new flux.
void flowCase::storeFields()
{
    const labelList& patches = grid_->patches.toFollow(watched_);
    if (storesAll())
        grid_->output.storeVelocities();
    else
        grid_->output.storeAtPatches(patches);
    runAt(time_, ahead(), [&] { giveInflow(patches); });
    if (!storesAll())
        return;
    runAt(time_, time_.value(),
          [&]
          {
              grid_->output.completeVelocities();
              grid_->output.storePressure();
          });
    if (watched_)
        grid_->edits.remember();
}

} // namespace twoVelocity
