// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Finds the rigid motion, if there is one, that takes a mesh's points from a reference to where
// they are. Three points far apart give it. They are chosen by position, not by label or rank.
#pragma once

#include "geometry/vec.H"

#include "pointField.H"

#include <array>
#include <optional>

namespace twoVelocity
{

struct rigidMotion
{
    //- The images of the three axes, and of the origin.
    vec3 axes[3];
    vec3 origin;

    vec3 turned(const vec3& v) const { return v[0] * axes[0] + v[1] * axes[1] + v[2] * axes[2]; }
    vec3 moved(const vec3& p) const { return origin + turned(p); }
};

class rigidFit
{
    const Foam::pointField& reference_;

    //- Each is a label on one rank, and negative on the others.
    std::array<Foam::label, 3> anchors_{};

    rigidMotion frameOf(const Foam::pointField& points) const;

public:
    //- Collective, as find() is.
    explicit rigidFit(const Foam::pointField& reference);

    //- The motion that the three points have, whatever the others do.
    rigidMotion ofAnchors(const Foam::pointField& points) const;

    //- Points may be off by `tolerance` times the largest coordinate.
    std::optional<rigidMotion> find(const Foam::pointField& points, double tolerance) const;
};

} // namespace twoVelocity
