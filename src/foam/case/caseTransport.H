// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The transport joined to a case's mesh, settings and fields. It copies between OpenFOAM's
// numbering and the grid's, and turns failures into errors that name a file. twoVelocityVOF is its
// public face.
#pragma once

#include "foam/case/foamPoisson.H"
#include "foam/fields/phaseFields.H"

namespace twoVelocity
{

//- Collective. Stops on a mesh that is not supported.
std::shared_ptr<const gridAddressing> addressingOf(const Foam::fvMesh& mesh);

class caseTransport
{
    const Foam::fvMesh& mesh_;
    std::shared_ptr<const gridAddressing> addressing_;
    caseSettings settings_;
    foamPoisson poisson_;
    std::unique_ptr<phaseFields> fields_;
    std::unique_ptr<transport> engine_;
    std::vector<int> meshCell_;
    std::vector<double> swirl_[2];

    //- The host's alpha as it was last loaded or stored.
    std::vector<double> stored_;
    bool warnedOfParts_ = false;

    void fitToMesh();

protected:
    //- Each phase's swirlRate().
    void setSwirl(std::vector<double> first, std::vector<double> second);

public:
    caseTransport(const Foam::fvMesh& mesh, caseSettings settings);

    const Foam::fvMesh& mesh() const { return mesh_; }
    const gridAddressing& addressing() const { return *addressing_; }
    const caseSettings& settings() const { return settings_; }
    const phaseFields& fields() const { return *fields_; }
    transport& engine() const { return *engine_; }

    //- Says which mesh path and methods are in use.
    void describe() const;

    //- Collective. Logs how many steps were divided for a fold, and the cells with the most folds.
    void reportFolds() const;

    //- Collective. Stops on an alpha that is no volume fraction. Returns how far outside [0, 1] it
    //  is.
    double checkAlpha(const Foam::volScalarField& alpha) const;

    //- Collective. The same, with a warning if that is more than round-off.
    void warnOfExcess(const Foam::volScalarField& alpha) const;

    //- Collective.
    void loadAlpha(const Foam::scalarField& alpha);
    void loadInflow(const Foam::volScalarField& alpha);

    //- Copies back the cells that the last step changed.
    void storeAlpha(Foam::volScalarField& alpha);

    //- Collective. With no second flux the first serves both phases.
    void setFlux(const Foam::surfaceScalarField& first,
                 const Foam::surfaceScalarField* second = nullptr);

    //- Collective. Returns the number of parts.
    int advance(double deltaT, double scale = 1);
};

} // namespace twoVelocity
