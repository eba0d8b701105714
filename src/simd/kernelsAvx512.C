// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#ifdef __x86_64__

// The standard headers come first, so that none of their code is compiled for this target.
#include "simd/kernels.H"

#include <cstring>
#include <immintrin.h>

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx512f"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx512f")
#endif

namespace twoVelocity::simd::avx512
{

using real = double __attribute__((vector_size(64)));
constexpr int lanes = 8;

inline unsigned negativeLanes(real x)
{
    return _mm512_cmp_pd_mask(x, real{}, _CMP_LT_OQ);
}
inline real absolute(real x)
{
    return _mm512_abs_pd(x);
}
inline real inLanes(unsigned chosen, real a, real b)
{
    return _mm512_mask_blend_pd(__mmask8(chosen), b, a);
}

#include "simd/kernelBodies.H"

} // namespace twoVelocity::simd::avx512

#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif

namespace twoVelocity::simd
{

kernelSet avx512Kernels()
{
    return avx512::makeSet("avx512");
}

} // namespace twoVelocity::simd

#endif
