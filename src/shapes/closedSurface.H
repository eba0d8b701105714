// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A closed surface of triangles, and the exact part of a simplex that is inside it.
//
// Let chi be 1 inside the surface and 0 outside, and let p be a point in the simplex. On the way
// from p to any x, chi changes by +1 or -1 at each triangle that is crossed. So
//
//     chi(x) = chi(p) + sum over the triangles T of  sign(T) [x is in the shadow of T],
//
// where the shadow is what T hides from a lamp at p, and sign(T) is +1 if T faces the lamp.
//
//              . '|#######
//        p  <     | T  shadow
//              ' .|#######
//
// A shadow is the intersection of four half-spaces, and only triangles that reach into the simplex
// cast one there. The cost is linear in their number.
#pragma once

#include "shapes/boxTree.H"

#include <array>
#include <functional>
#include <string>

namespace twoVelocity
{

class closedSurface
{
public:
    using triangle = std::array<int, 3>;

private:
    std::string name_;
    std::vector<vec3> points_;

    //- Anticlockwise as seen from outside.
    std::vector<triangle> triangles_;
    boxTree tree_;

    std::array<vec3, 3> corners(int t) const
    {
        return {points_[triangles_[t][0]], points_[triangles_[t][1]], points_[triangles_[t][2]]};
    }

    [[noreturn]] void refuse(const std::string& fault, const vec3& place) const;
    void orientNeighboursAlike();
    void checkNoCrossings() const;
    void orientOutwards();

    //- Calls visit(triangle, +1 or -1) where a ray from p along x leaves or enters by a triangle.
    void forRayCrossings(const vec3& p, const std::function<void(int, int)>& visit) const;

public:
    //- The triangles may face either way. A shell inside another is a cavity. Throws a failure,
    //  which starts with `name`, if the surface is open or crosses itself.
    closedSurface(std::string name, std::vector<vec3> points, std::vector<triangle> triangles);

    bool contains(const vec3& p) const;

    //- The triangles that may reach into the simplex with these n vertices.
    std::vector<int> trianglesNear(const vec3* vertices, int n) const;

    //- From p to the nearest of the planes of these triangles.
    double clearance(const vec3& p, const std::vector<int>& triangles) const;

    //- Returns sign(T), or 0 if T is seen edge-on. The half-spaces are measured from the lamp.
    int shadow(int t, const vec3& lamp, std::array<halfSpace<3>, 4>& sides) const;
};

} // namespace twoVelocity
