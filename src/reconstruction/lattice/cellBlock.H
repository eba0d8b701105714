// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The 3 x 3 (x 3) cells about one, and how well a plane in the middle cell fits the others:
//
//     misfit(n) = sum over the cells c of (fraction of c below the plane - alpha_c)^2,
//
// where the plane has the normal n and cuts off the middle cell's own alpha. Lengths are in units
// of the middle cell's widths, so the result does not depend on its aspect ratio.
#pragma once

#include "geometry/boxCut.H"
#include "geometry/cutKernels.H"
#include "grid/lattice/latticeGrid.H"
#include "reconstruction/interfaceState.H"
#include "reconstruction/lviraFit.H"

namespace twoVelocity
{

template<int D>
class cellBlock
{
public:
    //- Cell (i, j, k) of the block is number i + 3j + 9k.
    static constexpr int size = D == 2 ? 9 : 27;
    static constexpr int stride[3] = {1, 3, 9};
    static constexpr int middle = size / 2;

private:
    const latticeGrid& grid_;
    int cell_ = 0;
    boxList boxes_{};
    double width_[D][3] = {};
    lviraFit<D> lvira_;

    double findErrors(const vec<D>& normal, double* errors) const
    {
        const double shift = boxCut(normal, resized<D>(vec3{{1, 1, 1}})).shift(alpha(middle));
        return cutKernels::get().boxErrors(boxes_, resized<3>(normal).x, shift, errors);
    }

public:
    explicit cellBlock(const latticeGrid& grid) : grid_(grid) {}

    double alpha(int i) const { return boxes_.alpha[i]; }
    double width(int axis, int i) const { return width_[axis][i]; }

    //- A cell beyond a boundary counts for nothing in the misfit, unless it is an image. For sums
    //  along columns it has the alpha of the cell that is nearer to the middle.
    void gather(int cell, const interfaceState& state)
    {
        cellImage cells[size];
        cell_ = cell;
        cells[middle] = {cell, 0};
        boxes_.count = size;
        boxes_.alpha[middle] = state.alpha[cell];
        for (int axis = 0; axis < D; ++axis)
        {
            const double* widths = grid_.widths(axis) + grid_.index(cell)[axis];
            for (int i = 0; i < 3; ++i)
                width_[axis][i] = widths[i - 1] / widths[0];

            // The middle cell grows to a row, the row to a sheet, and the sheet to the block.
            const int half = (stride[axis] - 1) / 2;
            for (int from = middle - half; from <= middle + half; ++from)
                for (const bool up : {false, true})
                {
                    const int to = from + (up ? stride[axis] : -stride[axis]);
                    cells[to] = state.seesImages
                                    ? grid_.beside(cells[from], axis, up)
                                    : cellImage{grid_.reach(cells[from].cell, axis, up), 0};
                    boxes_.alpha[to] =
                        cells[to].cell < 0 ? alpha(from) : state.alpha[cells[to].cell];
                }
        }
        for (int i = 0; i < size; ++i)
        {
            boxes_.weight[i] = cells[i].cell >= 0;
            for (int axis = 0; axis < D; ++axis)
            {
                const int at = i / stride[axis] % 3;
                boxes_.size[axis][i] = width_[axis][at];
                boxes_.centre[axis][i] = 0.5 + 0.5 * (at - 1) * (1 + width_[axis][at]);
            }
        }
    }

    double misfit(const vec<D>& normal) const
    {
        double errors[boxList::capacity];
        return findErrors(normal, errors);
    }

    //- No plane has a smaller misfit. Under a plane, alpha only rises or only falls along an axis.
    double leastMisfit() const
    {
        double worst = 0;
        for (int axis = 0; axis < D; ++axis)
        {
            double rise = 0;
            double fall = 0;
            for (int i = 0; i < size; ++i)
                if (const int next = i + stride[axis]; i / stride[axis] % 3 < 2)
                {
                    const double step =
                        boxes_.weight[i] * boxes_.weight[next] * (alpha(next) - alpha(i));
                    rise = std::max(rise, step);
                    fall = std::max(fall, -step);
                }
            worst = std::max(worst, std::min(rise, fall));
        }
        return 0.5 * worst * worst;
    }

    //- Turns a unit normal by lviraFit::fit(), and returns its misfit.
    double minimiseMisfit(vec<D>& normal, double progress)
    {
        return lvira_.fit(normal, progress,
                          [&](const vec<D>& n, std::vector<double>& errors)
                          {
                              errors.resize(boxList::capacity);
                              findErrors(n, errors.data());
                          });
    }

    //- From the block's units to the grid's.
    vec<D> gridNormal(vec<D> normal) const
    {
        for (int axis = 0; axis < D; ++axis)
            normal[axis] /= grid_.width(cell_, axis);
        return normal;
    }
};

} // namespace twoVelocity
