// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "boxFlow.H"

#include <gtest/gtest.h>

using namespace twoVelocity;

namespace
{

const vec3 offCentre = {{0.5131, 0.4873, 0.5057}};

//- The divergence of the unit normal of an ellipsoid's level sets, at a point from its centre.
double exactCurvature(int dims, const vec3& radii, const vec3& x)
{
    double squared = 0;
    double trace = 0;
    double along = 0;
    for (int i = 0; i < dims; ++i)
    {
        const double bend = 1 / (radii[i] * radii[i]);
        squared += std::pow(bend * x[i], 2);
        trace += bend;
        along += bend * std::pow(bend * x[i], 2);
    }
    return (trace - along / squared) / std::sqrt(squared);
}

//- The largest relative error in any mixed cell. On an ellipsoid, the exact value is taken where
//  the cell's column meets it.
double largestError(int dims, int n, vec3 radii, double grading = 0, const vec3& centre = offCentre,
                    double contactAngle = M_PI / 2)
{
    radii[2] *= dims - 2;
    boxFlow box(dims, n, boxFlow::closed, grading);
    for (boundaryCondition& condition : box.conditions)
        condition.contactAngle = contactAngle;
    box.start(ellipsoid(centre, radii));
    const liquidSurface& surface = box.flow->surface();
    surfaceCurvature curvature(surface);
    curvature.update();
    EXPECT_GT(surface.nOwned, 4);
    double largest = 0;
    for (int p = 0; p < surface.nOwned; ++p)
    {
        vec3 x = box.grid.corner(surface.cells[p]) + box.grid.centre(surface.cells[p]) - centre;
        const vec3& normal = surface.pieces[p].normal;
        int up = 0;
        for (int i = 1; i < dims; ++i)
            up = std::abs(normal[i]) > std::abs(normal[up]) ? i : up;
        double rest = 1;
        for (int i = 0; i < dims; ++i)
            rest -= i == up ? 0 : std::pow(x[i] / radii[i], 2);
        x[up] = radii[up] * std::sqrt(std::max(rest, 0.0));
        largest = std::max(
            largest, std::abs(curvature.inCell(p).value / exactCurvature(dims, radii, x) - 1));
    }
    return largest;
}

} // namespace

TEST(curvature, isSecondOrderOnACircleAndASphere)
{
    for (const int dims : {2, 3})
        for (const double grading : {0.0, 0.3})
            for (const int n : {16, 32, 64})
                EXPECT_LT(largestError(dims, n, {{0.3, 0.3, 0.3}}, grading),
                          0.75 / std::pow(0.3 * n, 2))
                    << dims << "D, " << n << " cells, grading " << grading;
}

TEST(curvature, isSecondOrderOnAnEllipseAndAnEllipsoid)
{
    const vec3 radii = {{0.4, 0.28, 0.33}};
    EXPECT_GT(std::log2(largestError(2, 64, radii) / largestError(2, 256, radii)) / 2, 1.8);
    EXPECT_GT(std::log2(largestError(3, 40, radii) / largestError(3, 80, radii)), 1.7);
}

TEST(curvature, fallbacksServeADropOfAFewCells)
{
    for (const int dims : {2, 3})
    {
        EXPECT_LT(largestError(dims, 16, {{0.2, 0.2, 0.2}}), 0.05) << dims;
        EXPECT_LT(largestError(dims, 16, {{0.125, 0.125, 0.125}}), 0.5) << dims;
    }
}

TEST(curvature, aCapIsEvenOnlyAtItsOwnContactAngle)
{
    for (const double degrees : {60, 90, 120})
    {
        const double theta = degrees * M_PI / 180;
        const vec3 radii = {{0.3, 0.3, 0.3}};
        const vec3 centre = {{0.5131, -0.3 * std::cos(theta), 0}};
        EXPECT_LT(largestError(2, 64, radii, 0, centre, theta), 0.05) << degrees;
        EXPECT_GT(largestError(2, 64, radii, 0, centre, theta + 0.1), 1) << degrees;
    }
}
