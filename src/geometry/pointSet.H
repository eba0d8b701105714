// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Points that are kept by axis, so that the kernels of cutKernels.H test several at once.
#pragma once

#include "geometry/cutKernels.H"
#include "geometry/vec.H"

#include <algorithm>

namespace twoVelocity
{

template<int D>
class pointSet
{
    std::vector<pointBlock> blocks_;
    unsigned size_ = 0;

public:
    int size() const { return int(size_); }
    const pointBlock* blocks() const { return blocks_.data(); }
    void clear() { size_ = 0; }

    //- A block is filled up with copies of its first point.
    void add(const vec<D>& p)
    {
        const unsigned at = size_ % pointBlock::capacity;
        const unsigned number = size_++ / pointBlock::capacity;
        if (number == blocks_.size())
            blocks_.emplace_back();
        for (int axis = 0; axis < D; ++axis)
            if (at == 0)
                std::fill_n(blocks_[number].x[axis], pointBlock::capacity, p[axis]);
            else
                blocks_[number].x[axis][at] = p[axis];
    }

    planeSides sidesOf(const halfSpace<D>& plane, const cutKernels& kernels) const
    {
        const vec3 n = resized<3>(plane.normal);
        planeSides sides{{n[0], n[1], n[2]}, plane.shift, 0, 0, 0};
        kernels.findSides(blocks(), size(), &sides, 1);
        return sides;
    }
};

} // namespace twoVelocity
