// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The loops of the pressure solver, in the instruction set that is in use.
#pragma once

#include "flow/lattice/pressure/gridLevel.H"

namespace twoVelocity
{

//- What conjugate gradients keep, in double precision, on the slots of the finest level.
struct krylovState
{
    std::vector<double> coupling[3];
    std::vector<double> anchor;
    std::vector<double> inverseWidth[3];
    std::vector<double> solution;
    std::vector<double> residual;
    std::vector<double> direction;

    //- A times the direction.
    std::vector<double> image;
};

struct pressureKernels
{
    //- y = x + weight (b - A x)/diagonal, and the same from x = 0 into x.
    void (*smooth)(gridLevel& level, float weight);
    void (*smoothFromZero)(gridLevel& level, float weight);

    //- y = b - A x.
    void (*findResidual)(gridLevel& level);

    //- Returns this rank's residual . x.
    double (*overlap)(const gridLevel& finest, const krylovState& s);

    //- direction = x + beta direction.
    void (*turn)(const gridLevel& finest, krylovState& s, double beta);

    //- Finds the image, and returns this rank's direction . image.
    double (*multiply)(const gridLevel& finest, krylovState& s);

    //- Goes `length` along the direction, and sets b to `scale` times the new residual. Returns
    //  this rank's largest residual per volume.
    double (*advance)(gridLevel& finest, krylovState& s, double length, double scale);

    static const pressureKernels& get(int dims);
};

} // namespace twoVelocity
