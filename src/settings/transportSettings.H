// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The choices that the transport offers.
#pragma once

#include "reconstruction/reconstruction.H"
#include "regions/faceRegions.H"
#include "simd/kernels.H"

namespace twoVelocity
{

enum class formulation
{
    twoVelocity,
    oneVelocity,
    interfaceOnly
};

struct transportSettings
{
    formulation model = formulation::twoVelocity;
    reconstructionMethod normals = reconstructionMethod::heightFunction;
    regionMethod regions = regionMethod::memfpa;
    simd::interpolant interpolant = simd::interpolant::fromm;
    double alphaMin = 0.5;
    double rho[2] = {1000, 1};
    bool staggered = true;

    //- Off for a host's flux, which is only as solenoidal as its pressure solver left it.
    bool project = true;

    //- The heavier phase, or the first of two that weigh the same.
    int liquid() const { return rho[1] > rho[0]; }
    int gas() const { return 1 - liquid(); }
};

} // namespace twoVelocity
