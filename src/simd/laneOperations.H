// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Operations that read the same in every instruction set. lanes.H includes this once for each.

inline real load(const double* p)
{
    real x;
    std::memcpy(&x, p, sizeof(x));
    return x;
}
inline void store(double* p, real x)
{
    std::memcpy(p, &x, sizeof(x));
}

//- The same number in every lane.
inline real all(double x)
{
    return x - real{};
}
inline real smaller(real a, real b)
{
    return a < b ? a : b;
}
inline real larger(real a, real b)
{
    return a > b ? a : b;
}

//- The first n lanes, or all of them.
inline unsigned firstLanes(int n)
{
    return (1u << (n < lanes ? n : lanes)) - 1;
}
