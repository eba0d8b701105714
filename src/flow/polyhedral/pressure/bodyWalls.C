// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/polyhedral/pressure/bodyWalls.H"

namespace twoVelocity
{

//- By Gauss-Jordan elimination with row pivoting.
bodyMatrix bodyMatrix::withMoreMass(const bodyMatrix& more) const
{
    const std::size_t n = rows.size();
    bodyMatrix left(n);
    for (std::size_t i = 0; i < n; ++i)
    {
        left.rows[i][i] = 1;
        for (std::size_t j = 0; j < n; ++j)
            left.rows[i] = plus(left.rows[i], rows[i][j], more.rows[j]);
    }
    bodyMatrix right = *this;
    for (std::size_t i = 0; i < n; ++i)
    {
        std::size_t pivot = i;
        for (std::size_t j = i; j < n; ++j)
            pivot = std::abs(left.rows[j][i]) > std::abs(left.rows[pivot][i]) ? j : pivot;
        std::swap(left.rows[i], left.rows[pivot]);
        std::swap(right.rows[i], right.rows[pivot]);
        for (std::size_t j = 0; j < n; ++j)
            if (const double factor = -left.rows[j][i] / left.rows[i][i]; j != i)
            {
                left.rows[j] = plus(left.rows[j], factor, left.rows[i]);
                right.rows[j] = plus(right.rows[j], factor, right.rows[i]);
            }
    }
    for (std::size_t i = 0; i < n; ++i)
        for (double& entry : right.rows[i])
            entry /= left.rows[i][i];
    return right;
}

} // namespace twoVelocity
