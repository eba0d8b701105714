// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The type `real` of each instruction set, which holds one double in each of its lanes.
//
// A file of kernels has no include guard. It is included once in each of the namespaces plain, avx2
// and avx512, as laneOperations.H is below. Include every other header first, so that none of its
// code is compiled for instructions that the processor may lack.
//
// Those three includes are written out in each place. wmake would not see one made by a macro, and
// would not rebuild after an edit of the kernels.
//
// A set of lanes is an unsigned number with a bit for each. Floating-point traps see every lane, so
// a kernel must not overflow or divide by zero even in a lane whose result it throws away.
#pragma once

#include <cmath>
#include <cstring>

#ifdef __x86_64__
#include <immintrin.h>
#endif

// clang-format off
#define SIMD_PRAGMA(text) _Pragma(#text)
#ifdef __clang__
#define BEGIN_INSTRUCTION_SET(name, feature) \
    SIMD_PRAGMA(clang attribute push(__attribute__((target(feature))), apply_to = function)) \
    namespace twoVelocity::simd::name {
#define END_INSTRUCTION_SET } SIMD_PRAGMA(clang attribute pop)
#else
#define BEGIN_INSTRUCTION_SET(name, feature) \
    SIMD_PRAGMA(GCC push_options) SIMD_PRAGMA(GCC target(feature)) \
    namespace twoVelocity::simd::name {
#define END_INSTRUCTION_SET } SIMD_PRAGMA(GCC pop_options)
#endif

//- An initialiser with each set's version of something, to be indexed by simd::current().
#ifdef __x86_64__
#define OF_EACH_INSTRUCTION_SET(name) {simd::plain::name, simd::avx2::name, simd::avx512::name}
#else
#define OF_EACH_INSTRUCTION_SET(name) {simd::plain::name}
#endif
// clang-format on

namespace twoVelocity::simd::plain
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

//- a in the chosen lanes, and b in the others.
inline real inLanes(unsigned chosen, real a, real b)
{
    return chosen ? a : b;
}

#include "simd/laneOperations.H"

} // namespace twoVelocity::simd::plain

#ifdef __x86_64__

BEGIN_INSTRUCTION_SET(avx2, "avx2")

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

#include "simd/laneOperations.H"

END_INSTRUCTION_SET

BEGIN_INSTRUCTION_SET(avx512, "avx512f")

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

#include "simd/laneOperations.H"

END_INSTRUCTION_SET

#endif
