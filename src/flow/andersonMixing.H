// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Speeds up a linear iteration x -> G(x), after Anderson, J. ACM 12 (1965). The next x is that
// combination of the last few G(x) whose residuals combine to the least norm. Like a Krylov method,
// it needs about one pass for each mode that converges slowly.
#pragma once

#include "geometry/leastSquares.H"
#include "parallel/ranks.H"

#include <deque>

namespace twoVelocity
{

class andersonMixing
{
    static constexpr int depth = 10;

    struct pass
    {
        std::vector<double> image;
        std::vector<double> residual;
    };
    std::deque<pass> earlier_;

public:
    //- Collective. From G(x) and its residual, of which each entry is on one rank, to the next x.
    std::vector<double> next(std::vector<double> image, std::vector<double> residual)
    {
        const int n = int(earlier_.size());
        leastSquares<depth> fit;
        for (std::size_t f = 0; f < residual.size() && n > 0; ++f)
        {
            double row[depth];
            for (int i = 0; i < n; ++i)
            {
                row[i] = residual[f] - earlier_[i].residual[f];
                fit.right[i] += row[i] * residual[f];
                for (int j = 0; j <= i; ++j)
                    fit.matrix[i][j] += row[i] * row[j];
            }
        }
        for (int i = 0; i < n; ++i)
            for (int j = 0; j < i; ++j)
                fit.matrix[j][i] = fit.matrix[i][j];
        std::vector<double*> sums;
        for (int i = 0; i < n; ++i)
        {
            sums.push_back(&fit.right[i]);
            for (int j = 0; j < n; ++j)
                sums.push_back(&fit.matrix[i][j]);
        }
        if (n > 0)
            ranks::combine(sums, {});

        const vec<depth> weights = fit.solve(1e-10);
        std::vector<double> mixed = image;
        for (int i = 0; i < n; ++i)
            for (std::size_t c = 0; c < mixed.size(); ++c)
                mixed[c] += weights[i] * (earlier_[i].image[c] - image[c]);
        earlier_.push_front({std::move(image), std::move(residual)});
        earlier_.resize(std::min(n + 1, depth));
        return mixed;
    }
};

} // namespace twoVelocity
