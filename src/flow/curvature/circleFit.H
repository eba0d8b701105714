// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The circle that best fits the volume fractions of some boxes, by the Gauss-Newton method. It is
// exact on a circle, and feels the liquid of every box, so a small drop has no shape that goes
// unseen.
#pragma once

#include "geometry/leastSquares.H"

#include <algorithm>
#include <optional>

namespace twoVelocity
{

class circleFit
{
    struct box
    {
        vec3 low;
        vec3 high;
        double liquid;
        double weight;
    };
    box boxes_[9];
    int count_ = 0;

    //- Of the part of a disc about the origin that is between the origin and a corner: its area,
    //  and that area's derivatives by the corner's x and y and by the radius.
    static vec<4> upTo(double x, double y, double radius)
    {
        const double a = std::min(std::abs(x), radius);
        const double b = std::min(std::abs(y), radius);
        const double overA = std::sqrt(radius * radius - a * a);
        const double overB = std::sqrt(radius * radius - b * b);
        const double sign = std::copysign(1.0, x * y);
        if (b <= overA)
            return {{x * y, y, x, 0}};
        const double arc = std::atan2(a, overA) - std::atan2(overB, b);
        return {{sign * 0.5 * (a * overA + b * overB + radius * radius * arc),
                 std::copysign(overA, y), std::copysign(overB, x), sign * radius * arc}};
    }

public:
    void add(const vec3& centre, const vec3& size, double liquid, double weight)
    {
        boxes_[count_++] = {centre - 0.5 * size, centre + 0.5 * size, liquid, weight};
    }

    //- Starts from the circle through a point with this normal and curvature. None if that does not
    //  lead to a fit, as where the interface is nothing like a circle.
    std::optional<double> curvature(const vec3& point, const vec3& normal, double start) const
    {
        const double sign = start > 0 ? 1 : -1;
        vec3 centre = point - (1 / start) * normal;
        double radius = sign / start;
        for (int pass = 0; pass < 12 && count_ >= 3; ++pass)
        {
            leastSquares<3> fit;
            for (int i = 0; i < count_; ++i)
            {
                const vec3 low = boxes_[i].low - centre;
                const vec3 high = boxes_[i].high - centre;
                const vec<4> disc =
                    (1 / ((high[0] - low[0]) * (high[1] - low[1]))) *
                    (upTo(high[0], high[1], radius) - upTo(low[0], high[1], radius) -
                     upTo(high[0], low[1], radius) + upTo(low[0], low[1], radius));
                const double inside = sign > 0 ? boxes_[i].liquid : 1 - boxes_[i].liquid;
                fit.add({{-disc[1], -disc[2], disc[3]}}, inside - disc[0], boxes_[i].weight);
            }
            const vec3 change = fit.solve(1e-9);
            centre += vec3{{change[0], change[1], 0}};
            radius += change[2];
            if (!(change[2] != 0 && radius * sign * start > 0.5 && radius * sign * start < 2))
                return change[2] == 0 && pass > 0 ? std::optional(sign / radius) : std::nullopt;
            if (length(change) < 1e-7 * radius)
                return sign / radius;
        }
        return {};
    }
};

} // namespace twoVelocity
