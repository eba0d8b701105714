// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The quadric through the pieces of the interface about one of them.
#pragma once

#include "flow/curvature/quadricFit.H"
#include "flow/lattice/surface/cellsAbout.H"
#include "flow/lattice/surface/liquidSurface.H"

namespace twoVelocity
{

inline double longestSide(const latticeGrid& grid, int cell)
{
    return std::max({grid.width(cell, 0), grid.width(cell, 1), grid.width(cell, grid.dims - 1)});
}

//- By two pieces' normals. The far side of a thin sheet is another surface.
inline bool isSameSurface(const vec3& first, const vec3& second)
{
    return dot(first, second) >= -0.2;
}

//- Positions are from the centre of the piece's cell. The fit is not yet solved.
inline quadricFit fitPieces(const liquidSurface& surface, int place)
{
    const latticeGrid& grid = surface.grid;
    const int cell = surface.cells[place];
    const surfacePiece& own = surface.pieces[place];
    quadricFit fit(grid.dims, own.centroid, own.normal, grid.size<3>(cell),
                   longestSide(grid, cell));
    cellsAbout<1>(grid, cell)
        .forEach(
            [&](const cellImage& other, const latticeIndex& moves)
            {
                const int p = surface.place(other.cell);
                if (p < 0)
                    return;
                const surfacePiece piece = surface.pieces[p].as(other);
                if (isSameSurface(piece.normal, own.normal))
                    fit.add(offsetOf(grid, cell, moves) + piece.centroid, piece.spread, piece.area);
            });
    return fit;
}

} // namespace twoVelocity
