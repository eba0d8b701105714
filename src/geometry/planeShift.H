// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Placing a plane in any body so that it cuts off a given volume.
#pragma once

#include "simplex.H"

#include <algorithm>
#include <limits>

namespace twoVelocity
{

//- Regula falsi with the Anderson-Bjorck weight. f(low) <= 0 <= f(high) on entry.
class bracketedRoot
{
    double a_;
    double fa_;
    double b_;
    double fb_;

public:
    bracketedRoot(double low, double fLow, double high, double fHigh)
        : a_(low), fa_(fLow), b_(high), fb_(fHigh)
    {
    }

    double guess() const { return fa_ == fb_ ? b_ : b_ - (b_ - a_) * (fb_ / (fb_ - fa_)); }

    void update(double x, double f)
    {
        if ((f > 0) != (fb_ > 0))
        {
            a_ = b_;
            fa_ = fb_;
        }
        else
        {
            fa_ *= std::abs(f) < 0.9 * std::abs(fb_) ? 1 - f / fb_ : 0.5;
        }
        b_ = x;
        fb_ = f;
    }
};

//- The shift that leaves a fraction in [0, 1] of the body below a plane with this normal.
template<int D>
double shiftFor(const body<D>& b, const vec<D>& normal, double fraction,
                const meshThickness& thickness = unitThickness)
{
    if (fraction > 0.5)
        return -shiftFor(b, -1.0 * normal, 1 - fraction, thickness);

    double low = std::numeric_limits<double>::max();
    double high = -low;
    for (const simplex<D>& s : b)
        for (const vec<D>& p : s.v)
        {
            low = std::min(low, dot(normal, p));
            high = std::max(high, dot(normal, p));
        }

    // A corner's volume grows as the cube of the shift, so its cube root is nearly linear.
    const double whole = volumeOf(b, thickness);
    const double wanted = std::cbrt(fraction);
    bracketedRoot root(low, -wanted, high, 1 - wanted);
    double shift = root.guess();
    for (int iteration = 0; iteration < 100; ++iteration)
    {
        const double found = volumeBelow(b, {normal, shift}, thickness) / whole;
        if (std::abs(found - fraction) <= std::numeric_limits<double>::epsilon())
            break;
        root.update(shift, std::cbrt(found) - wanted);
        const double next = root.guess();
        if (next == shift)
            break;
        shift = next;
    }
    return shift;
}

} // namespace twoVelocity
