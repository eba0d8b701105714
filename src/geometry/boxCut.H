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
    struct section
    {
        //- fraction() and its derivative.
        double fraction;
        double slope;

        //- In the mirrored unit box, along the axes of a, b and c.
        double centroid[3];
    };

private:
    //- With V = lowerVolume(s), the centroid along the axis of a is -(dV/da)/(dV/ds), and so on.
    section lowerSection(double s) const
    {
        const double v = lowerVolume(s);
        if (s >= a_ + b_)
            return {v, 1 / c_, {0.5, 0.5, v}};
        if (s <= a_)
            return {v, 3 * v / s, {s / (3 * a_), s / (3 * b_), s / (3 * c_)}};
        const double x = s > b_ ? (s - b_) / a_ : 0;
        const double y = s > c_ ? (s - c_) / a_ : 0;
        const double slope = 6 * s - 3 * a_ * (1 + x * x + y * y);
        const double perSlope = 1 / slope;
        return {v,
                slope / (6 * b_ * c_),
                {(3 * s - a_ * (2 + x * x * x + y * y * y)) * perSlope,
                 (6 * c_ * v - 3 * a_ * x * x) * perSlope,
                 (6 * b_ * v - 3 * a_ * y * y) * perSlope}};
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

    section sectionAt(double shift) const
    {
        const double perRange = 1 / range_;
        const double s = (shift - lowest_) * perRange;
        const double lower = std::min(s, 1 - s);
        section found = lower > 0 ? lowerSection(lower) : section{};
        found.slope *= perRange;
        if (s > 0.5)
        {
            found.fraction = 1 - found.fraction;
            for (double& x : found.centroid)
                x = 1 - x;
        }
        return found;
    }

    //- The shift that leaves a fraction in [0, 1] of the box below the plane.
    double shift(double fraction) const
    {
        const double s = fraction <= 0.5 ? lowerLevel(fraction) : 1 - lowerLevel(1 - fraction);
        return lowest_ + s * range_;
    }
};

//- What a plane cuts from a body: the volume below it, and the section's area and first moment.
template<int D>
struct planeCut
{
    double volume;
    double area;
    vec<D> moment;
};

//- The same for the box [0, size], of unit thickness in 2D. The plane has a unit normal, and meets
//  the box.
template<int D>
planeCut<D> cutOfBox(const vec<D>& size, const halfSpace<D>& plane)
{
    const boxCut cut(plane.normal, size);
    double rise[3] = {0, 0, 0};
    double whole = 1;
    for (int i = 0; i < D; ++i)
    {
        rise[i] = std::abs(plane.normal[i] * size[i]);
        whole *= size[i];
    }
    const boxCut::section section = cut.sectionAt(plane.shift);
    planeCut<D> found{whole * section.fraction, whole * section.slope, {}};
    for (int i = 0; i < D; ++i)
    {
        const int j = (i + 1) % 3;
        const int k = (i + 2) % 3;
        const double along = section.centroid[int(rise[j] < rise[i]) + int(rise[k] < rise[i])];
        found.moment[i] = found.area * size[i] * (plane.normal[i] < 0 ? 1 - along : along);
    }
    return found;
}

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
