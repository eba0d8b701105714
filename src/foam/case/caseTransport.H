// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The transport joined to a case's mesh, settings and fields. It copies between OpenFOAM's
// numbering and the grid's, and turns failures into errors that name a file. twoVelocityVOF is its
// public face. caseTransportChanges.C has what a mesh that moves or refines needs.
#pragma once

#include "foam/case/foamPoisson.H"
#include "foam/fields/phaseFields.H"
#include "foam/mesh/refinementListener.H"

namespace twoVelocity
{

//- Collective. Stops on a mesh that is not supported.
std::shared_ptr<const gridAddressing>
addressingOf(const Foam::fvMesh& mesh, const std::string& whyPolyhedral = "", bool deforms = false);

//- Collective. Stops if dynamicMeshDict or the mesh asks for changes that cannot be followed.
void checkMeshChanges(const Foam::fvMesh& mesh);

class caseTransport : public refinementListener
{
    const Foam::fvMesh& mesh_;

    //- These four are null from a refinement until followMesh().
    std::shared_ptr<const gridAddressing> addressing_;
    std::unique_ptr<foamPoisson> poisson_;
    std::unique_ptr<transport> engine_;
    std::unique_ptr<spanningTree> tree_;

    caseSettings settings_;
    std::unique_ptr<phaseFields> fields_;
    std::vector<int> meshCell_;
    std::vector<double> swirl_[2];

    //- The host's alpha as it was last loaded or stored.
    std::vector<double> stored_;
    bool warnedOfParts_ = false;

    //- What outlasts an engine. A uniform tolerance of zero is the engine's own.
    transport::foldRecord folds_;
    double uniform_ = 0;
    int nGrids_ = 0;
    bool onlyLattices_ = false;

    //- The time index of the last flux; negative if the grid is newer than that.
    Foam::label fluxIndex_ = 0;

    void fitToMesh();
    void makeEngine();
    void releaseGrid();
    vec3 spinOf(const Foam::surfaceScalarField& phi) const;
    void checkFluxFitsMesh(double scale);
    void beforeUpdate() override;
    std::function<void()> beforeMapping(const Foam::mapPolyMesh& map) override;

protected:
    using cellValues = std::vector<std::pair<Foam::label, double>>;

    void setUniform(double tolerance);

    //- Collective. The tree to findOutlets(), which are indices into grid.boundary.
    spanningTree& tree();
    virtual std::vector<int> findOutlets() const { return {}; }

    //- Collective. Call before each flux is set. Gives the engine the mesh's motion in this step.
    void takeMotion(double deltaT);

    //- The alpha from which the next step starts.
    virtual const Foam::scalarField& alphaAtStart() const;

    //- Whether refinement is ours to correct alpha after, and how to.
    virtual bool movesAlpha() const { return true; }
    virtual void setChildren(const cellValues& alpha);

    //- Each phase's swirlRate().
    void setSwirl(std::vector<double> first, std::vector<double> second);

public:
    //- Collective. It finds the mesh's grid, unless it is given one.
    caseTransport(const Foam::fvMesh& mesh, caseSettings settings,
                  std::shared_ptr<const gridAddressing> addressing = {});

    //- Collective. Call first in each step. If the mesh needs a new grid, nGrids() goes up, and
    //  everything must be loaded into a new engine.
    void followMesh();
    int nGrids() const { return nGrids_; }
    bool hasGrid() const { return bool(engine_); }
    bool hasFluxOfThisStep() const { return fluxIndex_ == mesh_.time().timeIndex(); }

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

    //- Collective. Call between setFlux and loadInflow. On a moving mesh the interface continues
    //  beyond the patches that have a flux, and on which alpha has zeroGradient.
    void findContinuedPatches(const Foam::volScalarField& alpha);

    //- Copies back the cells that the last step changed.
    void storeAlpha(Foam::volScalarField& alpha);

    //- Collective. With no second flux the first serves both phases.
    void setFlux(const Foam::surfaceScalarField& first,
                 const Foam::surfaceScalarField* second = nullptr);

    //- Collective. Returns the number of parts.
    int advance(double deltaT, double scale = 1, crossedVolumes* crossed = nullptr);
};

} // namespace twoVelocity
