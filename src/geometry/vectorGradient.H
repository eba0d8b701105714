// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The gradient of a vector.
#pragma once

#include "vec.H"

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

} // namespace twoVelocity
