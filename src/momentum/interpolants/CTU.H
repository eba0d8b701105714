// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Corner transport upwind everywhere, and not only where a phase is nearly gone. It uses no line of
// nodes, but the value of each donor: see momentum/cornerTransport.H.

struct CTU
{
    static constexpr int nodes = 0;
    static constexpr bool limited = true;

    static real slope(real, real, real) { return real{}; }
};

addFluxInterpolant(CTU);
