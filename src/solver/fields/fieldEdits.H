// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Reads back what a function object, a source or a user's solver has done to the fields.
//
// A field's eventNo() misses a change through operator[], so a hash of its values tells. A change
// of U is added to the faces, which keeps the slip and all else that U does not show.
#pragma once

#include "solver/fields/fieldsFromFlow.H"

namespace twoVelocity
{

//- Collective. A cell vector's component across each face of the grid. Each cell counts by its
//  share of the phase, so the two phases together have the cells' momentum.
std::vector<double> acrossFaces(const Foam::vectorField& cells, const gridAddressing& addressing,
                                const interfaceState& state, int phase);

//- From a velocity across each face of the grid to its flux.
std::vector<double> timesAreas(const cellGrid& grid, std::vector<double> velocity);

class latticeFlow;
class polyFlow;

class fieldEdits
{
    struct hashes
    {
        std::uint64_t alpha;
        std::uint64_t U;
        std::uint64_t phi;
        std::uint64_t Un[2];
    };

    flowFields& fields_;
    caseTransport& transport_;
    fieldsFromFlow& output_;
    flowPath& flow_;
    hashes stored_{};

    //- Which fields have changed, on any rank.
    struct changes
    {
        bool alpha;
        bool U;
        bool phi;
        bool Un[2];
    };

    hashes findHashes() const;
    void takeAlpha();
    void takeOnFaces(const changes& edited, const latticeFlow& flow);
    void takeInCells(const changes& edited, polyFlow& flow);

public:
    fieldEdits(flowFields& fields, caseTransport& transport, fieldsFromFlow& output, flowPath& flow)
        : fields_(fields), transport_(transport), output_(output), flow_(flow)
    {
    }

    //- Call when the fields have been stored.
    void remember() { stored_ = findHashes(); }

    //- Collective. Gives the flow what has changed since. True if its velocity then needs
    //  projecting. Un comes before U, and U before phi.
    bool take();
};

} // namespace twoVelocity
