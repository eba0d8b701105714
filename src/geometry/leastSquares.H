// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Least squares in a few unknowns, by the normal equations.
#pragma once

#include "vec.H"

namespace twoVelocity
{

template<int N>
struct leastSquares
{
    vec<N> matrix[N] = {};
    vec<N> right = {};

    //- Adds the equation row . x = value.
    void add(const vec<N>& row, double value, double weight = 1)
    {
        for (int i = 0; i < N; ++i)
            matrix[i] += (weight * row[i]) * row;
        right += (weight * value) * row;
    }

    void add(const leastSquares& other, double weight)
    {
        for (int i = 0; i < N; ++i)
            matrix[i] += weight * other.matrix[i];
        right += weight * other.right;
    }

    //- An unknown is zero if its pivot is below `weak` times the trace.
    vec<N> solve(double weak = 1e-13) const
    {
        double least = 1e-200;
        for (int i = 0; i < N; ++i)
            least += weak * matrix[i][i];
        leastSquares e = *this;
        bool open[N];
        for (int i = 0; i < N; ++i)
        {
            open[i] = e.matrix[i][i] < least;
            for (int j = i + 1; j < N && !open[i]; ++j)
            {
                const double factor = e.matrix[j][i] / e.matrix[i][i];
                e.matrix[j] += -factor * e.matrix[i];
                e.right[j] -= factor * e.right[i];
            }
        }
        vec<N> x{};
        for (int i = N - 1; i >= 0; --i)
            x[i] = open[i] ? 0 : (e.right[i] - dot(e.matrix[i], x)) / e.matrix[i][i];
        return x;
    }
};

} // namespace twoVelocity
