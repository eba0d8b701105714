// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A flux interpolant gives the value that a flux carries, as the upwind value plus a slope times
// the distance to the centroid of the donating region. Interpolants differ only in that slope.
//
// The paper writes it as Psi(r) ahead, with r = behind/ahead. Here it is a function of the two
// slopes themselves, so that a constant field needs no 0/0. momentum/kernels/fluxInterpolation.H
// has a sketch.
#pragma once

#include <string>
#include <vector>

namespace twoVelocity
{

struct fluxInterpolant
{
    const char* name;

    //- Its place in interpolantList.H.
    int number;

    //- How many of u1, u0 and u2 it reads, in that order. Zero for CTU.
    int nodes;

    //- Whether it must make no new extremum. It then has no slope where a wall cuts its stencil
    //  short.
    bool limited;

    //- `ahead` is the slope across the face, `behind` the next one upwind, and `central` their
    //  mean.
    double (*slope)(double ahead, double behind, double central);

    bool isCtu() const { return nodes == 0; }

    static const std::vector<fluxInterpolant>& all();

    //- Throws if there is none of this name.
    static const fluxInterpolant& named(const std::string& name);
};

} // namespace twoVelocity

//- Ends the file of each interpolant, and gives it the next number in interpolantList.H.
//  NOLINTBEGIN(bugprone-macro-parentheses)
#define addFluxInterpolant(Type)                                                                   \
    template<>                                                                                     \
    struct listedInterpolant<__COUNTER__ - firstInterpolant> : Type                                \
    {                                                                                              \
        static constexpr const char* name = #Type;                                                 \
    }
// NOLINTEND(bugprone-macro-parentheses)
