// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "geometry/cutKernels.H"

#include "simd/instructionSets.H"
#include "simd/lanes.H"

namespace twoVelocity::simd::plain
{
#include "geometry/cutKernelBodies.H"
}

#ifdef __x86_64__
BEGIN_INSTRUCTION_SET(avx2, "avx2")
#include "geometry/cutKernelBodies.H"
END_INSTRUCTION_SET

BEGIN_INSTRUCTION_SET(avx512, "avx512f")
#include "geometry/cutKernelBodies.H"
END_INSTRUCTION_SET
#endif

namespace twoVelocity
{

const cutKernels& cutKernels::get()
{
    static constexpr cutKernels sets[] = OF_EACH_INSTRUCTION_SET(cutKernelsOfSet);
    return sets[simd::current()];
}

} // namespace twoVelocity
