// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Conjugate gradients with a diagonal preconditioner, for the projection in cases with no fvMesh.
#pragma once

#include "projection/projection.H"

namespace twoVelocity
{

class plainSolver final : public poissonSolver
{
    const cellGrid& grid_;

    template<class Term>
    double sum(const Term& term) const
    {
        std::vector<double> all = {0};
        for (const int c : grid_.owned)
            all[0] += term(c);
        ranks::combine(all, 1);
        return all[0];
    }

public:
    explicit plainSolver(const cellGrid& grid) : grid_(grid) {}

    void solve(const std::vector<double>& diagonal, const std::vector<double>& coupling,
               std::vector<double>& source, double) override
    {
        std::vector<double> residual(source.size(), 0);
        std::vector<double> direction = residual;
        std::vector<double> image = residual;
        residual.swap(source);
        const auto squared = [&](int c) { return residual[c] * residual[c] / diagonal[c]; };
        const double first = sum(squared);
        for (double now = first, last = 0, n = 0; now > 1e-16 * first && n < 2000; ++n)
        {
            for (const int c : grid_.owned)
                direction[c] = residual[c] / diagonal[c] + (n > 0 ? now / last : 0) * direction[c];
            grid_.cellHalo.sync(direction);
            for (const int c : grid_.owned)
            {
                image[c] = diagonal[c] * direction[c];
                for (const cellSide side : grid_.sides[c])
                    if (grid_.across(side) >= 0)
                        image[c] -= coupling[side.face()] * direction[grid_.across(side)];
            }
            const double step = now / sum([&](int c) { return direction[c] * image[c]; });
            for (const int c : grid_.owned)
            {
                source[c] += step * direction[c];
                residual[c] -= step * image[c];
            }
            last = now;
            now = sum(squared);
        }
    }
};

} // namespace twoVelocity
