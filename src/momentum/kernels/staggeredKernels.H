// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The staggered advection operator on a lattice, as vector kernels. For one component u of one
// phase,
//
//     V' u' = V u - sum over the sides g of  o_g F_g (I u)_g,        V' = V - sum of o_g F_g,
//
// where V is the phase's volume in the staggered volume, F_g is the phase's volume that crosses the
// side g in the step, o_g is +1 on a high side and -1 on a low one, and I is the flux interpolant.
//
// The kernels use one fixed stencil everywhere. staggeredMomentum corrects them with CTU where that
// stencil will not do.
#pragma once

#include "grid/lattice/latticeRows.H"
#include "momentum/interpolants/fluxInterpolant.H"

#include <vector>

namespace twoVelocity
{

//- Stands for the value of a phase that is not there. Kernels need it in the arrays of values, so
//  that one load tells them both things. Other code asks staggeredField::has().
constexpr double absent = 1e300;

//- The arrays for one component of one phase. Each is indexed by slot, and holds the value of the
//  slot's cell or of its low face, unless it says otherwise.
struct staggeredStep
{
    int dims;
    int component;
    fluxInterpolant interpolant;
    double duration;

    //- Indexed by lattice position: cell widths, and one over the distance to the previous node.
    const double* width[3];
    const double* inverseGap[3];

    const double* velocity[3];

    //- The phase's volume that crosses each face, divided by `duration`.
    const double* flux[3];
    const double* volume;

    //- The phase's volume in each cell at the start of the step.
    const double* oldVolume;
    double* value;

    //- F_g (I u)_g on the low side of each staggered volume, along each axis.
    double* momentumFlux[3];
};

struct staggeredKernels
{
    //- Fills momentumFlux.
    void (*findFluxes)(const staggeredStep&, const std::vector<latticeRow>&);

    //- Replaces u by u'.
    void (*update)(const staggeredStep&, const std::vector<latticeRow>&);

    //- Adds V u to sums[0], and V u^2 to sums[1].
    void (*integrate)(const staggeredStep&, const std::vector<latticeRow>&, double* sums);

    //- Those of the instruction set in use.
    static const staggeredKernels& get();
};

} // namespace twoVelocity
