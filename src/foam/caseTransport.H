// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The transport joined to a case's mesh and fields. twoVelocityVOF is its public face; the
// interFoam scheme and the function objects use it directly, on an alpha that is not theirs to
// write.
#pragma once

#include "foam/foamPoisson.H"
#include "foam/phaseFields.H"

namespace twoVelocity
{

//- Collective. Stops on a mesh that is not supported.
std::shared_ptr<const meshLink> linkTo(const Foam::fvMesh& mesh);

class caseTransport
{
    const Foam::fvMesh& mesh_;
    std::shared_ptr<const meshLink> link_;
    caseSettings settings_;
    foamPoisson poisson_;
    std::unique_ptr<phaseFields> fields_;
    std::unique_ptr<transport> engine_;
    std::vector<int> meshCell_;
    std::vector<double> hostAlpha_;
    bool warnedOfParts_ = false;

    void fitToMesh();

public:
    caseTransport(const Foam::fvMesh& mesh, caseSettings settings);

    const Foam::fvMesh& mesh() const { return mesh_; }
    const meshLink& link() const { return *link_; }
    const caseSettings& settings() const { return settings_; }
    const phaseFields& fields() const { return *fields_; }
    transport& engine() const { return *engine_; }

    //- Says which mesh path and methods are in use.
    void describe() const;

    //- Collective. Stops on an alpha that is no volume fraction.
    void checkAlpha(const Foam::volScalarField& alpha) const;

    //- Collective.
    void loadAlpha(const Foam::scalarField& alpha);
    void loadInflow(const Foam::volScalarField& alpha);

    //- Copies back the cells that the last step changed.
    void storeAlpha(Foam::volScalarField& alpha);

    //- Collective. With no second flux the first serves both phases.
    void setFlux(const Foam::surfaceScalarField& first,
                 const Foam::surfaceScalarField* second = nullptr);

    //- Collective. Sets a host's alpha and flux. The transport takes cells that have
    //  merely drifted as full; the result is the host's own alpha on the grid.
    const std::vector<double>& loadHostStep(const Foam::scalarField& alpha,
                                            const Foam::surfaceScalarField& phi, double deltaT);

    //- Collective. Returns the number of parts.
    int advance(double deltaT, double scale = 1);
};

} // namespace twoVelocity
