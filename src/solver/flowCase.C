// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/flowCase.H"

#include "flow/lattice/latticeFlow.H"
#include "flow/polyhedral/polyFlow.H"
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

flowCase::flowCase(fvMesh& mesh, bool callerLooks)
    : mesh_(mesh), time_(const_cast<Time&>(mesh.time())), clock_(time_), readers_(time_),
      settings_(readFlowSettings(mesh)), tank_(mesh, settings_.whyPolyhedral),
      fields_(mesh, fitToGrid(mesh, *addressingOf(mesh), tank_.moves(), settings_)),
      Un_(registerUn(mesh, settings_)), transport_(mesh, settings_), start_(loadTransport()),
      patches_(fields_, tank_, transport_.addressing(), transport_.engine()),
      sources_(caseSource::allIn({mesh, fields_, transport_.addressing(), fluids_})),
      path_(newPath(transport_.engine(), fluids_, patches_.conditions(),
                    readControls(settings_.dict), viewOf(sources_))),
      flow_(*path_), output_(fields_, transport_, flow_),
      edits_(fields_, transport_, output_, flow_), callerLooks_(callerLooks)
{
    transport_.describe();
    if (settings_.transport.collocated)
        Info << "twoVelocityFoam: the polyhedral path has one velocity for both phases" << nl;
    Info << "twoVelocityFoam: fvSchemes, PIMPLE and the linear solvers of fvSolution are ignored,"
            " but for the reference pressure and what a turbulence model reads"
         << nl;
    if (tank_.moves())
        Info << "twoVelocityFoam: the flow is solved and written in the frame of the moving tank. "
                "A U that we did not write is taken in the fixed frame, as in interFoam"
             << nl;
    Info << endl;

    watchedWithin_ =
        patches_.readsInterior() || std::any_of(sources_.begin(), sources_.end(),
                                                [](const auto& s) { return s->readsFields(); });
    start();
    fields_.callBeforeWrite(
        [this] { writeRestartFiles(mesh_, transport_, flow_, clock_.state(), tank_.velocity()); });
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
        clock_.adjust(flow_);
        log_->check(accelerate(clock_.firstForceTime()));
    }

    clock_.adjust(flow_);
    ++time_;
    moveFluids();
    const stepReport report = accelerate(clock_.nextForceTime());
    if (fields_.turbulence->isActive())
        fields_.turbulence->correct();
    log_->record(clock_.lead(), clock_.courant(), report);
}

std::unique_ptr<startingState> flowCase::loadTransport()
{
    transport_.warnOfExcess(fields_.alpha);
    transport_.loadAlpha(fields_.alpha.primitiveField());
    transport_.loadInflow(fields_.alpha);
    transport_.fields().loadCellFields(transport_.engine());
    auto state = std::make_unique<startingState>(fields_, transport_, tank_);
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
    updateConditions();
    updateSources(duration);
    if (state->record)
    {
        patches_.keepOutflow(state->Un[0]);
        flow_.setConditions(patches_.conditions());
    }
    const bool hasPressure = !state->acceleration.empty();
    if (hasPressure)
    {
        std::vector<double> p_rgh(transport_.addressing().grid->nCells(), 0);
        cellsToGrid(transport_.addressing(), fields_.p_rgh.primitiveField(), p_rgh);
        flow_.setPressure(std::move(p_rgh), std::move(state->acceleration));
    }
    if (auto* general = dynamic_cast<polyFlow*>(&flow_); general && !state->Un[0].empty())
        general->setFlux(timesAreas(flow_.grid(), state->Un[0]));
    if (auto* lattice = dynamic_cast<latticeFlow*>(&flow_); lattice && state->frame)
        lattice->enterFrame({tank_.velocity().ofOrigin - state->frame->ofOrigin,
                             tank_.velocity().omega - state->frame->omega});
    stepReport report = flow_.projectVelocity(duration);

    if (!hasPressure)
    {
        output_.storeVelocities();
        updateConditions();
        report.pressure += flow_.findInitialPressure(duration);
    }
    storeFields();
    output_.storeCrossed(nullptr);
    log_ = std::make_unique<flowLog>(mesh_, settings_.phases, flow_, clock_.lead());
    log_->check(report);
}

void flowCase::followReaders()
{
    const bool wasWatched = std::exchange(
        watched_, readers_.anyAfterStep(callerLooks_ || watchedWithin_ || fields_.hasModels()));
    if (watched_ && !wasWatched)
        storeFields();
    if (watched_ && !std::exchange(everWatched_, true))
        output_.prepareForReaders();
}

void flowCase::takeEdits()
{
    if (!edits_.take())
        return;
    log_->check(flow_.projectVelocity(clock_.forceTime()));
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
    flow_.followChanges();
    log_->check(flow_.projectVelocity(clock_.forceTime()));
    storeFields();
}

void flowCase::readFluids()
{
    const gridAddressing& addressing = transport_.addressing();
    fields_.readFluids(*addressing.grid, fluids_);
    if (tank_.moves())
        tank_.apply(fields_.g.value(), fluids_);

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
    tank_.findPlace();
    runAt(time_, ahead(),
          [&]
          {
              if (watchedWithin_)
                  output_.storeMixture();
              patches_.update(patches_.toFollow(watched_), &flow_);
          });
    flow_.setConditions(patches_.conditions());
}

//- A source may change g, so the fluids are read after them.
void flowCase::updateSources(scalar duration)
{
    for (const auto& source : sources_)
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
    for (const int c : flow_.grid().owned)
        omega[c] = cells->velocity[c][2] / cells->metrics.radius(c);
    for (const int phase : {0, 1})
        transport_.fields().turnVectors(transport_.engine(), phase, omega, time_.deltaTValue());
}

void flowCase::moveFluids()
{
    crossedVolumes liquid{settings_.transport.liquid(), {}};
    try
    {
        flow_.moveFluids(time_.deltaTValue(), storesAll() ? &liquid : nullptr);
    }
    catch (const stepTooLong& error)
    {
        clock_.stopDiverged(flow_, error.what());
    }
    catch (const failure& error)
    {
        throw failure(std::string("the fluids cannot be moved: ") + error.what() +
                      ".\n    Their largest speed is " + flow_.describeFastest());
    }
    turnBySwirl();
    transport_.storeAlpha(fields_.alpha);
    transport_.fields().storeCellFields(transport_.engine());
    if (storesAll())
        output_.storeCrossed(&liquid);
}

stepReport flowCase::accelerate(scalar duration)
{
    updateConditions();
    updateSources(duration);
    const stepReport report = flow_.accelerate(duration);
    storeFields();
    if (watchedWithin_ && !sources_.empty())
    {
        for (const auto& source : sources_)
            source->correct();
        takeEdits();
    }
    return report;
}

//- As far as anything will look. Either way the transport learns what enters with the new flux.
void flowCase::storeFields()
{
    const labelList& patches = patches_.toFollow(watched_);
    if (storesAll())
        output_.storeVelocities();
    else
        output_.storeAtPatches(patches);
    runAt(time_, ahead(),
          [&]
          {
              patches_.giveInflow(patches, transport_.engine());
              if (!settings_.cellFields.empty())
                  transport_.fields().loadInflow(transport_.engine());
          });
    if (!storesAll())
        return;
    runAt(time_, time_.value(),
          [&]
          {
              output_.completeVelocities();
              output_.storePressure();
          });
    if (watched_)
        edits_.remember();
}

} // namespace twoVelocity
