// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "momentum/kernels/staggeredKernels.H"

#include "simd/instructionSets.H"
#include "simd/lanes.H"

namespace twoVelocity::simd::plain
{
#include "momentum/kernels/rowLoops.H"
}

#ifdef __x86_64__
BEGIN_INSTRUCTION_SET(avx2, "avx2")
#include "momentum/kernels/rowLoops.H"
END_INSTRUCTION_SET

BEGIN_INSTRUCTION_SET(avx512, "avx512f")
#include "momentum/kernels/rowLoops.H"
END_INSTRUCTION_SET
#endif

namespace twoVelocity
{

const staggeredKernels& staggeredKernels::get()
{
    static constexpr staggeredKernels sets[] = OF_EACH_INSTRUCTION_SET(staggeredKernelsOfSet);
    return sets[simd::current()];
}

} // namespace twoVelocity
