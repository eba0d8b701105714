// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Local height functions, and ELVIRA (Pilliod and Puckett) where a column is not closed.
#pragma once

#include "geometry/boxCut.H"
#include "grid/lattice/latticeGrid.H"
#include "reconstruction/lvira.H"
#include "reconstruction/reconstruction.H"
#include "simd/kernels.H"

namespace twoVelocity
{

template<int D>
class latticeReconstruction final : public reconstruction
{
    static constexpr int blockSize = D == 2 ? 9 : 27;
    static constexpr int stride[3] = {1, 3, 9};
    static constexpr int middle = blockSize / 2;

    const latticeGrid& grid_;
    const reconstructionMethod method_;
    const interfaceState* state_ = nullptr;
    lvira<D> lvira_;

    //- The 3^D cells about one, in units of that cell's widths. A missing cell has no weight, and
    //  the alpha of the cell that is nearer to the middle.
    simd::cellBlock block_{};
    double width_[D][3] = {};

    //- How far phase 0 reaches along a column, from the side of `cell` that faces that phase.
    //  False unless the column runs from a full cell to an empty one without turning back.
    bool height(int cell, int axis, bool phase0IsLow, double& h) const
    {
        const std::vector<double>& alpha = state_->alpha;
        h = alpha[cell] * grid_.width(cell, axis);
        for (const int phase : {0, 1})
        {
            int c = cell;
            for (int n = 0; state_->phases[c] != only(phase); ++n)
            {
                const int next = n < latticeGrid::ghostLayers
                                     ? grid_.reach(c, axis, (phase == 1) == phase0IsLow)
                                     : -1;
                if (next < 0 || (alpha[next] - alpha[c]) * (1 - 2 * phase) < -state_->uniform)
                    return false;
                c = next;
                h += (alpha[c] - (phase == 0)) * grid_.width(c, axis);
            }
        }
        return true;
    }

    bool heightNormal(int cell, vec<D>& normal) const
    {
        int beside[D][2];
        vec<D> fall{};
        int axis = 0;
        for (int i = 0; i < D; ++i)
        {
            for (int up = 0; up < 2; ++up)
            {
                beside[i][up] = grid_.reach(cell, i, up);
                fall[i] += (1 - 2 * up) * state_->alpha[beside[i][up] < 0 ? cell : beside[i][up]];
            }
            axis = std::abs(fall[i]) > std::abs(fall[axis]) * (1 + tolerance::tie) ? i : axis;
        }

        const bool phase0IsLow = fall[axis] > 0;
        double own = 0;
        if (!height(cell, axis, phase0IsLow, own))
            return false;
        normal[axis] = phase0IsLow ? 1 : -1;
        for (int i = 0; i < D; ++i)
        {
            if (i == axis)
                continue;
            double slope[2] = {0, 0};
            double gap[2] = {0, 0};
            for (int up = 0; up < 2; ++up)
                if (beside[i][up] >= 0)
                {
                    double h = 0;
                    if (!height(beside[i][up], axis, phase0IsLow, h))
                        return false;
                    gap[up] = 0.5 * (grid_.width(cell, i) + grid_.width(beside[i][up], i));
                    slope[up] = (2 * up - 1) * (h - own) / gap[up];
                }
            normal[i] = gap[0] > 0 && gap[1] > 0
                            ? -(slope[0] * gap[1] + slope[1] * gap[0]) / (gap[0] + gap[1])
                            : -(slope[0] + slope[1]);
        }
        return true;
    }

    void gatherBlock(int cell)
    {
        int cells[blockSize];
        cells[middle] = cell;
        block_.count = blockSize;
        block_.alpha[middle] = state_->alpha[cell];
        for (int axis = 0; axis < D; ++axis)
        {
            const double* widths = grid_.widths(axis) + grid_.index(cell)[axis];
            for (int i = 0; i < 3; ++i)
                width_[axis][i] = widths[i - 1] / widths[0];
            const int half = (stride[axis] - 1) / 2;
            for (int from = middle - half; from <= middle + half; ++from)
                for (const bool up : {false, true})
                {
                    const int to = from + (up ? stride[axis] : -stride[axis]);
                    cells[to] = grid_.reach(cells[from], axis, up);
                    block_.alpha[to] =
                        cells[to] < 0 ? block_.alpha[from] : state_->alpha[cells[to]];
                }
        }
        for (int i = 0; i < blockSize; ++i)
        {
            block_.weight[i] = cells[i] >= 0;
            for (int axis = 0; axis < D; ++axis)
            {
                const int at = i / stride[axis] % 3;
                block_.size[axis][i] = width_[axis][at];
                block_.centre[axis][i] = 0.5 + 0.5 * (at - 1) * (1 + width_[axis][at]);
            }
        }
    }

    double findErrors(const vec<D>& normal, double* errors) const
    {
        const double shift =
            boxCut(normal, resized<D>(vec3{{1, 1, 1}})).shift(block_.alpha[middle]);
        return simd::kernels().blockErrors(block_, resized<3>(normal).x, shift, errors);
    }

    //- The best of the planes from central, backward and forward differences of column sums.
    double elvira(vec<D>& best) const
    {
        double least = 1e10;
        double errors[simd::cellBlock::capacity];
        for (int axis = 0; axis < D; ++axis)
        {
            const auto column = [&](int at)
            {
                return block_.alpha[at - stride[axis]] * width_[axis][0] + block_.alpha[at] +
                       block_.alpha[at + stride[axis]] * width_[axis][2];
            };
            double slopes[D - 1][3];
            for (int t = 0; t < D - 1; ++t)
            {
                const int i = (axis + 1 + t) % D;
                const double back = column(middle) - column(middle - stride[i]);
                const double ahead = column(middle + stride[i]) - column(middle);
                slopes[t][0] = 2 * (back + ahead) / (2 + width_[i][0] + width_[i][2]);
                slopes[t][1] = 2 * back / (1 + width_[i][0]);
                slopes[t][2] = 2 * ahead / (1 + width_[i][2]);
            }
            double fall = 0;
            for (int i = 0; i < blockSize; ++i)
                fall += (1 - i / stride[axis] % 3) * block_.alpha[i];

            for (int choice = 0; choice < blockSize / 3; ++choice)
            {
                vec<D> normal;
                normal[axis] = fall > -tolerance::tie ? 1 : -1;
                for (int t = 0; t < D - 1; ++t)
                    normal[(axis + 1 + t) % D] = -slopes[t][choice / stride[t] % 3];
                const double misfit = findErrors(normal, errors);
                if (misfit < least * (1 - tolerance::tie))
                {
                    least = misfit;
                    best = normal;
                    if (least <= tolerance::exactFit)
                        return least;
                }
            }
        }
        return least;
    }

    vec<D> blockNormal(int cell)
    {
        gatherBlock(cell);
        vec<D> normal{};
        const double misfit = elvira(normal);

        // Columns of three cells miss some planes in 3D and at a boundary. LVIRA finds them, and
        // is believed only when it does.
        if (misfit > tolerance::exactFit)
        {
            vec<D> turned = unit(normal);
            const bool always = method_ == reconstructionMethod::lvira;
            const double left = lvira_.fit(turned, always ? 0.9 : 0.7,
                                           [&](const vec<D>& n, std::vector<double>& errors)
                                           {
                                               errors.resize(simd::cellBlock::capacity);
                                               findErrors(n, errors.data());
                                           });
            if (always || left < 1e-4 * misfit)
                normal = turned;
        }
        for (int axis = 0; axis < D; ++axis)
            normal[axis] /= grid_.width(cell, axis);
        return normal;
    }

public:
    latticeReconstruction(const latticeGrid& grid, reconstructionMethod method)
        : grid_(grid), method_(method)
    {
    }

    void reconstruct(const std::vector<int>& cells, interfaceState& state) override
    {
        state_ = &state;
        for (const int cell : cells)
        {
            vec<D> normal{};
            if (method_ != reconstructionMethod::heightFunction || !heightNormal(cell, normal))
                normal = blockNormal(cell);
            const double shift = boxCut(normal, grid_.size<D>(cell)).shift(state.alpha[cell]);
            state.planes[cell] = {resized<3>(normal), shift};
        }
    }
};

} // namespace twoVelocity
