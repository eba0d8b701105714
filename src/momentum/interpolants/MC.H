// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Van Leer's monotonised central limiter: Psi(r) = max(0, min((1 + r)/2, 2, 2r)).
// The central slope is held to twice the gentler of the other two, and to zero at an extremum.

struct MC
{
    static constexpr int nodes = 3;
    static constexpr bool limited = true;

    static real slope(real ahead, real behind, real central)
    {
        const real lowest = 2 * smaller(larger(ahead, behind), real{});
        const real highest = 2 * larger(smaller(ahead, behind), real{});
        return smaller(larger(central, lowest), highest);
    }
};

addFluxInterpolant(MC);
