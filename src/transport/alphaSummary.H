// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Each phase's volume and the extremes of alpha, summed afresh from the cells in every block where
// one has changed. The cost follows the interface, and no running total can hide a loss.
#pragma once

#include "reconstruction/interfaceState.H"

#include <limits>

namespace twoVelocity
{

struct alphaTotals
{
    double volume[2] = {0, 0};
    double lowest = std::numeric_limits<double>::max();
    double highest = std::numeric_limits<double>::lowest();

    void add(const alphaTotals& part)
    {
        volume[0] += part.volume[0];
        volume[1] += part.volume[1];
        lowest = std::min(lowest, part.lowest);
        highest = std::max(highest, part.highest);
    }
};

class alphaSummary
{
    static constexpr int fanOut = 16;

    const interfaceState& state_;

    //- A tree: each level sums blocks of the one before, and the first sums cells.
    std::vector<std::vector<alphaTotals>> levels_;
    std::vector<indexSet> stale_;

    alphaTotals sumBlock(std::size_t level, int block) const
    {
        const int size = level == 0 ? state_.grid.nCells() : int(levels_[level - 1].size());
        alphaTotals sum;
        for (int i = block * fanOut; i < std::min((block + 1) * fanOut, size); ++i)
        {
            if (level > 0)
            {
                sum.add(levels_[level - 1][i]);
            }
            else if (state_.grid.layer[i] == 0)
            {
                const double a = state_.alpha[i];
                sum.add({{a * state_.grid.volume[i], (1 - a) * state_.grid.volume[i]}, a, a});
            }
        }
        return sum;
    }

public:
    explicit alphaSummary(const interfaceState& state) : state_(state)
    {
        for (int n = state.grid.nCells(); levels_.empty() || n > 1;)
        {
            n = std::max((n + fanOut - 1) / fanOut, 1);
            levels_.emplace_back(n);
            stale_.emplace_back(n);
        }
    }

    void changed(int cell) { stale_[0].insert(cell / fanOut); }

    //- Of this rank's cells.
    alphaTotals totals()
    {
        for (std::size_t level = 0; level < levels_.size(); ++level)
        {
            for (const int block : stale_[level].members())
            {
                levels_[level][block] = sumBlock(level, block);
                if (level + 1 < levels_.size())
                    stale_[level + 1].insert(block / fanOut);
            }
            stale_[level].clear();
        }
        return levels_.back()[0];
    }
};

} // namespace twoVelocity
