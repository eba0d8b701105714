// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Points and half-spaces in two or three dimensions.
#pragma once

#include <algorithm>
#include <cmath>

namespace twoVelocity
{

template<int D>
struct vec
{
    double x[D];

    double& operator[](int i) { return x[i]; }
    double operator[](int i) const { return x[i]; }
};

using vec3 = vec<3>;

template<int D>
inline vec<D>& operator+=(vec<D>& a, const vec<D>& b)
{
    for (int i = 0; i < D; ++i)
        a[i] += b[i];
    return a;
}

template<int D>
inline vec<D> operator+(vec<D> a, const vec<D>& b)
{
    return a += b;
}

template<int D>
inline vec<D> operator-(vec<D> a, const vec<D>& b)
{
    for (int i = 0; i < D; ++i)
        a[i] -= b[i];
    return a;
}

template<int D>
inline vec<D> operator*(double s, vec<D> a)
{
    for (int i = 0; i < D; ++i)
        a[i] *= s;
    return a;
}

template<int D>
inline double dot(const vec<D>& a, const vec<D>& b)
{
    double sum = a[0] * b[0];
    for (int i = 1; i < D; ++i)
        sum += a[i] * b[i];
    return sum;
}

template<int D>
inline double length(const vec<D>& a)
{
    return std::sqrt(dot(a, a));
}

template<int D>
inline vec<D> unit(const vec<D>& a)
{
    return (1 / length(a)) * a;
}

inline vec3 cross(const vec3& a, const vec3& b)
{
    return {{a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]}};
}

//- Component by component.
inline vec3 times(const vec3& a, const vec3& b)
{
    return {{a[0] * b[0], a[1] * b[1], a[2] * b[2]}};
}

//- Drops the last component, or adds a zero one.
template<int To, int From>
inline vec<To> resized(const vec<From>& a)
{
    vec<To> b{};
    for (int i = 0; i < std::min(To, From); ++i)
        b[i] = a[i];
    return b;
}

//- The points with normal . x <= shift, which are said to be below the plane.
template<int D>
struct halfSpace
{
    vec<D> normal;
    double shift;

    double height(const vec<D>& p) const { return dot(normal, p) - shift; }
};

template<int To, int From>
inline halfSpace<To> resized(const halfSpace<From>& h)
{
    return {resized<To>(h.normal), h.shift};
}

} // namespace twoVelocity
