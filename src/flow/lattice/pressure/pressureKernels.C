// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/lattice/pressure/pressureKernels.H"

#include "simd/instructionSets.H"
#include "simd/lanes.H"

namespace twoVelocity::simd::plain
{
#include "flow/lattice/pressure/pressureLoops.H"
}

#ifdef __x86_64__
BEGIN_INSTRUCTION_SET(avx2, "avx2")
#include "flow/lattice/pressure/pressureLoops.H"
END_INSTRUCTION_SET

BEGIN_INSTRUCTION_SET(avx512, "avx512f")
#include "flow/lattice/pressure/pressureLoops.H"
END_INSTRUCTION_SET
#endif

namespace twoVelocity
{

const pressureKernels& pressureKernels::get(int dims)
{
    static constexpr pressureKernels flat[] = OF_EACH_INSTRUCTION_SET(pressureKernelsOfSet<2>);
    static constexpr pressureKernels solid[] = OF_EACH_INSTRUCTION_SET(pressureKernelsOfSet<3>);
    return (dims == 2 ? flat : solid)[simd::current()];
}

} // namespace twoVelocity
