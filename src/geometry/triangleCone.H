// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The tetrahedron from the origin to a triangle, as four planes that are tested together.
#pragma once

#include "geometry/vec.H"

namespace twoVelocity
{

class triangleCone
{
    //- Two planes. Every processor has vectors of this size.
    using pair = double __attribute__((vector_size(16)));

    pair normal_[2][3] = {};
    pair shift_[2] = {};

public:
    //- Each plane is moved in by about `margin`, so that what only touches the cone misses it.
    void set(const vec3& a, const vec3& b, const vec3& c, double margin)
    {
        const vec3 n[4] = {cross(b - a, a), cross(c - b, b), cross(a - c, c), cross(b - a, c - a)};
        const double distance = dot(n[3], a);
        const double sign = std::copysign(1.0, distance);
        for (int k = 0; k < 4; ++k)
        {
            for (int axis = 0; axis < 3; ++axis)
                normal_[k / 2][axis][k % 2] = sign * n[k][axis];
            shift_[k / 2][k % 2] =
                (k < 3 ? 0 : std::abs(distance)) -
                margin * (std::abs(n[k][0]) + std::abs(n[k][1]) + std::abs(n[k][2]));
        }
    }

    //- False if one of the planes has all three points outside.
    bool mayMeet(const vec3* points) const
    {
        pair lowest[2];
        for (int k = 0; k < 2; ++k)
        {
            const auto along = [&](const vec3& p)
            { return normal_[k][0] * p[0] + normal_[k][1] * p[1] + normal_[k][2] * p[2]; };
            const auto lower = [](pair a, pair b) { return a < b ? a : b; };
            lowest[k] =
                lower(lower(along(points[0]), along(points[1])), along(points[2])) - shift_[k];
        }
        const pair highest = lowest[0] > lowest[1] ? lowest[0] : lowest[1];
        return (highest[0] > highest[1] ? highest[0] : highest[1]) < 0;
    }
};

} // namespace twoVelocity
