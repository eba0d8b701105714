// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The upwind interpolant has no slope: Psi(r) = 0.

struct upwind
{
    static constexpr int nodes = 1;
    static constexpr bool limited = true;

    static real slope(real, real, real) { return real{}; }
};

addFluxInterpolant(upwind);
