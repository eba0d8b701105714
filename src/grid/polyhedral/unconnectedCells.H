// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Polyhedral cells before their faces are matched up. In this form a cell can be sent to another
// rank, or across a cyclic patch, and simply be appended there as a ghost.
#pragma once

#include "grid/cellGrid.H"

#include <array>
#include <tuple>

namespace twoVelocity
{

//- A name for a vertex on which all ranks agree to the last bit. `base` is the position of its
//  lowest periodic image, and `periods` counts how many of each period it lies from there.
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

    //- Collective. Appends layers of the cells that share a vertex with the present ones, and
    //  returns where each came from. `rim` lists the vertices on the boundary of this rank's cells.
    std::vector<halo::request> addGhosts(std::vector<vertexKey> rim, int nLayers);
};

//- For each number below n, the lists that hold it, in order and once each.
packedLists<int> transposed(const packedLists<int>& lists, int n);

} // namespace twoVelocity
