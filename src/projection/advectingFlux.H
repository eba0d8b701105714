// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The advecting flux of each phase, from what a case gives to what the regions may use.
//
// Either one solenoidal flux is shared by both phases, and needs no work from step to step. Or each
// phase has its own, which means something only at cells that hold that phase. It is then zeroed
// elsewhere, and the liquid's is projected, whenever the interface has moved.
//
// On a moving mesh a flux is relative to the faces: the absolute flux less the mesh's own.
#pragma once

#include "projection/projection.H"
#include "projection/spanningTree.H"
#include "settings/transportSettings.H"

namespace twoVelocity
{

class gridMotion;

//- A flux is not solenoidal enough for the formulation.
class divergentFlux : public failure
{
public:
    using failure::failure;
};

//- Each phase's flux or velocity at one face.
struct phasePair
{
    int face;
    double of[2];
};

class advectingFlux
{
    interfaceState& state_;
    const transportSettings& settings_;
    poissonSolver& solver_;
    faceConductances conductances_;

    bool shared_ = true;
    bool unused_ = false;

    //- Each phase's own flux as it was set: whole, or as a common one with exceptions.
    std::vector<double> given_[2];
    const std::vector<double>* common_ = nullptr;
    std::vector<phasePair> exceptions_;

    //- The fluxes that the regions get.
    std::vector<double> used_[2];
    fluxExtremes extremes_[2];
    std::vector<int> open_;
    std::vector<phaseSet> facePhases_;
    bool anyOpen_ = false;

    //- Whether used_ is restricted to where the phases are now, and whether it is projected there.
    bool current_ = false;
    bool projected_ = false;
    int version_ = 0;

    //- Of a moving mesh: see followMesh().
    spanningTree* tree_ = nullptr;
    double noise_ = 0;
    std::vector<double> meshFlux_;

    bool projects() const { return settings_.project && !settings_.inFlow; }
    void closeWalls(std::vector<double>& flux) const;
    void findOpenFaces();
    void restrictToPhase(int phase, const std::vector<double>& given);
    void restrictToPhases();

public:
    advectingFlux(interfaceState& state, const transportSettings& settings, poissonSolver& solver);

    //- Collective. Values on the faces of the owned cells, as one flux or one for each phase.
    void set(std::vector<double> flux);
    void set(std::vector<double> first, std::vector<double> second);

    //- Memory that has held an earlier flux of this phase, for the next call of set().
    std::vector<double> spare(int phase) { return std::move(given_[phase]); }

    //- Two fluxes that differ only at a few faces, under twoVelocity. `common` is not copied, and
    //  must last until the next call.
    void set(const std::vector<double>& common, std::vector<phasePair> exceptions);

    //- Collective. Brings a shared flux's divergence down to `enough` by a projection, or to
    //  round-off along a tree. The second returns its largest change of a flux, per cell's volume.
    void tighten(double enough);
    double removeDivergence(spanningTree& tree);

    //- Call before set(), on a moving mesh. Where the fluid moves with the mesh, the flux is all
    //  round-off. So a divergence up to `noise` is left to the tree, however small the flux is.
    //  `meshFlux` is what the flux is relative to, and is needed only if the grid deforms.
    void followMesh(spanningTree& tree, double noise, std::vector<double> meshFlux);

    //- Collective. Makes the fluxes relative to the faces' sweeps in the planned part of a step.
    void followPart(const gridMotion& motion);

    //- Alpha or its inflow has changed.
    void phasesMoved() { current_ = shared_; }

    //- Collective. The largest inflow per volume of any cell and phase, for a scale of this sign.
    double inflowRate(double direction);

    //- Collective. Makes the fluxes ready for a step, projecting the liquid's if it needs that.
    void prepare(double direction);

    bool shared() const { return shared_; }

    //- Changes whenever of() does.
    int version() const { return version_; }
    const fluxExtremes& extremes() const { return extremes_[settings_.liquid()]; }
    const std::vector<double>& of(int phase) const { return used_[shared_ ? 0 : phase]; }

    //- The boundary faces that have a flux, and whether any rank may have one.
    const std::vector<int>& open() const { return open_; }
    bool anyOpen() const { return anyOpen_; }
};

} // namespace twoVelocity
