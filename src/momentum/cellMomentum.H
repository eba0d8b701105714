// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// One velocity u in each cell of a polyhedral grid, which both phases carry by their partial
// fluxes:
//
//     M' u' = M u - sum over the faces f and the phases of  o_f rho F_f (I* u)_f,
//
// with M the cell's mass. I* is that of cellFields.H, but throughFlow.H takes the place of CTU.
#pragma once

#include "momentum/throughFlow.H"
#include "settings/transportSettings.H"

namespace twoVelocity
{

class cellMomentum
{
public:
    cellMetrics metrics;

private:
    const transportSettings& settings_;
    const fluxInterpolant& interpolant_;
    const int nComponents_;

    //- Per cell: its density before the step, the gradient of u, and the way from its centre to
    //  where its fluid was half a step ago.
    std::vector<double> density_;
    std::vector<vectorGradient> gradients_;
    std::vector<vec3> travel_;

    //- Per cell: of each component, in it and beyond its faces.
    struct range
    {
        vec3 lowest;
        vec3 highest;
    };
    std::vector<range> ranges_;

    //- Per cell: the sum of the masses that enter, times their velocities less the cell's.
    std::vector<vec3> gain_;
    throughFlow passing_[2];

    bool isScarce(const phaseMotion& motion, int cell) const;
    void findGradients(const phaseMotion& first, const phaseMotion& second);
    vec3 interpolate(int cell, int side) const;
    void cross(const phaseMotion& motion, const cellMetrics::faceSide& face);

public:
    //- In the grid's axes: u, and what enters by each boundary face. That may be `absent`, for the
    //  cell's own.
    std::vector<vec3> velocity;
    std::vector<vec3> inflow;

    cellMomentum(const polyGrid& grid, const transportSettings& settings);

    //- Collective. The owned cells must have their values.
    void advance(const phaseMotion& first, const phaseMotion& second);
};

} // namespace twoVelocity
