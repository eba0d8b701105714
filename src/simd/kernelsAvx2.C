// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#ifdef __x86_64__

// The standard headers come first, so that none of their code is compiled for this target.
#include "simd/kernels.H"

#include <cstring>
#include <immintrin.h>

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx2")
#endif

namespace twoVelocity::simd::avx2
{

using real = double __attribute__((vector_size(32)));
constexpr int lanes = 4;

inline unsigned negativeLanes(real x)
{
    return _mm256_movemask_pd(_mm256_cmp_pd(x, real{}, _CMP_LT_OQ));
}
inline real absolute(real x)
{
    return _mm256_andnot_pd(_mm256_set1_pd(-0.0), x);
}
inline real inLanes(unsigned chosen, real a, real b)
{
    const __m256i toSignBit = {63, 62, 61, 60};
    return _mm256_blendv_pd(b, a, _mm256_castsi256_pd(_mm256_set1_epi64x(chosen) << toSignBit));
}

#include "simd/kernelBodies.H"

} // namespace twoVelocity::simd::avx2

#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif

namespace twoVelocity::simd
{

kernelSet avx2Kernels()
{
    return avx2::makeSet("avx2");
}

} // namespace twoVelocity::simd

#endif
