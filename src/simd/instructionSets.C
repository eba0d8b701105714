// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "simd/kernels.H"

#include <cmath>
#include <cstring>

namespace twoVelocity::simd
{

namespace plain
{

using real = double;
constexpr int lanes = 1;

inline unsigned negativeLanes(real x)
{
    return x < 0;
}
inline real absolute(real x)
{
    return std::abs(x);
}
inline real inLanes(unsigned chosen, real a, real b)
{
    return chosen ? a : b;
}

#include "simd/kernelBodies.H"

} // namespace plain

#ifdef __x86_64__
kernelSet avx2Kernels();
kernelSet avx512Kernels();
#endif

const std::vector<kernelSet>& available()
{
    static const std::vector<kernelSet> sets = []
    {
        std::vector<kernelSet> found = {plain::makeSet("plain")};
#ifdef __x86_64__
        if (__builtin_cpu_supports("avx2"))
            found.push_back(avx2Kernels());
        if (__builtin_cpu_supports("avx512f"))
            found.push_back(avx512Kernels());
#endif
        return found;
    }();
    return sets;
}

namespace
{
const kernelSet* chosen = nullptr;
}

const kernelSet& kernels()
{
    return chosen ? *chosen : available().back();
}

bool choose(const std::string& name)
{
    for (const kernelSet& set : available())
        if (name == set.name)
        {
            chosen = &set;
            return true;
        }
    return false;
}

} // namespace twoVelocity::simd
