// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The OpenFOAM fields that the phases carry: Un, its inflow, and the cellFields.
#pragma once

#include "foam/input/caseSettings.H"
#include "foam/fields/fieldAccess.H"
#include "transport/transport.H"

namespace twoVelocity
{

//- A phase's velocity in a cell that holds it, in the mesh's axes: the mean of opposite faces.
inline Foam::vector cellVelocity(const cellGrid& grid, const std::vector<double>& Un, int cell)
{
    return toVector(grid.meshVector(grid.atCentre(Un, cell)));
}

class phaseFields
{
    const Foam::fvMesh& mesh_;
    const gridAddressing* addressing_ = nullptr;
    std::vector<caseField<Foam::surfaceScalarField>> staggered_;
    std::unique_ptr<caseField<Foam::volVectorField>> inflow_[2];
    std::vector<caseField<Foam::volScalarField>> scalars_[2];
    std::vector<caseField<Foam::volVectorField>> vectors_[2];

    //- Calls visit(field, component, the transport's copy of it) for the cellFields.
    template<class Visit>
    void forComponents(transport& engine, const Visit& visit) const;

public:
    phaseFields(const Foam::fvMesh& mesh, const caseSettings& settings);

    //- Call before the fields go to or from a transport, and again whenever the grid is new.
    void useGrid(const gridAddressing& addressing) { addressing_ = &addressing; }

    int nCellComponents() const { return int(scalars_[0].size() + 3 * vectors_[0].size()); }
    Foam::surfaceScalarField& Un(int phase) const { return *staggered_[phase]; }

    //- Collective: OpenFOAM's fields to the transport, their patch values alone, and back.
    void load(transport& engine) const;
    void loadCellFields(transport& engine) const;
    void loadInflow(transport& engine) const;
    void storeCellFields(transport& engine) const;
    void completeCellFields(transport& engine) const;
    void storeUn(transport& engine) const;

    //- In place of that, for a velocity in the cells: both are this flux over the area.
    void storeUn(const std::vector<double>& flux) const;

    //- Collective. A phase's Un at the cell centres, and zero where it is absent.
    Foam::tmp<Foam::volVectorField> velocity(transport& engine, int phase,
                                             const Foam::word& name) const;

    //- On a wedge, turns a phase's vector cellFields by its swirl over a step.
    void turnVectors(transport& engine, int phase, const std::vector<double>& swirl,
                     double duration) const;

    //- Before OpenFOAM maps the fields. Where cells are merged it takes the mean by volume. The
    //  result puts in its place the mean by the phase's volume, which keeps the phase's content.
    std::function<void()> merged(const Foam::mapPolyMesh& map,
                                 const Foam::scalarField& alpha) const;

    //- The fields that were read here, and not found in the host.
    std::vector<Foam::regIOobject*> owned() const;
};

} // namespace twoVelocity
