// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "grid/cellGrid.H"

namespace twoVelocity
{

void cellGrid::attach(int cell, int face, bool isNeighbour, faceKind kind)
{
    const cellSide side = cellSide::of(face, isNeighbour);
    sides.items.push_back(side);
    (isNeighbour ? neighbour : owner)[face] = cell;
    if (kind != faceKind::inner)
    {
        (isNeighbour ? owner : neighbour)[face] = boundaryCode(int(boundary.size()));
        boundary.push_back({face, cell, side.outward(), kind != faceKind::patch});
    }
}

void cellGrid::connect(const std::vector<halo::request>& ghostCells)
{
    for (int c = 0; c < nCells(); ++c)
        if (layer[c] != outside)
            (layer[c] == 0 ? owned : ghosts).push_back(c);

    // A face belongs to the rank that owns its neighbour cell, or else its only cell.
    std::vector<halo::request> faces;
    std::vector<halo::request> boundaryFaces;
    for (const halo::request& ghost : ghostCells)
    {
        const listView<cellSide> list = sides[ghost.ghost];
        for (int i = 0; i < list.size(); ++i)
        {
            const int face = list[i].face();
            if (list[i].isNeighbour() || neighbour[face] < 0)
                faces.push_back({face, ghost.rank, ghost.cell, i});
            if (boundaryIndex(face) >= 0)
                boundaryFaces.push_back({boundaryIndex(face), ghost.rank, ghost.cell, i});
        }
    }
    cellHalo = halo(ghostCells, [](int cell, int) { return cell; });
    faceHalo = halo(faces, [&](int cell, int i) { return sides[cell][i].face(); });
    boundaryHalo =
        halo(boundaryFaces, [&](int cell, int i) { return boundaryIndex(sides[cell][i].face()); });
}

} // namespace twoVelocity
