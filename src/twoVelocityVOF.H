// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Transport of a sharp interface, and of each phase's momentum and cell fields, by unsplit
// geometric VOF. R. A. Remmerswaal and A. E. P. Veldman, "Towards a sharp, structure preserving
// two-velocity model for two-phase flow: transport of mass and momentum".
//
// Phase 0 is the first name in `phases`, and alpha is its fraction. Every function that is not a
// plain accessor is collective. This header is C++11, as OpenFOAM v1912's own are.
#pragma once

#include "surfaceFields.H"
#include "volFields.H"

#include <memory>

namespace Foam
{

class twoVelocityVOF
{
    struct parts;
    std::unique_ptr<parts> parts_;

public:
    struct phaseTotals
    {
        scalar volume;

        //- Of the staggered field, or else of the cell field U; zero with neither.
        vector momentum;
        scalar energy;
    };

    struct summary
    {
        FixedList<phaseTotals, 2> phase;
        scalar alphaMin;
        scalar alphaMax;
    };

    //- The paper's four fluxing errors, as volumes summed over the cells.
    struct fluxingErrors
    {
        scalar overlap;
        scalar gap;
        scalar transit;
        scalar volume;
    };

    //- Reads constant/transportProperties and the twoVelocityVOF dictionary of system/fvSolution.
    //  Fields that the mesh already holds are used; the others are read, and written with the rest.
    explicit twoVelocityVOF(const fvMesh& mesh);

    //- The same with other settings. `otherKeys` are entries there that belong to the caller.
    twoVelocityVOF(const fvMesh& mesh, const dictionary& settings,
                   const wordList& otherKeys = wordList());

    twoVelocityVOF(const twoVelocityVOF&) = delete;
    twoVelocityVOF& operator=(const twoVelocityVOF&) = delete;
    ~twoVelocityVOF();

    const wordList& phases() const;

    //- The heavier phase.
    label liquid() const;
    scalar rho(label phase) const;
    volScalarField& alpha();

    //- Whether Un is carried. If not, Un() and velocity() are errors.
    bool staggered() const;
    surfaceScalarField& Un(label phase);

    //- Moves all fields over the time step that has just begun, so call it after ++runTime.
    //  On a mesh that changes, call it after mesh.update() too, with the flux relative to the mesh.
    //  Returns the number of parts in which the step was taken.
    label advance(const surfaceScalarField& phi);
    label advance(const surfaceScalarField& phi0, const surfaceScalarField& phi1);

    // advance() is loadFields(), setFlux(), step() and storeFields(). All but step() pass over the
    // whole mesh, so a host whose flux keeps its shape, and which leaves the fields alone, saves by
    // calling them only when it must.

    void loadFields();
    void setFlux(const surfaceScalarField& phi);
    void setFlux(const surfaceScalarField& phi0, const surfaceScalarField& phi1);

    //- A step with `scale` times the flux. Keeps alpha's cell values and the cellFields current.
    label step(scalar scale = 1);

    //- Brings Un and all boundary values up to date.
    void storeFields();

    //- The paper's per-cell inflow Courant number, over both phases, divided by the time step.
    scalar courantRate(scalar scale = 1);

    //- Whether the flux may cross the boundary, so that boundary conditions are evaluated.
    bool isOpen() const;

    summary totals();

    //- Logs how many steps were divided because a cell's image folded, and where.
    void reportFolds() const;

    //- The fraction of each face that a phase wets, averaged from both sides.
    tmp<surfaceScalarField> aperture(label phase);

    //- The divergence of the two fluxes, each weighted by its aperture.
    tmp<volScalarField> cutCellDivergence(const surfaceScalarField& phi0,
                                          const surfaceScalarField& phi1);

    //- Un at the cell centres, named velocity_<phase>. Zero where the phase is absent.
    tmp<volVectorField> velocity(label phase);

    //- The errors that regions of a kind (MEMFPA, EMFPA or naive) would commit with the flux that
    //  is set, over `duration`, which is a time step times the scale.
    fluxingErrors audit(const word& regions, scalar duration);

    //- The fields that this object read, and which the host does not hold.
    UPtrList<regIOobject> ownFields() const;
};

} // namespace Foam
