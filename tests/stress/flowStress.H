// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Runs a seeded random flow on all ranks and again on one.
#pragma once

#include <vector>

//- Collective. Whether the flow stayed bounded and kept its volume, and the two runs agreed. Raises
//  `worst` to its bounds, its drift, its difference from serial and its largest speed.
bool flowPasses(int seed, bool onPolyhedra, std::vector<double>& worst);
