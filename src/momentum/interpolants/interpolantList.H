// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The flux interpolants that a case may choose. To add one, copy MC.H and give it a line here.
// Like those files, this one is compiled once for each instruction set.

template<int number>
struct listedInterpolant;
constexpr int firstInterpolant = __COUNTER__ + 1;

// clang-format off
#include "momentum/interpolants/Fromm.H"
#include "momentum/interpolants/LaxWendroff.H"
#include "momentum/interpolants/MC.H"
#include "momentum/interpolants/firstOrderUpwind.H"
#include "momentum/interpolants/CTU.H"
// clang-format on

constexpr int nInterpolants = __COUNTER__ - firstInterpolant;
