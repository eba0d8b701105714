// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The region that phase 0 fills: shapes added and subtracted in order, each the inside of a few
// surfaces.
#pragma once

#include "shapes/closedSurface.H"
#include "grid/cellGrid.H"

#include <functional>
#include <limits>
#include <memory>

namespace twoVelocity
{

struct boundingSurface
{
    //- Negative inside. It takes many points at once, which suits the expression parser.
    std::function<void(const std::vector<vec3>& points, std::vector<double>& values)> level;

    //- The smallest radius of curvature; zero for a plane.
    double radius = 0;

    //- A quadratic through a simplex of at most this size follows the level function. A larger one
    //  can be passed over only if it is further than `reach` from the plane `middle`.
    double resolved = std::numeric_limits<double>::max();
    halfSpace<3> middle{};
    double reach = 0;

    //- If set, the fraction of a tetrahedron of any size that is inside.
    std::function<double(const vec3* vertices)> fractionInside;

    //- If set, this is the surface, and there is no level function.
    std::shared_ptr<const closedSurface> triangles;
};

struct shape
{
    std::string name;
    bool subtracted;
    std::size_t firstSurface;
    std::size_t endSurface;
};

struct shapeList
{
    std::vector<boundingSurface> surfaces;
    std::vector<shape> shapes;
};

//- The fraction of each owned cell in the region. `met` tells which shapes reach any of them.
std::vector<double> volumeFractions(const cellGrid& grid, const shapeList& region,
                                    std::vector<bool>& met);

//- The fraction of a boundary face of an owned cell that is in the region.
double areaFraction(const cellGrid& grid, int face, const shapeList& region);

} // namespace twoVelocity
