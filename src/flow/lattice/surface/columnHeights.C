// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/lattice/surface/columnHeights.H"

#include "flow/lattice/surface/heightStencil.H"

namespace twoVelocity
{

namespace
{

//- Within 40 degrees of the wall, a flatter angle beyond it would give less curvature, not more.
constexpr double flattestSine = 0.64;

} // namespace

//- The height from the cell's centre, if the column ends within the ghost layers on both sides.
//  A trace ends it, and still counts.
std::optional<double> columnHeights::sumColumn(int cell, int axis, int toGas) const
{
    const std::vector<double>& liquid = surface_.mixture.liquid;
    double height = (liquid[cell] - 0.5) * grid_.width(cell, axis);
    for (const int end : {0, 1})
    {
        const bool up = (end == 0) == (toGas > 0);
        cellImage at{cell, 0};
        for (int n = 0; std::abs(liquid[at.cell] - end) > traceOfPhase; ++n)
        {
            // A wall ends a column where it is all wet, or all dry.
            const cellImage next = grid_.beside(at, axis, up);
            if (next.cell < 0 &&
                surface_.wetted(grid_.face(at.cell, axis, up != at.isFlipped(axis))) == end)
                break;
            if (next.cell < 0 || n == latticeGrid::ghostLayers ||
                std::abs(liquid[next.cell] - end) >= 1 - traceOfPhase)
                return {};
            at = next;
            height += (liquid[at.cell] - end) * grid_.width(at.cell, axis);
        }
    }
    return height;
}

void columnHeights::update()
{
    const std::vector<double>& liquid = surface_.mixture.liquid;
    found_.assign(surface_.cells.size(), {});
    for (int p = 0; p < surface_.nOwned; ++p)
        for (int axis = 0; axis < grid_.dims; ++axis)
        {
            const int cell = surface_.cells[p];
            const int below = grid_.reach(cell, axis, false);
            const int above = grid_.reach(cell, axis, true);
            const double fall = liquid[below < 0 ? cell : below] - liquid[above < 0 ? cell : above];
            const int toGas = fall > 0 ? 1 : -1;
            if (const std::optional<double> height = sumColumn(cell, axis, toGas))
            {
                found_[p].position[axis] = toGas * *height;
                found_[p].toGas[axis] = toGas;
            }
        }
    surface_.sync(found_);
}

//- The height from a cell's centre, as the nearest cell of its column that has one gives it.
std::optional<double> columnHeights::heightNear(int cell, int axis, int toGas) const
{
    const std::vector<double>& liquid = surface_.mixture.liquid;
    const double start = liquid[cell] > 0.5;
    const int way = liquid[cell] > 0.5 ? 1 : -1;
    double passed = 0;
    cellImage at{cell, 0};
    for (int n = 0;; ++n)
    {
        const int ownWay = at.isFlipped(axis) ? -toGas : toGas;
        if (const int p = surface_.place(at.cell); p >= 0 && found_[p].toGas[axis] == ownWay)
            return passed + ownWay * found_[p].position[axis];
        const cellImage next = grid_.beside(at, axis, way * toGas > 0);
        if (next.cell < 0 || n == latticeGrid::ghostLayers ||
            std::abs(liquid[at.cell] - start) >= 1 - traceOfPhase)
            return {};
        passed += 0.5 * way * (grid_.width(at.cell, axis) + grid_.width(next.cell, axis));
        at = next;
    }
}

//- A pair of opposite corners gives h_xy to second order. False if no pair has both its heights.
bool columnHeights::findCorners(int cell, heightStencil& stencil) const
{
    int nCorners = 0;
    for (const int pair : {0, 1})
    {
        bool complete = true;
        for (const int i : {0, 1})
        {
            // The surface has no twist at a wall, so a corner beyond one adds nothing.
            const int j = i ^ pair;
            const int corner =
                grid_.beside(grid_.beside({cell, 0}, stencil.across(0), i), stencil.across(1), j)
                    .cell;
            if (corner < 0 || grid_.beside({cell, 0}, stencil.across(1), j).cell < 0)
                continue;
            const std::optional<double> height = heightNear(corner, stencil.axis, stencil.toGas);
            stencil.height[2 * i][2 * j] = height.value_or(0);
            stencil.cornerWeight[i][j] = 1;
            complete = complete && height;
        }
        for (const int i : {0, 1})
            stencil.cornerWeight[i][i ^ pair] *= complete;
        nCorners += complete ? 2 : 0;
    }
    for (auto& weights : stencil.cornerWeight)
        for (double& weight : weights)
            weight /= std::max(nCorners, 1);
    return nCorners > 0;
}

//- The heights beyond a boundary start as the middle column's. False at an angle that is too flat.
bool columnHeights::applyContactAngle(int cell, heightStencil& stencil) const
{
    const double slope[2] = {stencil.derivatives(0)[0], stencil.derivatives(1)[0]};
    for (int t = 0; t < grid_.dims - 1; ++t)
        for (const int up : {0, 1})
            if (const int index = grid_.boundaryIndex(grid_.face(cell, stencil.across(t), up));
                index >= 0)
            {
                const double theta = surface_.mixture.conditions[index].contactAngle;
                if (std::sin(theta) < flattestSine)
                    return false;
                stencil.beside(t, 2 * up) += stencil.width[t][1] * std::tan(M_PI / 2 - theta) *
                                             std::hypot(1.0, slope[1 - t]);
            }
    return true;
}

std::optional<double> columnHeights::curvature(int place, int axis) const
{
    const int cell = surface_.cells[place];
    heightStencil stencil{grid_.dims, axis, surface_.pieces[place].normal[axis] > 0 ? 1 : -1};
    for (int t = 0; t < grid_.dims - 1; ++t)
        for (int i = 0; i < 3; ++i)
        {
            const int other = i == 1 ? -1 : grid_.reach(cell, stencil.across(t), i == 2);
            const int column = other < 0 ? cell : other;
            const std::optional<double> height = heightNear(column, axis, stencil.toGas);
            if (!height)
                return {};
            stencil.width[t][i] = grid_.width(column, stencil.across(t));
            stencil.beside(t, i) = *height;
        }
    if (grid_.dims == 3 && !findCorners(cell, stencil))
        return {};
    if (grid_.touchesBoundary(cell) && !applyContactAngle(cell, stencil))
        return {};
    return stencil.curvature();
}

} // namespace twoVelocity
