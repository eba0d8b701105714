// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The gradient of a vector.
#pragma once

#include "leastSquares.H"

namespace twoVelocity
{

struct vectorGradient
{
    //- The gradient of each component.
    vec3 of[3];

    //- The change of the vector over a distance, and the transpose's product.
    vec3 along(const vec3& d) const { return {{dot(of[0], d), dot(of[1], d), dot(of[2], d)}}; }
    vec3 transposed(const vec3& d) const { return d[0] * of[0] + d[1] * of[1] + d[2] * of[2]; }

    void add(const vec3& change, const vec3& perLength)
    {
        for (int i = 0; i < 3; ++i)
            of[i] += change[i] * perLength;
    }
};

//- The inverse of a fit's matrix. It leaves out the directions that leastSquares::solve() would.
inline vectorGradient inverseOf(const leastSquares<3>& fit, double weak)
{
    const vec3(&m)[3] = fit.matrix;
    const double least = 1e-200 + weak * (m[0][0] + m[1][1] + m[2][2]);
    const auto over = [&](double pivot) { return pivot < least ? 0 : 1 / pivot; };

    // As the sum of three vectors that the matrix makes orthogonal, each over its own square.
    vectorGradient inverse{};
    const double first = over(m[0][0]);
    const vec3 y = {{-m[0][1] * first, 1, 0}};
    const double second = over(dot(m[1], y));
    const vec3 z = vec3{{-m[0][2] * first, 0, 1}} - (dot(m[2], y) * second) * y;
    inverse.of[0][0] = first;
    inverse.add(second * y, y);
    inverse.add(over(dot(m[2], z)) * z, z);
    return inverse;
}

} // namespace twoVelocity
