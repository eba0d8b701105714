// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "geometry/bentPlane.H"

#include <optional>

namespace twoVelocity
{

bool bentPlane::fill(int dims, const vec3& size, double fraction)
{
    // Each quarter's share of the box, and its plane's shift from its own corner.
    const int nQuarters = 2 * (dims - 1);
    std::optional<boxCut> cuts[4];
    double share[4];
    double shift[4];
    for (int q = 0; q < nQuarters; ++q)
    {
        vec3 part = size;
        share[q] = 1;
        shift[q] = planes[q].shift;
        for (int t = 0; t < dims - 1; ++t)
        {
            const int axis = across[t];
            const bool beyond = (q >> t & 1) != 0;
            part[axis] = beyond ? size[axis] - crease[t] : crease[t];
            share[q] *= part[axis] / size[axis];
            shift[q] -= beyond ? planes[q].normal[axis] * crease[t] : 0;
        }
        cuts[q].emplace(planes[q].normal, part);
    }

    // Newton's method.
    constexpr double roundOff = 1e-15;
    double move = 0;
    for (int pass = 0; pass < 20; ++pass)
    {
        double missing = fraction;
        double slope = 0;
        for (int q = 0; q < nQuarters; ++q)
        {
            const boxCut::section found = cuts[q]->sectionAt(shift[q] + move);
            missing -= share[q] * found.fraction;
            slope += share[q] * found.slope;
        }
        if (slope < 1e-100)
            return false;
        move += missing / slope;
        if (std::abs(missing) > roundOff)
            continue;
        for (int q = 0; q < nQuarters; ++q)
            planes[q].shift += move;
        return true;
    }
    return false;
}

} // namespace twoVelocity
