// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Polyhedral cells before they are joined up, and the search for their ghosts.
#pragma once

#include "grid/cellGrid.H"

#include <array>
#include <tuple>

namespace twoVelocity
{

//- A vertex as every rank names it: the position of its first periodic image, and how many
//  periods it lies from there. The order is the same for every image of a cell.
struct vertexKey
{
    std::array<double, 3> base;
    std::array<int, 3> periods;

    bool operator<(const vertexKey& b) const
    {
        return std::tie(base, periods) < std::tie(b.base, b.periods);
    }
    bool operator==(const vertexKey& b) const { return base == b.base && periods == b.periods; }
};

//- Each cell has its own faces, which point out of it. A vertex may be listed more than once.
struct unconnectedCells
{
    std::vector<vertexKey> vertices;
    packedLists<int> faces;
    std::vector<faceKind> kinds;

    //- Cell c has the faces from firstFace[c] up to firstFace[c + 1].
    std::vector<int> firstFace{0};
    std::vector<std::uint8_t> layer;

    int nCells() const { return int(layer.size()); }
    void endFace(faceKind kind)
    {
        faces.endList();
        kinds.push_back(kind);
    }
    void endCell(int ghostLayer)
    {
        firstFace.push_back(faces.size());
        layer.push_back(std::uint8_t(ghostLayer));
    }

    //- Sorts the vertices and removes repeats.
    void mergeVertices();

    //- Collective. Appends layers of the cells that share a vertex with the present ones, starting
    //  from the vertices on this rank's rim, and returns where each came from.
    std::vector<halo::request> addGhosts(std::vector<vertexKey> rim, int nLayers);
};

//- For each number below n, the lists that hold it, in order and once each.
packedLists<int> transposed(const packedLists<int>& lists, int n);

} // namespace twoVelocity
