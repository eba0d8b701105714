// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The parabola z = a0 + a1 x + a2 x^2 that best fits points about an origin, with z along a normal.
#pragma once

#include "flow/curvature/osculatingSphere.H"
#include "geometry/leastSquares.H"

namespace twoVelocity
{

class parabolaFit
{
    const vec3 origin_;
    const vec3 normal_;
    const vec3 tangent_;
    const double size_;
    leastSquares<3> fit_;

public:
    //- `size` is that of a cell, and only scales the equations.
    parabolaFit(const vec3& origin, const vec3& normal, double size)
        : origin_(origin), normal_(normal), tangent_{{normal[1], -normal[0], 0}}, size_(size)
    {
    }

    void add(const vec3& point)
    {
        const vec3 p = (1 / size_) * (point - origin_);
        const double x = dot(p, tangent_);
        fit_.add({{1, x, x * x}}, dot(p, normal_), 1);
    }

    //- The curvature is positive where it bends away from the normal.
    localSurface surface() const
    {
        const vec3 a = fit_.solve(1e-6);
        const double stretch = 1 + a[1] * a[1];
        return {origin_ + (a[0] * size_) * normal_, normal_ - a[1] * tangent_,
                -2 * a[2] / (stretch * std::sqrt(stretch) * size_)};
    }
};

} // namespace twoVelocity
