// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Fromm's interpolant takes the central slope: Psi(r) = (1 + r)/2.

struct Fromm
{
    static constexpr int nodes = 3;
    static constexpr bool limited = false;

    static real slope(real /*ahead*/, real /*behind*/, real central) { return central; }
};

addFluxInterpolant(Fromm);
