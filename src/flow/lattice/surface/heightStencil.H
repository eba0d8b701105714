// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The heights h of a column and of those about it, measured towards the gas, and what they give:
//
//     kappa = -(h_xx (1 + h_y^2) + h_yy (1 + h_x^2) - 2 h_x h_y h_xy)/(1 + h_x^2 + h_y^2)^(3/2),
//
// which is positive on a drop. Heights are means over the columns' widths, which may differ.
#pragma once

#include "flow/curvature/osculatingSphere.H"

#include <array>

namespace twoVelocity
{

struct heightStencil
{
    int dims;
    int axis;
    int toGas;

    //- Along the two other axes: the widths of the three columns, and each column's height. In 2D
    //  only the middle row along the second counts.
    double width[2][3] = {{1, 1, 1}, {1, 1, 1}};
    double height[3][3] = {};

    //- What each corner counts in h_xy, by its sides along the two axes.
    double cornerWeight[2][2] = {};

    int across(int t) const { return t == 0 ? (axis + 1) % dims : 3 - axis - across(0); }

    //- From the middle column's centre to that of column i.
    double offset(int t, int i) const { return 0.5 * (i - 1) * (width[t][1] + width[t][i]); }
    double& beside(int t, int i) { return t == 0 ? height[i][1] : height[1][i]; }
    double rise(int t, int i) const
    {
        return (t == 0 ? height[i][1] : height[1][i]) - height[1][1];
    }

    //- The first and second derivative of the parabola that has the means of three columns.
    std::array<double, 2> derivatives(int t) const
    {
        const auto square = [&](int i)
        {
            return offset(t, i) * offset(t, i) +
                   (width[t][i] * width[t][i] - width[t][1] * width[t][1]) / 12;
        };
        if (t == dims - 1)
            return {0, 0};
        const double scale = 1 / (offset(t, 0) * square(2) - offset(t, 2) * square(0));
        return {scale * (rise(t, 0) * square(2) - rise(t, 2) * square(0)),
                2 * scale * (offset(t, 0) * rise(t, 2) - offset(t, 2) * rise(t, 0))};
    }

    //- Its point is always the origin, since only differences of heights count.
    localSurface surface() const
    {
        double hxy = 0;
        for (const int i : {0, 2})
            for (const int j : {0, 2})
                if (const double weight = cornerWeight[i / 2][j / 2]; weight > 0)
                    hxy += weight * (height[i][j] - height[i][1] - rise(1, j)) /
                           (offset(0, i) * offset(1, j));
        const auto [hx, hxx] = derivatives(0);
        const auto [hy, hyy] = derivatives(1);
        const double stretch = 1 + hx * hx + hy * hy;
        vec3 normal{};
        normal[axis] = toGas;
        normal[across(0)] = -hx;
        normal[across(1)] = -hy;
        return {{},
                normal,
                -(hxx * (1 + hy * hy) + hyy * (1 + hx * hx) - 2 * hx * hy * hxy) /
                    (stretch * std::sqrt(stretch))};
    }

    //- The same columns on a sphere.
    heightStencil on(const osculatingSphere& sphere) const
    {
        heightStencil model = *this;
        for (int i = 0; i < 3; ++i)
            for (int j = 3 - dims; j < dims; ++j)
            {
                if (i != 1 && j != 1 && cornerWeight[i / 2][j / 2] == 0)
                    continue;
                columnShape column{{}, {}, axis, toGas};
                for (const int t : {0, 1})
                {
                    column.centre[across(t)] = offset(t, t == 0 ? i : j);
                    column.width[across(t)] = width[t][t == 0 ? i : j];
                }
                model.height[i][j] = sphere.meanHeight(column);
            }
        return model;
    }

    std::optional<double> curvature() const
    {
        return correctedCurvature(dims, std::max(width[0][1], dims == 3 ? width[1][1] : 0),
                                  surface(),
                                  [&](const osculatingSphere& s) { return on(s).surface(); });
    }
};

} // namespace twoVelocity
