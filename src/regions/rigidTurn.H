// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Tracing through a mesh that turns, so that fluid at rest gets the exact rigid map.
//
// OpenFOAM's points move along chords. If a step displaces them by d(x) = (R - I) x + t, the faces
// sweep the volumes of the flux of another field,
//
//     w(x) = M d(x) = s x x + constant,      M = the mean of adj(I + tau (R - I)) over 0 < tau < 1,
//
// where s is along the axis of R, and is as long as the sine of its angle. An Euler step with the
// relative flux gives w. The vertex needs d.
#pragma once

#include "geometry/vec.H"

namespace twoVelocity
{

//- d from w. With c the cosine, d = w + (s x w + s (s . w)/(2 + c))/(1 + c).
inline vec3 alongChord(const vec3& s, const vec3& w)
{
    const double c = std::sqrt(std::max(1 - dot(s, s), 0.0));
    return w + (1 / (1 + c)) * (cross(s, w) + (dot(s, w) / (2 + c)) * s);
}

//- The flux of spin x x through any surface with this outline is -spin . (loop integral of |x|^2/2
//  dl). This is the term of the edge from a to b.
inline double edgeCirculation(const vec3& spin, const vec3& a, const vec3& b)
{
    return -dot(spin, b - a) * (dot(a, a) + dot(a, b) + dot(b, b)) / 6;
}

//- In OpenFOAM an edge sweeps a ruled surface, and in a region two triangles. This is what the
//  region has more for that. It is a sum over edges, so it adds up to nothing over a cell.
//  The arguments are those of donatingRegion::build.
inline double twistVolume(int n, const vec3* vertices, const vec3* traced, const int* rank)
{
    double sum = 0;
    for (int i = 0; i < n; ++i)
    {
        const int j = i + 1 < n ? i + 1 : 0;
        const vec3 paths = cross(traced[i] - vertices[i], traced[j] - vertices[j]);
        sum += (rank[i] < rank[j] ? -1 : 1) * dot(vertices[j] - vertices[i], paths);
    }
    return sum / 12;
}

} // namespace twoVelocity
