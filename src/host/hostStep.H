// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The steps by which a host solver moves its interface. The scheme records them, and the function
// object twoVelocityTransport carries the cellFields through the same steps.
#pragma once

#include "foam/fields/fieldAccess.H"
#include "foam/fields/wedgeSwirl.H"
#include "host/storedOnMesh.H"

namespace twoVelocity
{

//- One step or sub-cycle, in the grid's numbering. It holds no OpenFOAM field, so it is safe to
//  destroy after the mesh.
struct hostStep
{
    double start = 0;
    double deltaT = 0;

    //- At the start of the step: in the cells, and what flows in by each boundary face.
    std::vector<double> alpha;
    std::vector<double> inflow;

    std::vector<double> flux;
    std::vector<double> swirl;

    hostStep() = default;

    //- Collective. The inflow is taken from the patches of `boundary`.
    hostStep(const gridAddressing& addressing, const Foam::scalarField& cells,
             const Foam::volScalarField& boundary, const Foam::surfaceScalarField& phi)
        : alpha(addressing.grid->nCells()), inflow(addressing.grid->boundary.size()),
          flux(facesToGrid(addressing, phi)), swirl(swirlRate(addressing, phi))
    {
        cellsToGrid(addressing, cells, alpha);
        addressing.grid->cellHalo.sync(alpha);
        patchesToGrid(addressing, boundary, inflow);
    }
};

//- The sub-cycles of the latest time step. It is on a mesh only if a function object has asked.
class hostStepRecord
{
    static constexpr const char* name = "twoVelocityVOF:steps";

    Foam::label timeIndex_ = -1;
    std::vector<hostStep> steps_;

public:
    static hostStepRecord* find(const Foam::fvMesh& mesh)
    {
        return storedOnMesh<hostStepRecord>::find(mesh, name);
    }
    static hostStepRecord& findOrMake(const Foam::fvMesh& mesh)
    {
        return storedOnMesh<hostStepRecord>::findOrMake(mesh, name);
    }

    //- Says that the scheme is at work in this time step, and forgets the one before.
    void begin(const Foam::Time& time)
    {
        const Foam::label index = (time.subCycling() ? time.prevTimeState() : time).timeIndex();
        if (index != timeIndex_)
            steps_.clear();
        timeIndex_ = index;
    }

    //- An outer corrector takes the same steps again, and replaces them.
    void add(hostStep step)
    {
        while (!steps_.empty() && steps_.back().start > step.start - 0.5 * step.deltaT)
            steps_.pop_back();
        steps_.push_back(std::move(step));
    }

    //- False if another scheme moved the interface in this time step.
    bool covers(const Foam::Time& time) const { return timeIndex_ == time.timeIndex(); }
    const std::vector<hostStep>& steps() const { return steps_; }
};

} // namespace twoVelocity
