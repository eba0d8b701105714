// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Moves each phase's staggered field with the paper's modified flux interpolant:
//
//     (I* u)_g = CTU    if a staggered volume at g ends the step below alphaMin,
//                I u    otherwise, where I is the chosen interpolant.
//
// Dividing by a small new volume would blow I up. CTU is bounded however little is left. Vector
// kernels apply I everywhere, and CTU then replaces it at the few sides and volumes that need it.
#pragma once

#include "momentum/faceImages.H"
#include "momentum/phaseFlux.H"
#include "momentum/staggeredField.H"
#include "projection/advectingFlux.H"

namespace twoVelocity
{

class staggeredMomentum
{
    const latticeGrid& grid_;
    const interfaceState& state_;
    const transportSettings& settings_;
    const fluxInterpolant& interpolant_;
    const advectingFlux& advecting_;
    const faceImages images_;

    //- The slots that hold this rank's cells, its faces, and the sides of its staggered volumes.
    std::vector<latticeRow> cellRows_;
    std::vector<latticeRow> faceRows_;
    std::vector<latticeRow> sideRows_;

    //- The second is used only if each phase has its own advecting flux.
    phaseFlux fluxes_[2];
    int fluxVersion_ = -1;
    std::vector<double> momentumFlux_;

    //- Slots where the kernels' stencil does not apply: at open boundaries and near baffles.
    indexSet irregular_;
    std::vector<int> nearBaffles_;

    //- The faces that may need CTU: those of the band and of the irregular slots. Also by axis.
    indexSet candidates_;
    std::vector<phaseSet> facePhases_;
    std::vector<int> candidatesAlong_[3];

    //- What CTU puts in place of the kernels' results, by face and by side.
    std::vector<std::pair<int, double>> ctuValues_;
    std::vector<std::pair<int, double>> ctuFluxes_;

    void findNearBaffles();
    staggeredStep kernelArguments(int phase, int axis, const std::vector<double>& oldVolume);
    void followAdvectingFlux();
    void listCandidates(const interfaceBand& band);
    void findEntering(int phase, const std::vector<double>& oldVolume);
    bool usesCtu(const phaseMotion& motion, int face, int slot, int axis) const;
    void findCtu(const phaseMotion& motion, int axis);
    void advancePhase(const phaseMotion& motion, const phaseFlux& flux);
    void keepBoundaryValues(const phaseMotion& motion);
    void mergeByMass(int face, const std::vector<double>& volume0,
                     const std::vector<double>& volume1);

public:
    staggeredField field[2];

    staggeredMomentum(const latticeGrid& grid, const interfaceState& state,
                      const transportSettings& settings, const advectingFlux& advecting);

    //- Collective. Call after setting values on the faces of the owned cells. The argument is each
    //  phase's volume in the cells.
    void valuesChanged(const std::vector<double>* phaseVolume);

    //- Collective. Each phase takes the `common` velocity where it is present, or its `own` on the
    //  faces that have one. All boundary faces but the `free` ones keep theirs while fluid enters.
    void assign(const std::vector<double>& common, const std::vector<phasePair>& own,
                const std::vector<int>& free);

    //- Collective. One step of phase 0 and of phase 1.
    void advance(const phaseMotion& first, const phaseMotion& second);

    //- This rank's sums of V u and of V u^2, for one component of one phase.
    std::array<double, 2> integrate(int phase, int axis, const std::vector<double>& oldVolume);
};

} // namespace twoVelocity
