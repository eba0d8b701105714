// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// One step of the paper's method, on any grid. With F the partial volume fluxes of the liquid,
//
//     |c| alpha' = |c| alpha - sum over the faces f of  o_f F_f.
//
// The right-hand side is the liquid inside the cell's traced-back image. Those images tile space,
// so alpha' is in [0, 1] without clipping. The same F then carry momentum and cell fields.
// On a deforming grid the left-hand side has the new volume, and the image is that of the new cell.
#pragma once

#include "transport/alphaSummary.H"
#include "momentum/cellFields.H"
#include "momentum/cellMomentum.H"
#include "reconstruction/reconstruction.H"
#include "regions/faceRegions.H"
#include "momentum/staggeredMomentum.H"

#include <map>

namespace twoVelocity
{

//- The step is above the Courant limit by more than it may be divided.
class stepTooLong : public failure
{
public:
    using failure::failure;
};

//- The volume of one phase that crosses each face in a step.
struct crossedVolumes
{
    int phase;
    std::vector<double> byFace;
};

class transport
{
public:
    //- A step above the Courant limit of 1 is divided into at most this many parts.
    static constexpr int maxParts = 64;

    //- The steps so far, and those that were halved because an image folded. `byPlace` counts the
    //  folds by where this rank's cells were.
    struct foldRecord
    {
        long steps = 0;
        long halved = 0;
        std::map<std::array<double, 3>, int> byPlace;
    };

private:
    const cellGrid& grid_;
    transportSettings settings_;
    interfaceState state_;
    advectingFlux flux_;
    interfaceBand band_;
    alphaSummary summary_;
    std::unique_ptr<reconstruction> reconstruction_;
    std::unique_ptr<faceRegions> regions_;
    std::unique_ptr<staggeredMomentum> momentum_;
    std::unique_ptr<cellMomentum> cellMomentum_;
    std::unique_ptr<cellFields> cellFields_;

    foldRecord folds_;
    gridMotion* motion_ = nullptr;
    vec3 spin_[2] = {};
    std::vector<double> twist_;
    std::vector<int> ownedFaces_;
    int shapeVersion_;
    bool reconstructed_ = false;

    //- From the liquid's regions, and from the gas's if it has its own.
    partialFluxes partial_[2];

    //- In the order of the band's active cells.
    std::vector<double> newAlpha_;

    //- Each phase's volume in each cell: before the step, and as its own fluxes leave it.
    std::vector<double> oldPhaseVolume_[2];
    std::vector<double> newPhaseVolume_[2];

    //- Work space of outflow(). All zero between calls.
    std::vector<double> byDonor_;
    indexSet changed_;

    bool carriesFields() const { return momentum_ || cellMomentum_ || cellFields_; }
    bool needsDonors() const { return momentum_ || cellFields_; }
    bool gasHasOwnRegions() const
    {
        return carriesFields() && settings_.model == formulation::twoVelocity;
    }
    bool needsAllCells() const;
    stepFlux fluxOf(int phase, double duration);
    const double* findTwists(const stepFlux& flux);
    double netInflow(int cell, const partialFluxes& partial, int phase) const;
    bool noteFold(int cell);
    bool findNewAlpha(const partialFluxes& partial, double duration);
    double outflow(int cell, const partialFluxes& partial, int phase);
    bool findNewVolumes(const partialFluxes& partial, int phase);
    void commitAlpha();
    void resetVolumes(const std::vector<int>& cells);
    void followShapes();
    bool findPartialFluxes(const stepFlux& liquidFlux, const stepFlux& gasFlux);
    phaseMotion motionOf(int phase, const stepFlux& flux) const;
    void carryFields(const phaseMotion& first, const phaseMotion& second);
    bool tryStep(double duration, crossedVolumes* crossed);
    int takeInHalves(double duration, int halvings, crossedVolumes* crossed);

public:
    transport(const cellGrid& grid, const transportSettings& settings, poissonSolver& solver,
              int nCellComponents = 0);

    const transportSettings& settings() const { return settings_; }
    const reconstruction& reconstructionMethod() const { return *reconstruction_; }
    advectingFlux& flux() { return flux_; }

    //- Null where the settings have none.
    staggeredMomentum* momentum() { return momentum_.get(); }
    cellMomentum* cellVelocity() { return cellMomentum_.get(); }
    cellFields* cellCentredFields() { return cellFields_.get(); }

    //- After writing alpha in the owned cells, the inflow at their faces, or Un, call the matching
    //  one of the three functions below. They are collective.
    interfaceState& state() { return state_; }
    void alphaChanged();
    void inflowChanged();
    void momentumChanged() { momentum_->valuesChanged(oldPhaseVolume_); }

    //- Collective. The alpha and the velocity that enter by the boundary faces of the owned cells.
    void setInflow(const std::vector<double>& alpha, const std::vector<vec3>& velocity);

    //- Collective. Each phase's Un on the faces of the owned cells.
    void setVelocities(std::vector<double> first, std::vector<double> second)
    {
        momentum_->field[0].value = std::move(first);
        momentum_->field[1].value = std::move(second);
        momentumChanged();
    }

    double massShare(int cell, int phase) const
    {
        const double own = settings_.rho[phase] * state_.fraction(cell, phase);
        return own / (own + settings_.rho[1 - phase] * state_.fraction(cell, 1 - phase));
    }

    //- The liquid must stay the liquid.
    void setDensity(int phase, double rho) { settings_.rho[phase] = rho; }

    //- Collective. The state with a plane in every cell that holds both phases.
    const interfaceState& reconstructed();

    //- Collective. `duration` is the step's length times the scale of the flux, and may be
    //  negative. Returns the number of parts in which the step was taken, and fills `crossed` if it
    //  is given.
    int advance(double duration, crossedVolumes* crossed = nullptr);

    foldRecord& folds() { return folds_; }

    //- From now on advance() takes the step that this motion has, or with null leaves the grid be.
    void deformBy(gridMotion* motion) { motion_ = motion; }
    bool deforms() const { return motion_ != nullptr; }

    //- The angular velocity of a phase's flow, relative to a mesh that turns.
    void setSpin(int phase, const vec3& spin) { spin_[phase] = spin; }

    //- The owned cells whose alpha the last advance() may have changed.
    const std::vector<int>& changedCells() const { return changed_.members(); }

    alphaTotals totals()
    {
        followShapes();
        return summary_.totals();
    }
    std::array<double, 2> integrate(int phase, int axis)
    {
        return momentum_->integrate(phase, axis, oldPhaseVolume_[phase]);
    }

    //- Collective. This rank's fluxing errors, were the liquid's regions built by `method`.
    fluxingErrors audit(double duration, regionMethod method);

    //- The last step, for tests of the paper's theorems.
    const interfaceBand& band() const { return band_; }
    const partialFluxes& liquidFluxes() const { return partial_[0]; }
};

} // namespace twoVelocity
