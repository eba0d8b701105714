// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The part of flowCase for a mesh that moves or is refined.
//
// The mesh moves before the fluids do. It is refined after that, and before the forces act. So the
// step's own pressure makes the new faces' flux solenoidal.

#include "solver/flowCase.H"

#include "foam/mesh/meshPlacement.H"
#include "solver/lookAhead.H"

namespace twoVelocity
{

using namespace Foam;

stepReport flowCase::moveMesh()
{
    motion_.advance();
    if (!motion_.deforms())
        return {};
    gridMotion* step = nullptr;
    try
    {
        step = &transport_.addressing().placement->setStep(mesh_, time_.deltaTValue());
    }
    catch (const failure& error)
    {
        throw failure(std::string("the mesh cannot follow its motion: ") + error.what());
    }
    transport_.engine().deformBy(step);
    const stepReport report = general().followMotion(*step, time_.deltaTValue());

    // The relative flux may enter where the expected one left.
    const labelList& patches = grid_->patches.toFollow(false);
    grid_->output.storeAtPatches(patches);
    runAt(time_, time_.value() - 0.5 * time_.deltaTValue(), [&] { giveInflow(patches); });
    return report;
}

void flowCase::refine()
{
    if (!refined_.refine(general(), transport_))
        return;
    grid_.reset();
    transport_.followMesh();
    for (const int phase : {0, 1})
        transport_.engine().setDensity(phase, fields_.densityOf(phase));
    fields_.alpha.correctBoundaryConditions();
    loadAlpha();
    refined_.loadVelocity(transport_);

    grid_ = std::make_unique<onGrid>(*this);
    grid_->output.prepareForReaders();
    readFluids();
    refined_.resume(general(), transport_.addressing());
    grid_->output.storeVelocities();
    grid_->output.completeVelocities();
    grid_->output.storeCrossed(nullptr);
}

} // namespace twoVelocity
