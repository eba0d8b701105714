// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Chooses the vector instructions at run time, so that one build runs well on any processor.
//
// Each kernel is written once, against the operations of simd/lanes.H, and compiled for every set.
// Products are never fused with sums, so all sets give the same fields to the last bit.
#pragma once

#include <string>
#include <vector>

namespace twoVelocity::simd
{

//- The sets that this processor can run: plain, then avx2, then avx512.
const std::vector<std::string>& available();

//- The place in available() of the set in use. It is the widest, unless choose() has named another.
int current();

//- False if no available set has this name.
bool choose(const std::string& name);

} // namespace twoVelocity::simd
