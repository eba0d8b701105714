// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A cell or a face as simplices in coordinates of its own, and how a closed surface cuts them.
#pragma once

#include "shapes/closedSurface.H"
#include "geometry/simplex.H"

namespace twoVelocity
{

//- One of a sequence of points in a simplex, at no simple fraction of its edges.
template<int D>
vec<D> innerPoint(const simplex<D>& s, int number)
{
    vec<D> sum{};
    double total = 0;
    for (int i = 0; i <= D; ++i)
    {
        const double weight = 0.3 + std::fmod((number + 1) * std::sqrt(2.0 + i * (i + 2.2)), 1.0);
        sum += weight * s.v[i];
        total += weight;
    }
    return (1 / total) * sum;
}

template<int D>
struct figure
{
    vec3 origin;
    vec3 axes[3];
    vec3 corner;
    meshThickness thickness;
    body<D> parts;

    vec3 meshPoint(const vec<D>& x) const
    {
        const vec3 p = corner + resized<3>(x);
        return origin + (p[0] * axes[0] + p[1] * axes[1] + p[2] * axes[2]);
    }

    std::vector<int> trianglesNear(const closedSurface& solid, const simplex<D>& s) const
    {
        vec3 vertices[D + 1];
        for (int i = 0; i <= D; ++i)
            vertices[i] = meshPoint(s.v[i]);
        return solid.trianglesNear(vertices, D + 1);
    }

    //- Calls take(part, isInside) for signed simplices that add up to the parts of s inside and
    //  outside a closed surface. closedSurface.H has the method.
    template<class Take>
    void splitByTriangles(const closedSurface& solid, const simplex<D>& s, const Take& take) const
    {
        // The lamp must not lie on a triangle, so it is the best of a few places.
        const std::vector<int> near = trianglesNear(solid, s);
        vec<D> lamp{};
        double best = -1;
        for (int number = 0; number < 4; ++number)
        {
            const vec<D> x = innerPoint(s, number);
            if (const double clearance = solid.clearance(meshPoint(x), near); clearance > best)
            {
                lamp = x;
                best = clearance;
            }
        }
        take(s, solid.contains(meshPoint(lamp)));

        std::array<halfSpace<3>, 4> sides{};
        for (const int t : near)
        {
            const int sign = solid.shadow(t, meshPoint(lamp), sides);
            halfSpace<D> own[4];
            for (int i = 0; i < 4; ++i)
            {
                for (int d = 0; d < D; ++d)
                    own[i].normal[d] = dot(sides[i].normal, axes[d]);
                own[i].shift = sides[i].shift + dot(own[i].normal, lamp);
            }
            clip(s, own, 4, 0,
                 [&](simplex<D> part)
                 {
                     take(part, sign > 0);
                     part.volume *= -1;
                     take(part, sign < 0);
                 });
        }
    }
};

} // namespace twoVelocity
