// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Sets of lattice positions as runs along the first axis, so that memory follows the cells that a
// rank holds and not their bounding box.
#pragma once

#include <algorithm>
#include <array>
#include <tuple>
#include <vector>

namespace twoVelocity
{

using latticeIndex = std::array<int, 3>;

class cellRuns
{
public:
    struct run
    {
        latticeIndex first;
        int length;

        //- How many positions come before this run.
        int start;
    };

private:
    std::vector<run> runs_;

    static bool before(const latticeIndex& a, const latticeIndex& b)
    {
        return std::tie(a[2], a[1], a[0]) < std::tie(b[2], b[1], b[0]);
    }

    static bool sameRow(const latticeIndex& a, const latticeIndex& b)
    {
        return a[1] == b[1] && a[2] == b[2];
    }

    static bool holds(const run& r, const latticeIndex& p)
    {
        return sameRow(r.first, p) && p[0] >= r.first[0] && p[0] < r.first[0] + r.length;
    }

public:
    //- The union of runs given in any order.
    explicit cellRuns(std::vector<run> parts = {})
    {
        std::sort(parts.begin(), parts.end(),
                  [](const run& a, const run& b) { return before(a.first, b.first); });
        for (const run& r : parts)
        {
            if (runs_.empty() || !sameRow(runs_.back().first, r.first) ||
                r.first[0] > runs_.back().first[0] + runs_.back().length)
            {
                runs_.push_back({r.first, r.length, size()});
            }
            run& last = runs_.back();
            last.length = std::max(last.length, r.first[0] + r.length - last.first[0]);
        }
    }

    const std::vector<run>& runs() const { return runs_; }
    int size() const { return runs_.empty() ? 0 : runs_.back().start + runs_.back().length; }

    //- This set moved by every offset in [-down, up] along each of the first `dims` axes.
    cellRuns grown(int down, int up, int dims) const
    {
        cellRuns result = *this;
        for (int axis = 0; axis < dims; ++axis)
        {
            std::vector<run> moved;
            for (const run& r : result.runs_)
                for (int offset = -down; offset <= up; ++offset)
                {
                    moved.push_back(r);
                    moved.back().first[axis] += offset;
                }
            result = cellRuns(std::move(moved));
        }
        return result;
    }

    //- The number of a position, or -1. `hint` remembers the run, for a search near the last one.
    int find(const latticeIndex& p, std::size_t& hint) const
    {
        if (hint >= runs_.size() || !holds(runs_[hint], p))
        {
            const auto next = std::upper_bound(runs_.begin(), runs_.end(), p,
                                               [](const latticeIndex& a, const run& r)
                                               { return before(a, r.first); });
            if (next == runs_.begin() || !holds(next[-1], p))
                return -1;
            hint = next - runs_.begin() - 1;
        }
        return runs_[hint].start + p[0] - runs_[hint].first[0];
    }

    int find(const latticeIndex& p) const
    {
        std::size_t hint = 0;
        return find(p, hint);
    }
};

} // namespace twoVelocity
