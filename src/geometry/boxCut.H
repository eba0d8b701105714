// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A plane through a box in closed form, after Scardovelli and Zaleski, J. Comput. Phys. 164 (2000).
// The cubics are solved about their points of inflection, where they stay well conditioned as a
// component of the normal vanishes.
#pragma once

#include "simplex.H"

#include <algorithm>

namespace twoVelocity
{

//- A normal in the box [0, size], mirrored and scaled to a <= b <= c with a + b + c = 1.
class boxCut
{
    double a_ = 0;
    double b_ = 0;
    double c_ = 0;
    double lowest_ = 0;
    double range_ = 0;

    //- The volume below level s <= 1/2: (s^3 - (s - a)^3 - (s - b)^3 - (s - c)^3)/(6abc), without
    //  the terms that are negative. It is linear in s once the plane cuts four parallel edges.
    double lowerVolume(double s) const
    {
        if (s >= a_ + b_)
            return (s - 0.5 * (a_ + b_)) / c_;
        if (s < a_)
            return (s / a_) * (s / b_) * s / (6 * c_);
        const auto overhang = [&](double x) { return x > 0 ? x * x * (x / a_) : 0; };
        return (3 * s * (s - a_) + a_ * a_ - overhang(s - b_) - overhang(s - c_)) / (6 * b_ * c_);
    }

    //- The inverse: the level with volume v <= 1/2 below it.
    double lowerLevel(double v) const
    {
        const double ab = a_ + b_;
        if (ab <= c_ && 2 * c_ * v >= ab)
            return c_ * v + 0.5 * ab;
        const double w = 6 * b_ * c_ * v;
        if (w < a_ * a_)
            return std::cbrt(a_ * w);
        if (a_ == 0 || w <= 3 * b_ * (b_ - a_) + a_ * a_)
            return 0.5 * a_ + std::sqrt(w / 3 - a_ * a_ / 12);

        // The root of 3 p y - y^3 = p q that is nearest to zero.
        const auto root = [](double p, double q)
        {
            const double r = 2 * std::sqrt(p);
            return r * std::sin(std::asin(std::clamp(q / r, -1.0, 1.0)) / 3);
        };
        if (ab <= c_ || v <= lowerVolume(c_))
            return ab - root(2 * a_ * b_, 1.5 * (ab - 2 * c_ * v));
        const double p = a_ * b_ - 0.25 * (ab - c_) * (ab - c_);
        return 0.5 - root(p, 3 * a_ * b_ * c_ * (0.5 - v) / p);
    }

public:
    template<int D>
    boxCut(const vec<D>& normal, const vec<D>& size)
    {
        double m[3] = {0, 0, 0};
        for (int i = 0; i < D; ++i)
        {
            const double rise = normal[i] * size[i];
            m[i] = std::abs(rise);
            lowest_ += std::min(rise, 0.0);
            range_ += m[i];
        }
        const double scale = 1 / range_;
        const double low = std::min(m[0], m[1]);
        const double high = std::max(m[0], m[1]);

        // Adding and removing 1/1024 rounds to zero a component whose square could underflow.
        const auto scaled = [&](double x) { return (x * scale + 0x1p-10) - 0x1p-10; };
        a_ = scaled(std::min(low, m[2]));
        b_ = scaled(std::max(low, std::min(high, m[2])));
        c_ = scaled(std::max(high, m[2]));
    }

    //- The fraction of the box with normal . x <= shift.
    double fraction(double shift) const
    {
        const double s = (shift - lowest_) / range_;
        if (s <= 0 || s >= 1)
            return s > 0;
        return s <= 0.5 ? lowerVolume(s) : 1 - lowerVolume(1 - s);
    }

    //- The shift that leaves a fraction in [0, 1] of the box below the plane.
    double shift(double fraction) const
    {
        const double s = fraction <= 0.5 ? lowerLevel(fraction) : 1 - lowerLevel(1 - fraction);
        return lowest_ + s * range_;
    }
};

//- The box [0, size] as D! simplices about its diagonal.
template<int D>
inline body<D> boxBody(const vec<D>& size)
{
    body<D> parts;
    int order[3] = {0, 1, 2};
    do
    {
        simplex<D> s{};
        s.volume = D == 2 ? 0.5 : 1.0 / 6;
        for (int i = 0; i < D; ++i)
        {
            s.v[i + 1] = s.v[i];
            s.v[i + 1][order[i]] = size[order[i]];
            s.volume *= size[i];
        }
        parts.push_back(s);
    } while (std::next_permutation(order, order + D));
    return parts;
}

} // namespace twoVelocity
