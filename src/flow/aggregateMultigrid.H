// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// One cycle of algebraic multigrid, as a preconditioner for
//
//     anchor_c x_c + sum over the faces f of c of  k_f (x_c - x_across) = source_c.
//
// Each level joins its rows in pairs along their strongest couplings, twice over (Notay 2010). So
// the aggregates follow the interface and flat cells, and are found anew with each matrix. They
// stay within a rank. The smoother is Gauss-Seidel, and every rank solves the last level whole.
#pragma once

#include "grid/cellGrid.H"

namespace twoVelocity
{

class aggregateMultigrid
{
    //- A coupling of a row to a cell of another rank, or to one beyond a cyclic patch.
    struct link
    {
        int row;
        int slot;
        double k;
    };

    struct level
    {
        //- Each row's couplings: to earlier rows up to `middle`, and then to later ones.
        std::vector<int> start;
        std::vector<int> middle;
        std::vector<int> column;
        std::vector<double> k;
        std::vector<link> links;
        std::vector<double> anchor;
        std::vector<double> perDiagonal;

        //- The row that holds each cell of the rim, and each row's in the next level. Negative for
        //  one that is left to the smoother.
        std::vector<int> rimRow;
        std::vector<int> coarse;

        std::vector<double> source;
        std::vector<double> solution;
        std::vector<double> work;

        int size() const { return int(anchor.size()); }
        void splitRows();
        void complete();
        int findPairs(std::vector<int>& pairOf) const;
        void join(const std::vector<int>& into, int nJoined, level& joined) const;
    };

    const cellGrid& grid_;
    std::vector<int> rowOf_;

    //- The values of the rim's cells are in the first slots, and their ghosts' in the others.
    std::vector<int> rim_;
    std::vector<int> slotOf_;
    std::vector<double> slots_;
    halo exchange_;

    //- The face of each coupling of the finest level, and then of each of its links.
    std::vector<int> faceOf_;
    std::vector<level> levels_;
    level pairs_;
    int nLevels_ = 0;

    //- The last level of all ranks, as L D L^T, and where this rank's rows begin.
    std::vector<std::vector<double>> factors_;
    int firstRow_ = 0;

    void layOutFinest();
    void setFinest(const std::vector<double>& anchor, const std::vector<double>& coupling);
    void factorLast();
    void solveLast(level& last);
    void addLinks(const level& at, const std::vector<double>& x, std::vector<double>& sums);
    void cycle(int depth);

public:
    //- Collective, as all that follows is.
    explicit aggregateMultigrid(const cellGrid& grid);

    //- Per owned cell and per face. Neither may be negative.
    void setMatrix(const std::vector<double>& anchor, const std::vector<double>& coupling);

    //- From the source in the owned cells to an estimate of x, which may take its place. This is
    //  symmetric. Returns this rank's part of their product.
    double apply(const std::vector<double>& source, std::vector<double>& estimate);
};

} // namespace twoVelocity
