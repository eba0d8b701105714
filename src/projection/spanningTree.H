// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Makes a nearly solenoidal flux solenoidal to round-off, with no solver.
//
// A tree of faces joins every cell to an outlet, or to one cell of its closed region. From the
// leaves on, each cell passes its divergence to its parent through the face between them. The
// change is as large as the summed divergence of a branch, so this is for what a solver leaves
// over.
//
// A rank's cells form connected pieces, each with its own tree. Every rank also has the tree that
// joins the pieces, so one reduction does for any number of ranks.
#pragma once

#include "grid/cellGrid.H"

namespace twoVelocity
{

class spanningTree
{
    struct branch
    {
        int cell;

        //- Towards the parent, or the outlet. The code is negative at the root of a closed piece.
        cellSide side;
        int parent;
    };

    struct piece
    {
        double volume;
        int drained;
        int parent;
        int region;

        //- The face towards the parent: the rank that owns it, and the face as this piece has it.
        int linkRank;
        cellSide link;
    };

    const cellGrid& grid_;

    //- This rank's pieces, with parents before their children, and the sides by which each ends.
    packedLists<branch> branches_;
    packedLists<cellSide> rims_;
    int firstPiece_ = 0;

    //- The pieces of all ranks, and their order with parents first.
    std::vector<piece> pieces_;
    std::vector<int> order_;
    std::vector<double> closedVolume_;
    std::vector<int> regionOf_;
    std::vector<double> excess_;

    //- Per cell, or empty: its share of the net flow into its closed region.
    std::vector<double> sinks_;

    void growPieces(const std::vector<int>& outlets, std::vector<int>& pieceOf);
    void joinPieces(std::vector<int>& pieceOf);
    void findExcess(const std::vector<double>& flux);
    void findSinks(const std::function<bool(int)>& isSink);
    void balancePieces(std::vector<double>& flux) const;

public:
    //- Collective. `outlets` are the boundary faces of owned cells whose flux may be changed, as
    //  indices into grid.boundary.
    spanningTree(const cellGrid& grid, const std::vector<int>& outlets);

    //- The connected regions with no outlet, of all ranks.
    int nClosed() const { return int(closedVolume_.size()); }
    double closedVolume(int region) const { return closedVolume_[region]; }

    //- The closed region of an owned cell, or -1.
    int regionOf(int cell) const { return regionOf_[cell]; }

    //- Collective. Takes the flux on the faces of the owned cells, and corrects it there. A net
    //  flow into a closed region cannot be removed. It is spread evenly: over the cells that
    //  `isSink`, if there are any. Returns this rank's largest change of a flux, over the volume of
    //  the cell that it leaves.
    double removeDivergence(std::vector<double>& flux, const std::function<bool(int)>& isSink = {});
};

} // namespace twoVelocity
