// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The Lax-Wendroff interpolant takes the slope across the side itself: Psi(r) = 1.
// It loses the least energy, and is the most dispersive.

struct LaxWendroff
{
    static constexpr int nodes = 2;
    static constexpr bool limited = false;

    static real slope(real ahead, real /*behind*/, real /*central*/) { return ahead; }
};

addFluxInterpolant(LaxWendroff);
