// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The curvature of the interface, from the first of these that a cell has (Popinet 2009):
//
//  1. the heights of the columns about it, along the axis nearest to its normal that has them;
//  2. in 2D, the circle that fits the volume fractions about it;
//  3. in 2D, the mean of its neighbours' curvatures of those two kinds;
//  4. a quadric through the pieces about it, which meets a wall at the contact angle.
//
// The first is second order. The others serve where the radius is a few cells. In 3D a drop that
// has heights in some cells and a fit in the others is unstable. So there the last takes over
// wherever the radius is small.
#pragma once

#include "flow/lattice/surface/columnHeights.H"
#include "flow/lattice/surface/fitPieces.H"

namespace twoVelocity
{

class surfaceCurvature
{
public:
    enum class source
    {
        heights,
        contact,
        circle,
        neighbours,
        pieces,
        none
    };

    struct estimate
    {
        double value;
        source from;
    };

private:
    const liquidSurface& surface_;
    const latticeGrid& grid_;
    columnHeights heights_;
    std::vector<estimate> found_;

    //- In 3D: the cells that had heights in the last step, and their curvatures.
    std::vector<std::pair<int, double>> last_;

    double sizeOf(int cell) const { return longestSide(grid_, cell); }
    estimate fromHeights(int place) const;
    estimate fromCircle(int place) const;
    estimate fromNeighbours(int place) const;
    estimate fromPieces(int place) const;

    bool addContacts(int place, quadricFit& fit) const;
    void findOnCurves();
    void findOnSurfaces();
    void calmSlivers();
    void dampFlutter();

public:
    explicit surfaceCurvature(const liquidSurface& surface)
        : surface_(surface), grid_(surface.grid), heights_(surface)
    {
    }

    //- Collective.
    void update();

    const liquidSurface& surface() const { return surface_; }
    const estimate& inCell(int place) const { return found_[place]; }

    bool hasContactLine(int cell, int side) const;

    //- No mesh resolves more than the curvature of a drop that fits in one cell.
    double largestAt(int place) const
    {
        return 2 * (grid_.dims - 1) / sizeOf(surface_.cells[place]);
    }

    //- The weighted mean over a face's two cells, or in 2D the one that has the better source.
    template<class ValueOf>
    double atFace(const cutFace& f, const ValueOf& valueOf) const
    {
        if (grid_.dims == 2 && f.place[0] >= 0 && f.place[1] >= 0)
        {
            const source below = found_[f.place[0]].from;
            const source above = found_[f.place[1]].from;
            if (below != above && std::max(below, above) > source::contact)
                return valueOf(below < above ? f.place[0] : f.place[1]);
        }
        return surface_.meanAt(f, valueOf);
    }

    double at(const cutFace& f) const
    {
        return atFace(f, [&](int p) { return found_[p].value; });
    }
};

} // namespace twoVelocity
