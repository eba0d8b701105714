// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/flowPath.H"

#include <sstream>

namespace twoVelocity
{

std::string flowPath::describeFastest() const
{
    const auto [speed, cell] = findFastest();
    std::ostringstream text;
    if (ranks::maximum(speed) == speed && cell >= 0)
    {
        const vec3 x = grid().meshPoint(cell, grid().centre(cell));
        text << speed << " m/s in the cell at (" << x[0] << ' ' << x[1] << ' ' << x[2] << ')';
    }
    return ranks::firstMessage(text.str());
}

} // namespace twoVelocity
