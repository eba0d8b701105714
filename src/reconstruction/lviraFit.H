// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The iteration of Puckett's LVIRA: turns a normal n to minimise the sum of e_c(n)^2, where e_c is
// the error that the plane makes in the alpha of neighbour c.
//
// Each Gauss-Newton step solves J d = -e by least squares, for the D - 1 angles d. J is de/dd, as
// given or by finite differences. On a flat interface the steps converge quadratically, and reach
// round-off.
#pragma once

#include "geometry/leastSquares.H"
#include "settings/tolerances.H"

#include <algorithm>
#include <vector>

namespace twoVelocity
{

template<int D>
class lviraFit
{
    std::vector<double> errors_;
    std::vector<double> turned_[D - 1];

    static double squared(const std::vector<double>& errors)
    {
        double sum = 0;
        for (const double e : errors)
            sum += e * e;
        return sum;
    }

    static void findTangents(const vec<D>& n, vec<D>* tangents)
    {
        if constexpr (D == 2)
        {
            tangents[0] = {{-n[1], n[0]}};
        }
        else
        {
            tangents[0] = unit(cross(n, std::abs(n[0]) < 0.61 ? vec3{{1, 0, 0}} : vec3{{0, 1, 0}}));
            tangents[1] = cross(n, tangents[0]);
        }
    }

    //- `gain` is the drop in the misfit that the linear model promises.
    template<class Errors>
    vec<D> newtonStep(const vec<D>& n, const Errors& findErrors,
                      const std::vector<vec<D>>* gradients, double& gain)
    {
        constexpr double probe = 1e-4;
        constexpr double largestTurn = 0.5;
        vec<D> tangents[D - 1];
        findTangents(n, tangents);
        for (int t = 0; t < D - 1 && !gradients; ++t)
            findErrors(n + probe * tangents[t], turned_[t]);

        leastSquares<D - 1> fit;
        for (std::size_t i = 0; i < errors_.size(); ++i)
        {
            vec<D - 1> slope;
            for (int t = 0; t < D - 1; ++t)
                slope[t] = gradients ? dot((*gradients)[i], tangents[t])
                                     : (turned_[t][i] - errors_[i]) / probe;
            fit.add(slope, -errors_[i]);
        }

        // Damping at the level of the differences' noise, for stencils that leave a turn open.
        for (int t = 0; t < D - 1; ++t)
            fit.matrix[t][t] += 1e-18;
        const vec<D - 1> angles = fit.solve();
        gain = dot(angles, fit.right);
        vec<D> step{};
        for (int t = 0; t < D - 1; ++t)
            step += angles[t] * tangents[t];
        return (largestTurn / std::max(length(step), largestTurn)) * step;
    }

public:
    //- Improves a unit normal while a step promises to leave less than `progress` of the misfit,
    //  and returns the misfit. findErrors(normal, errors) gives each neighbour's error in alpha.
    //  If there are `gradients`, it also sets them to de/dn.
    template<class Errors>
    double fit(vec<D>& best, double progress, const Errors& findErrors,
               const std::vector<vec<D>>* gradients = nullptr)
    {
        // A few steps uphill are allowed: that is how Gauss-Newton follows a narrow, curved valley.
        constexpr int patience = 4;
        constexpr double smallTurn = 0.05;
        vec<D> normal = best;
        findErrors(normal, errors_);
        double least = squared(errors_);
        double misfit = least;
        for (int iteration = 0, uphill = 0;
             iteration < 40 && uphill < patience && least > tolerance::exactFit; ++iteration)
        {
            double gain = 0;
            const vec<D> step = newtonStep(normal, findErrors, gradients, gain);
            const bool last = misfit - gain > progress * least;
            normal = unit(normal + (uphill < 2 ? 1 : 0.5) * step);

            // A last, small turn along true gradients needs no check.
            if (last && gradients && misfit == least && length(step) < smallTurn)
            {
                best = normal;
                return least - gain;
            }
            findErrors(normal, errors_);
            misfit = squared(errors_);
            uphill += misfit > progress * least;
            if (misfit < least * (1 - tolerance::tie))
            {
                least = misfit;
                best = normal;
            }
            if (last)
                break;
        }
        return least;
    }
};

} // namespace twoVelocity
