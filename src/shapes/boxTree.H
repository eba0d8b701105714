// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A bounding volume hierarchy: finds which of many boxes overlap a given one.
#pragma once

#include "geometry/vec.H"

#include <numeric>
#include <vector>

namespace twoVelocity
{

struct boundingBox
{
    vec3 low;
    vec3 high;

    static boundingBox of(const vec3* points, int n)
    {
        boundingBox box{points[0], points[0]};
        for (int i = 1; i < n; ++i)
            box.add({points[i], points[i]});
        return box;
    }

    void add(const boundingBox& other)
    {
        for (int d = 0; d < 3; ++d)
        {
            low[d] = std::min(low[d], other.low[d]);
            high[d] = std::max(high[d], other.high[d]);
        }
    }

    bool overlaps(const boundingBox& other) const
    {
        for (int d = 0; d < 3; ++d)
            if (low[d] > other.high[d] || high[d] < other.low[d])
                return false;
        return true;
    }
};

class boxTree
{
    //- The boxes' numbers. Each node of the tree is a range of this list, and its children are the
    //  two halves. A node's bounds are at 2n + 1 and 2n + 2 if its parent's are at n.
    std::vector<int> order_;
    std::vector<boundingBox> bounds_;

    void build(const std::vector<boundingBox>& boxes, std::size_t node, int first, int last)
    {
        boundingBox all = boxes[order_[first]];
        for (int i = first + 1; i < last; ++i)
            all.add(boxes[order_[i]]);
        bounds_.resize(std::max(bounds_.size(), node + 1));
        bounds_[node] = all;
        if (last - first == 1)
            return;

        const vec3 span = all.high - all.low;
        const int d = int(std::max_element(span.x, span.x + 3) - span.x);
        const int middle = (first + last) / 2;
        std::nth_element(
            order_.begin() + first, order_.begin() + middle, order_.begin() + last,
            [&](int a, int b)
            { return boxes[a].low[d] + boxes[a].high[d] < boxes[b].low[d] + boxes[b].high[d]; });
        build(boxes, 2 * node + 1, first, middle);
        build(boxes, 2 * node + 2, middle, last);
    }

    template<class Visit>
    void search(const boundingBox& box, std::size_t node, int first, int last,
                const Visit& visit) const
    {
        if (!bounds_[node].overlaps(box))
            return;
        if (last - first == 1)
            return visit(order_[first]);
        search(box, 2 * node + 1, first, (first + last) / 2, visit);
        search(box, 2 * node + 2, (first + last) / 2, last, visit);
    }

public:
    boxTree() = default;

    //- There must be at least one box.
    explicit boxTree(const std::vector<boundingBox>& boxes) : order_(boxes.size())
    {
        std::iota(order_.begin(), order_.end(), 0);
        build(boxes, 0, 0, int(boxes.size()));
    }

    //- Calls visit(number) for each box that overlaps or touches this one.
    template<class Visit>
    void forOverlapping(const boundingBox& box, const Visit& visit) const
    {
        search(box, 0, 0, int(order_.size()), visit);
    }
};

} // namespace twoVelocity
