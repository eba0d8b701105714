// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// How the models of the flow pass from one regime to the next.
#pragma once

#include <algorithm>

namespace twoVelocity
{

//- 0 up to `from`, 1 from `to`, and linear between.
inline double ramp(double x, double from, double to)
{
    return std::clamp((x - from) / (to - from), 0.0, 1.0);
}

} // namespace twoVelocity
