// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Staggered momentum with the modified flux interpolant. Vector kernels apply the chosen
// interpolant everywhere; CTU then replaces it at the few volumes that need it.
#pragma once

#include "projection/advectingFlux.H"
#include "momentum/phaseMotion.H"
#include "momentum/staggeredField.H"

namespace twoVelocity
{

class staggeredMomentum
{
    const latticeGrid& grid_;
    const interfaceState& state_;
    const transportSettings& settings_;
    advectingFlux& flux_;

    std::vector<simd::row> cellRows_;
    std::vector<simd::row> faceRows_;
    std::vector<simd::row> sideRows_;

    //- Per axis, between cell centres.
    std::vector<double> inverseGaps_[3];
    std::vector<double> velocity_[2];
    std::vector<double> carried_;
    int fluxVersion_ = -1;

    //- Slots where the fixed stencil does not apply: at open boundaries and near baffles.
    std::vector<int> nearBaffles_;
    indexSet irregular_;

    //- The faces of the band and of the irregular slots, by axis.
    std::vector<int> listed_[3];
    indexSet seen_;
    std::vector<double> saved_;
    std::vector<std::pair<int, double>> newValues_;
    std::vector<std::pair<int, double>> newCarried_;

    simd::staggeredStep kernelArguments(int phase, int axis, const std::vector<double>& oldVolume);
    void followFlux();
    void listFaces(const interfaceBand& band);
    void findEntering(int phase, const std::vector<double>& oldVolume);
    bool usesCtu(const phaseMotion& motion, int face, int slot, int axis) const;
    void findCtu(const phaseMotion& motion, int axis);
    void advancePhase(const phaseMotion& motion);
    void keepBoundaryValues(const phaseMotion& motion);
    void merge(int face, const std::vector<double>& first, const std::vector<double>& second);

public:
    staggeredField field[2];

    staggeredMomentum(const latticeGrid& grid, const interfaceState& state,
                      const transportSettings& settings, advectingFlux& flux);

    //- Collective. Takes up values that were set on the faces of the owned cells.
    void valuesChanged(const std::vector<double>* oldVolume);

    //- Collective.
    void advance(const phaseMotion& first, const phaseMotion& second);

    //- This rank's sums of volume times value, and times its square, for one component.
    std::array<double, 2> integrate(int phase, int axis, const std::vector<double>& oldVolume);
};

} // namespace twoVelocity
