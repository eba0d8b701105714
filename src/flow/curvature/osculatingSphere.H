// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Removes from a curvature the error that its method would make on a sphere.
//
// A drop at rest stirs itself as far as its curvature is uneven. So the method is also applied to
// the columns of a known sphere, or in 2D a circle, and that sphere is corrected until the method
// says the same of it as of the interface:
//
//     sphere' = sphere + method(interface) - method(sphere).
//
// On any other shape this is a change of second order, like the error itself.
#pragma once

#include "geometry/vec.H"

#include <optional>

namespace twoVelocity
{

//- A surface near a point on it. The normal need not have unit length.
struct localSurface
{
    vec3 point;
    vec3 normal;
    double curvature;
};

//- A column of cells: a point on its centre line, its widths, and its direction towards the gas.
struct columnShape
{
    vec3 centre;
    vec3 width;
    int axis;
    int toGas;
};

class osculatingSphere
{
    const int dims_;
    const vec3 point_;
    const vec3 normal_;
    const double perRadius_;

    //- The area between an arc and its chord, over the chord's square. s is chord over diameter.
    static double segment(double s)
    {
        s = std::clamp(s, -1.0, 1.0);
        const double q = s * s;
        return q > 0.04
                   ? (std::asin(s) - s * std::sqrt(1 - q)) / (4 * q)
                   : s / 6 * (1 + q * (0.3 + q * (9.0 / 56 + q * (5.0 / 48 + q * 105 / 1408))));
    }

public:
    osculatingSphere(int dims, const localSurface& s)
        : dims_(dims), point_(s.point), normal_(unit(s.normal)),
          perRadius_(s.curvature / (dims - 1))
    {
    }

    //- The mean height in a column, from its centre. It is exact along the column's steeper side,
    //  and follows Gauss's rule of three points along the other.
    double meanHeight(const columnShape& column) const
    {
        constexpr double nodes[3] = {0, -0.3872983346207417, 0.3872983346207417};
        constexpr double weights[3] = {4.0 / 9, 5.0 / 18, 5.0 / 18};
        const vec3 d = column.centre - point_;
        const vec3 tilt = normal_ + perRadius_ * d;
        int a = (column.axis + 1) % dims_;
        int b = 3 - a - column.axis;
        if (dims_ == 3 && std::abs(tilt[b]) > std::abs(tilt[a]))
            std::swap(a, b);
        const double up = std::max(column.toGas * normal_[column.axis], 0.05);
        double sum = 0;
        for (int j = 0; j < (dims_ == 3 ? 3 : 1); ++j)
        {
            // With d from the point, the sphere is n . d + |d|^2/(2 R) = 0.
            const double y = d[b] + nodes[j] * column.width[b];
            const auto heightAt = [&](double x)
            {
                const double c =
                    normal_[a] * x + normal_[b] * y + 0.5 * perRadius_ * (x * x + y * y);
                return -2 * c / (up + std::sqrt(std::max(up * up - 2 * perRadius_ * c, 0.0)));
            };
            const double width = column.width[a];
            const double ends[2] = {heightAt(d[a] - 0.5 * width), heightAt(d[a] + 0.5 * width)};
            const double aside = normal_[b] + perRadius_ * y;
            const double chordSquared = width * width + (ends[1] - ends[0]) * (ends[1] - ends[0]);
            const double sine =
                0.5 * perRadius_ * std::sqrt(chordSquared / std::max(1 - aside * aside, 0.01));
            sum += (dims_ == 3 ? weights[j] : 1) *
                   (0.5 * (ends[0] + ends[1]) + segment(sine) * chordSquared / width);
        }
        return sum - column.toGas * d[column.axis];
    }
};

//- `measured` is what a method says of the interface, and measure(sphere) what it says of a sphere.
//  None if no sphere near the measured one gives the same, as where a column only grazes it.
template<class Measure>
std::optional<double> correctedCurvature(int dims, double cellSize, const localSurface& measured,
                                         const Measure& measure)
{
    // The relative error is about (h/R)^2, and each pass multiplies it by as much.
    const double coarseness = std::abs(measured.curvature) * cellSize / (dims - 1);
    const int passes = coarseness > 1 ? 0 : 30;
    const double accuracy = dims == 2 ? 1e-9 : 3e-4;
    double change = coarseness * coarseness;
    constexpr double grazing = 0.1;
    bool isFar = false;
    localSurface sphere = measured;
    for (int pass = 0; pass < passes && change > accuracy; ++pass)
    {
        const localSurface seen = measure(osculatingSphere(dims, sphere));
        sphere.point += measured.point - seen.point;
        sphere.normal += measured.normal - seen.normal;

        // Where the interface is nothing like a sphere, the correction means little.
        const double most = 0.3 * std::abs(measured.curvature);
        const double last = sphere.curvature;
        isFar = std::abs(sphere.curvature - seen.curvature) > most;
        sphere.curvature =
            measured.curvature + std::clamp(sphere.curvature - seen.curvature, -most, most);
        change = std::abs(sphere.curvature / last - 1) * (pass == 0 ? coarseness : 1);
    }
    if (coarseness > grazing && (isFar || (passes > 0 && change > 1e3 * accuracy)))
        return {};
    return sphere.curvature;
}

} // namespace twoVelocity
