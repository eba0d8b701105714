// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The point from which a polyhedral region is measured. It is inside the face's upwind cell.
#pragma once

#include "grid/polyhedral/polyGrid.H"

namespace twoVelocity
{

template<int D>
class upwindEye
{
    const polyGrid& grid_;
    lazyTable<vec3> ofCells_;
    int cell_ = 0;
    int corner_ = 0;
    vec3 fromCorner_{};
    meshThickness thickness_ = unitThickness;

public:
    explicit upwindEye(const polyGrid& grid) : grid_(grid), ofCells_(grid.nCells()) {}

    void newStep() { ofCells_.trim(grid_.shapeVersion); }

    void moveTo(int cell)
    {
        cell_ = cell;
        corner_ = grid_.cornerVertex(cell);
        fromCorner_ = ofCells_.get(cell, [&](vec3& made) { made = grid_.pointInside(cell); });
        thickness_ = grid_.thicknessAt(corner_).from(fromCorner_);
    }

    const polyGrid& grid() const { return grid_; }
    int cell() const { return cell_; }
    const meshThickness& thickness() const { return thickness_; }

    [[gnu::always_inline]] vec<D> toVertex(int vertex) const
    {
        return resized<D>(grid_.between(corner_, vertex) - fromCorner_);
    }

    vec<D> toCorner(int cell) const { return toVertex(grid_.cornerVertex(cell)); }

    void toOutline(int face, std::vector<vec<D>>& outline) const
    {
        const listView<int> loop = grid_.faceVertices[face];
        outline.resize(loop.size());
        for (int i = 0; i < loop.size(); ++i)
            outline[i] = toVertex(loop[i]);
    }
};

} // namespace twoVelocity
