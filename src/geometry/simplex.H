// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Cutting triangles and tetrahedra by planes. All other geometry is built on this.
//
// A body is a list of signed simplices, so it may be non-convex and may intersect itself. Its
// signed volume is the paper's M0. No tolerance is built in: a vertex is below a plane, on it or
// above it. Every ratio is formed from heights of opposite sign, so none can divide by zero.
#pragma once

#include "vec.H"

#include <cstddef>
#include <vector>

namespace twoVelocity
{

template<int D>
struct simplex
{
    vec<D> v[D + 1];

    //- Signed. Handed down by split(), so that the parts add up to the whole.
    double volume;

    vec<D> centroid() const
    {
        vec<D> sum = v[0];
        for (int i = 1; i <= D; ++i)
            sum += v[i];
        return (1.0 / (D + 1)) * sum;
    }
};

template<int D>
using body = std::vector<simplex<D>>;

inline simplex<2> makeSimplex(const vec<2>& a, const vec<2>& b, const vec<2>& c)
{
    const vec<2> p = b - a;
    const vec<2> q = c - a;
    return {{a, b, c}, 0.5 * (p[0] * q[1] - p[1] * q[0])};
}

[[gnu::always_inline]] inline simplex<3> makeSimplex(const vec3& a, const vec3& b, const vec3& c,
                                                     const vec3& d)
{
    return {{a, b, c, d}, dot(b - a, cross(c - a, d - a)) * (1.0 / 6)};
}

//- The thickness of a 2D mesh: constant, or growing with the radius x[1] in a wedge.
struct meshThickness
{
    double constant;
    double slope;

    template<int D>
    double at(const vec<D>& p) const
    {
        return constant + slope * p[1];
    }

    //- The same law for coordinates measured from `origin`.
    template<int D>
    meshThickness from(const vec<D>& origin) const
    {
        return {at(origin), slope};
    }

    template<int D>
    double measure(const simplex<D>& s) const
    {
        return s.volume * (slope == 0 ? constant : at(s.centroid()));
    }
};

constexpr meshThickness unitThickness{1, 0};

//- Their other names, which programs may use.
using depthLaw = meshThickness;
constexpr meshThickness unitDepth = unitThickness;

//- The height of each vertex of a simplex above a plane.
template<int D>
using heights = vec<D + 1>;

template<int D>
inline heights<D> heightsAbove(const halfSpace<D>& plane, const simplex<D>& s)
{
    heights<D> h;
    for (int i = 0; i <= D; ++i)
        h[i] = plane.height(s.v[i]);
    return h;
}

namespace detail
{

//- Cuts s along each edge that crosses the plane. On the edge from a to b, the cut is at
//  t = h_a/(h_a - h_b), and divides the volume as t to 1 - t.
//  `below` and `above` have a bit for each vertex on that side. Overwrites s.
template<int D, class Take>
void splitAcross(simplex<D>& s, const heights<D>& h, unsigned below, unsigned above,
                 const Take& take)
{
    const int a = __builtin_ctz(below);
    below &= below - 1;
    for (; above != 0; above &= above - 1)
    {
        // The part without vertex a comes off, and what is left has one vertex fewer above.
        const int b = __builtin_ctz(above);
        const double t = h[a] / (h[a] - h[b]);
        simplex<D> part = s;
        part.v[a] = s.v[b] = s.v[a] + t * (s.v[b] - s.v[a]);
        part.volume *= 1 - t;
        s.volume *= t;
        if (below == 0)
            take(part, true);
        else
            splitAcross(part, h, below, above, take);
    }
    take(s, false);
}

} // namespace detail

//- Calls take(part, isAbove) for simplices that make up s and lie on one side of the plane each.
template<int D, class Take>
inline void split(const simplex<D>& s, const heights<D>& h, const Take& take)
{
    unsigned below = 0;
    unsigned above = 0;
    for (int i = 0; i <= D; ++i)
    {
        below |= unsigned(h[i] < 0) << i;
        above |= unsigned(h[i] > 0) << i;
    }
    if (below == 0 || above == 0)
    {
        take(s, above != 0);
        return;
    }
    simplex<D> rest = s;
    detail::splitAcross(rest, h, below, above, take);
}

//- The fraction of a simplex that is below a plane, from the heights of its vertices. If one vertex
//  a is alone on its side, the corner there is the product of h_a/(h_a - h_b) over the other
//  vertices b.
template<int N>
inline double fractionBelow(const vec<N>& h)
{
    double low[N];
    double high[N];
    int nLow = 0;
    int nHigh = 0;
    for (int i = 0; i < N; ++i)
    {
        low[nLow] = high[nHigh] = h[i];
        nLow += h[i] <= 0;
        nHigh += h[i] > 0;
    }
    if (nHigh == 0 || nLow == 0)
        return nHigh == 0;

    const auto part = [](double from, double to) { return from / (from - to); };
    if (nLow == 1 || nHigh == 1)
    {
        const double alone = nLow == 1 ? low[0] : high[0];
        const double* rest = nLow == 1 ? high : low;
        double corner = 1;
        for (int i = 0; i < N - 1; ++i)
            corner *= part(alone, rest[i]);
        return nLow == 1 ? corner : 1 - corner;
    }

    // Two vertices on each side leave a prism, which is three tetrahedra.
    const double ac = part(low[0], high[0]);
    const double ad = part(low[0], high[1]);
    const double bc = part(low[1], high[0]);
    const double bd = part(low[1], high[1]);
    return ac * ad + ad * bc * (1 - ac) + bc * bd * (1 - ad);
}

template<int D>
inline double volumeBelow(const simplex<D>& s, const halfSpace<D>& plane,
                          const meshThickness& thickness)
{
    const heights<D> h = heightsAbove(plane, s);
    if (D == 3 || thickness.slope == 0)
        return thickness.constant * s.volume * fractionBelow(h);
    double sum = 0;
    split(s, h,
          [&](const simplex<D>& part, bool above) { sum += above ? 0 : thickness.measure(part); });
    return sum;
}

template<int D>
inline double volumeBelow(const body<D>& b, const halfSpace<D>& plane,
                          const meshThickness& thickness = unitThickness)
{
    double sum = 0;
    for (const simplex<D>& s : b)
        sum += volumeBelow(s, plane, thickness);
    return sum;
}

template<int D>
inline double volumeOf(const body<D>& b, const meshThickness& thickness = unitThickness)
{
    double sum = 0;
    for (const simplex<D>& s : b)
        sum += thickness.measure(s);
    return sum;
}

//- Calls take(part) for simplices that make up the part of s below all of n planes.
//  A vertex within `margin` of a plane counts as on it, which saves making slivers.
template<int D, class Take>
void clip(const simplex<D>& s, const halfSpace<D>* planes, std::size_t n, double margin,
          const Take& take)
{
    if (n == 0)
    {
        take(s);
        return;
    }
    heights<D> h = heightsAbove(*planes, s);
    bool reachesBelow = false;
    for (int i = 0; i <= D; ++i)
    {
        h[i] = std::abs(h[i]) <= margin ? 0 : h[i];
        reachesBelow = reachesBelow || h[i] < 0;
    }
    if (!reachesBelow)
        return;
    split(s, h,
          [&](const simplex<D>& part, bool above)
          {
              if (!above)
                  clip(part, planes + 1, n - 1, margin, take);
          });
}

//- The side of a simplex that faces vertex i, with a unit normal that points away from it.
inline halfSpace<2> sideOf(const simplex<2>& s, int i)
{
    const vec<2>& p = s.v[(i + 1) % 3];
    const vec<2> edge = s.v[(i + 2) % 3] - p;
    const vec<2> n = std::copysign(1.0, s.volume) * unit(vec<2>{{edge[1], -edge[0]}});
    return {n, dot(n, p)};
}

inline halfSpace<3> sideOf(const simplex<3>& s, int i)
{
    const vec3& p = s.v[(i + 1) % 4];
    const vec3 area = cross(s.v[(i + 2) % 4] - p, s.v[(i + 3) % 4] - p);
    const vec3 n = std::copysign(1.0, i % 2 == 0 ? s.volume : -s.volume) * unit(area);
    return {n, dot(n, p)};
}

} // namespace twoVelocity
