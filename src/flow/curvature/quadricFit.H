// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The curvature of the quadric that best fits pieces of the interface. With z along a normal,
//
//     z = a0 + a1 x + a2 y + a3 (x^2 + y^2 + z^2) + a4 (x^2 - y^2) + a5 x y,
//
// which any sphere satisfies. A piece cuts off as much liquid as the true surface does, so the
// equation holds in the mean over each piece, and not at its centroid. In 2D only a0, a1 and a3
// count. At a contact line, the angle with the wall is one more equation, which is all but exact.
#pragma once

#include "geometry/leastSquares.H"

namespace twoVelocity
{

class quadricFit
{
    const int dims_;
    const vec3 origin_;
    const vec3 widths_;
    const double perSize_;
    vec3 axes_[3];
    leastSquares<6> fit_;
    double weights_ = 0;
    vec<6> a_{};

    //- The gradient of z less the right-hand side, along a wall's normal, is `upwards` - row . a.
    struct contact
    {
        vec<6> row;
        double upwards;
        double cosine;
        double weight;
    };
    contact contacts_[3];
    int nContacts_ = 0;

    vec3 inAxes(const vec3& v) const
    {
        return {{dot(v, axes_[0]), dot(v, axes_[1]), dot(v, axes_[2])}};
    }

    //- The means over a piece of what a0 to a5 multiply.
    vec<6> termsOf(const vec3& point, const vec3 (&spread)[3]) const
    {
        const vec3 p = inAxes(perSize_ * (point - origin_));
        const auto mean = [&](int i, int j)
        {
            double sum = 0;
            for (int k = 0; k < 3; ++k)
                sum += axes_[i][k] * dot(spread[k], axes_[j]);
            return p[i] * p[j] + perSize_ * perSize_ * sum;
        };
        const double xx = mean(0, 0);
        const double yy = mean(1, 1);
        return {{1, p[0], p[1], xx + yy + mean(2, 2), (dims_ - 2) * (xx - yy), mean(0, 1)}};
    }

    //- The length of that gradient, which on a sphere is the same everywhere.
    static double steepness(const vec<6>& a)
    {
        return std::clamp(std::sqrt(std::abs(1 + a[1] * a[1] + a[2] * a[2] - 4 * a[0] * a[3])), 0.5,
                          10.0);
    }

public:
    //- `widths` are those of a cell, and `size` only scales the equations.
    quadricFit(int dims, const vec3& origin, const vec3& normal, const vec3& widths, double size)
        : dims_(dims), origin_(origin), widths_(widths), perSize_(1 / size)
    {
        const bool nearZ = std::abs(normal[2]) > 0.7;
        axes_[0] = unit(cross(normal, nearZ ? vec3{{1, 0, 0}} : vec3{{0, 0, 1}}));
        axes_[1] = dims == 3 ? cross(normal, axes_[0]) : vec3{};
        axes_[2] = normal;
    }

    //- The weight falls as a Gaussian of the distance in cells. With even weights, the shortest
    //  ripples would get a curvature of the wrong sign, and grow.
    void add(const vec3& point, const vec3 (&spread)[3], double weight)
    {
        double squared = 0;
        for (int k = 0; k < dims_; ++k)
            squared += std::pow((point[k] - origin_[k]) / widths_[k], 2);
        weight *= std::exp(-squared);
        weights_ += weight;
        fit_.add(termsOf(point, spread), dot(perSize_ * (point - origin_), axes_[2]), weight);
    }

    //- The surface meets a wall near this point, where its normal has `cosine` along `inwards`.
    void addContact(const vec3& point, const vec3& inwards, double cosine, double weight = 1)
    {
        const vec3 p = inAxes(perSize_ * (point - origin_));
        const vec3 m = inAxes(inwards);
        if (nContacts_ < 3)
            contacts_[nContacts_++] = {
                {{0, m[0], m[1], 2 * dot(p, m), 2 * (dims_ - 2) * (p[0] * m[0] - p[1] * m[1]),
                  p[0] * m[1] + p[1] * m[0]}},
                m[2],
                cosine,
                weight};
    }

    //- Call after the last piece and contact, and before what follows.
    void solve()
    {
        // What the pieces leave open is taken to be as on a sphere. At a wall half of them are
        // missing.
        const double likeSphere = nContacts_ > 0 ? 0.05 : 1e-3;
        for (const int term : {4, 5})
        {
            vec<6> alone{};
            alone[term] = 1;
            fit_.add(alone, 0, likeSphere * weights_);
        }
        constexpr double contactWeight = 100;
        vec<6>& a = a_;
        for (int pass = 0; pass < (nContacts_ > 0 ? 6 : 1); ++pass)
        {
            leastSquares<6> all = fit_;
            for (int i = 0; i < nContacts_; ++i)
                all.add(contacts_[i].row, contacts_[i].upwards - steepness(a) * contacts_[i].cosine,
                        contacts_[i].weight * contactWeight * weights_);
            a = all.solve(nContacts_ > 0 ? 1e-6 / contactWeight : 1e-6);
        }
    }

    bool hasContacts() const { return nContacts_ > 0; }

    //- Positive where it bends away from the normal.
    double curvature() const { return -2 * (dims_ - 1) * a_[3] * perSize_ / steepness(a_); }

    //- How far a piece is above the quadric, in the mean.
    double heightOf(const vec3& point, const vec3 (&spread)[3]) const
    {
        return (dot(point - origin_, axes_[2]) - dot(termsOf(point, spread), a_) / perSize_) /
               steepness(a_);
    }

    //- At the origin: the normal, and the second derivative of z along two directions.
    vec3 normal() const { return unit(axes_[2] - a_[1] * axes_[0] - a_[2] * axes_[1]); }
    double bend(const vec3& first, const vec3& second) const
    {
        const vec3 u = inAxes(first);
        const vec3 v = inAxes(second);
        return perSize_ * (2 * (a_[3] + a_[4]) * u[0] * v[0] + 2 * (a_[3] - a_[4]) * u[1] * v[1] +
                           a_[5] * (u[0] * v[1] + u[1] * v[0]));
    }
};

} // namespace twoVelocity
