// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/twoVelocityFlow.H"

#include "solver/flowCase.H"
#include "solver/flowClock.H"
#include "solver/flowLog.H"

namespace Foam
{

namespace tv = twoVelocity;

struct twoVelocityFlow::parts
{
    Time& time;
    const bool current;
    tv::flowClock clock;
    tv::flowCase fluids;
    std::unique_ptr<tv::flowLog> log;

    parts(fvMesh& mesh, caller use)
        : time(const_cast<Time&>(mesh.time())), current(use == caller::usesFields), clock(time),
          fluids(mesh)
    {
        fluids.start(clock.isRestart(), clock.lead());
        log = std::make_unique<tv::flowLog>(mesh, fluids.phases(), fluids.flow(), clock.lead());
        if (!clock.isRestart())
        {
            clock.adjust(fluids.flow());
            const scalar duration = clock.firstForceTime();
            fluids.updateConditions(clock.lead());
            fluids.flow().accelerate(duration);
        }
        fluids.endStep(clock.lead(), false);
    }

    void step()
    {
        clock.adjust(fluids.flow());
        ++time;
        const scalar duration = clock.nextForceTime();
        if (!fluids.moveFluids())
            clock.stopDiverged(fluids.flow());
        fluids.updateConditions(clock.lead());
        const tv::stepReport effort = fluids.flow().accelerate(duration);
        fluids.endStep(clock.lead(), true);
        log->record(clock.lead(), clock.courant(), effort);
        if (current || time.writeTime())
            fluids.storeFields();
        if (time.writeTime())
        {
            fluids.writeDerived();
            clock.write();
        }
    }
};

twoVelocityFlow::twoVelocityFlow(fvMesh& mesh, caller use)
try : parts_(std::make_unique<parts>(mesh, use))
{
}
catch (const tv::failure& error)
{
    tv::stop("Time " + mesh.time().timeName(), error.what());
}

twoVelocityFlow::~twoVelocityFlow() = default;

void twoVelocityFlow::step()
try
{
    parts_->step();
}
catch (const tv::failure& error)
{
    tv::stop("Time " + parts_->time.timeName(), error.what());
}

volScalarField& twoVelocityFlow::alpha()
{
    return parts_->fluids.fields().alpha;
}

volVectorField& twoVelocityFlow::U()
{
    return parts_->fluids.fields().U;
}

const volScalarField& twoVelocityFlow::p() const
{
    return parts_->fluids.fields().p;
}

void twoVelocityFlow::summarise() const
{
    parts_->log->summarise();
}

} // namespace Foam
