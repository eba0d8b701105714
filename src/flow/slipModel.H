// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The model of the slip j = u_g - u_l, on any mesh.
//
// About the interface the mean velocity is u = u_l + c j, with c the gas's share of the mass. So j
// is the slope of u against c, and a regression over the values nearby finds it:
//
//     j = cov(u, c)/max(var(c), leastVariance).
//
// That is averaged with the transported slip. It fades where the mesh does not resolve the
// interface, and as far as viscosity has spread the jump.
#pragma once

#include "flow/ramp.H"

#include <cmath>

namespace twoVelocity
{

//- tests/unit/testSlipModel.C measures how much each of these numbers matters.
struct slipModel
{
    //- Where c varies less than this, the slope would be a quotient of two small numbers.
    double leastVariance = 0.01;

    //- The weight of the new slip against the transported one. In a thin gap, more slip leaves less
    //  flow for the faces in the gas, from which the next slip is inferred. Undamped, that grows.
    double relaxation = 0.5;

    //- The mean of the unit normals about a cell is shorter than 1 where they disagree: by the
    //  first of these on a drop of about six cells' radius, and by the second on one of two cells.
    double smoothSpread = 0.02;
    double roughSpread = 0.2;

    //- A phase that fills less than this many of nine cells has no value of its own to regress on.
    //  From twice as many it has.
    double fewestCells = 1;

    //- Viscosity has spread half of the jump over several cells at this |j| h/nu.
    double halfReynolds = 10;

    //- Even a layer much thinner than a cell shelters a wave from the wind's pressure. It takes
    //  half of the slip at this |j| h/nu, and less as the cube root of that. Both are fitted to the
    //  linear theory of wind over a wave.
    double shelteredReynolds = 1500;

    //- What is left of the slope in a viscous flow, where the phases' means in a mixed cell still
    //  differ by the shear over part of it. It goes with the liquid's share of rho_l + rho_g, and
    //  fades below this ratio of the densities, where the mean is the liquid's own velocity.
    double viscousRemainder = 0.35;
    double likeDensity = 0.05;

    //- The share of a wet face's area by which it still passes on the divergence of the slip. A
    //  cell may have no other way to the gas.
    double wetExit = 0.01;

    //- From 0 to 1: how well the mesh resolves the interface.
    double resolution(double meanNormal, double lesserOfNine) const
    {
        return ramp(meanNormal, 1 - roughSpread, 1 - smoothSpread) *
               ramp(lesserOfNine, fewestCells, 2 * fewestCells);
    }

    //- From 0 to 1. `inertia` is |j| h, with h the cell's size along the normal.
    double sharpness(double inertia, double nu, double densityRatio) const
    {
        if (nu <= 0)
            return 1;
        const double unspread = inertia / (inertia + halfReynolds * nu);
        const double exposed =
            std::cbrt(inertia) / (std::cbrt(inertia) + std::cbrt(shelteredReynolds * nu));
        const double left =
            viscousRemainder * ramp(densityRatio, 0, likeDensity) / (1 + densityRatio);
        return left + (1 - left) * unspread * exposed;
    }
};

//- Of one component of u against c.
class slipRegression
{
    double weights_ = 0;
    double c_ = 0;
    double u_ = 0;
    double cc_ = 0;
    double cu_ = 0;
    double lowest_ = 1e300;
    double highest_ = -1e300;

public:
    void add(double weight, double share, double velocity)
    {
        weights_ += weight;
        c_ += weight * share;
        u_ += weight * velocity;
        cc_ += weight * share * share;
        cu_ += weight * share * velocity;
        lowest_ = std::min(lowest_, velocity);
        highest_ = std::max(highest_, velocity);
    }

    //- No larger than the range of the velocities.
    double slope(const slipModel& model) const
    {
        if (weights_ == 0)
            return 0;
        const double variance = (cc_ - c_ * c_ / weights_) / weights_;
        const double covariance = (cu_ - c_ * u_ / weights_) / weights_;
        return std::clamp(covariance / std::max(variance, model.leastVariance), lowest_ - highest_,
                          highest_ - lowest_);
    }
};

} // namespace twoVelocity
