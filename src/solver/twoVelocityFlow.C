// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/twoVelocityFlow.H"

#include "solver/flowCase.H"

namespace Foam
{

namespace tv = twoVelocity;

struct twoVelocityFlow::parts : tv::flowCase
{
    using flowCase::flowCase;
};

twoVelocityFlow::twoVelocityFlow(fvMesh& mesh, caller use)
try : parts_(std::make_unique<parts>(mesh, use == caller::usesFields))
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
    tv::stop("Time " + U().time().timeName(), error.what());
}

volScalarField& twoVelocityFlow::alpha()
{
    return parts_->fields().alpha;
}

volVectorField& twoVelocityFlow::U()
{
    return parts_->fields().U;
}

const volScalarField& twoVelocityFlow::p() const
{
    return parts_->fields().p;
}

void twoVelocityFlow::summarise() const
{
    parts_->summarise();
}

} // namespace Foam
