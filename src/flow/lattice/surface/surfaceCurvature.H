// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The curvature of the interface, from the first of these that a cell has (Popinet 2009):
//
//  1. the heights of the columns about it, along the axis nearest to its normal that has them;
//  2. in 2D, a parabola through the heights about it, along both axes;
//  3. in 2D, the mean of its neighbours' curvatures of those two kinds;
//  4. a quadric through the pieces about it, which meets a wall at the contact angle.
//
// The first is second order. The others serve where the radius is a few cells. In 3D a drop that
// has heights in some cells and a fit in the others is unstable. So there the last takes over
// wherever the radius is small.
#pragma once

#include "flow/curvature/quadricFit.H"
#include "flow/lattice/surface/columnHeights.H"

namespace twoVelocity
{

class surfaceCurvature
{
public:
    enum class source
    {
        heights,
        contact,
        fittedHeights,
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

    double sizeOf(int cell) const;
    vec3 offsetOf(int cell, const latticeIndex& moves) const;
    estimate fromHeights(int place) const;
    estimate fromFittedHeights(int place) const;
    estimate fromNeighbours(int place) const;
    estimate fromPieces(int place) const;
    bool hasContactLine(int cell, int side) const;
    bool addContacts(int place, quadricFit& fit) const;
    void findOnCurves();
    void findOnSurfaces();
    void calmSlivers();

public:
    explicit surfaceCurvature(const liquidSurface& surface)
        : surface_(surface), grid_(surface.grid), heights_(surface)
    {
    }

    //- Collective.
    void update();

    const estimate& inCell(int place) const { return found_[place]; }

    //- The weighted mean of a face's two cells, or in 2D the one that has the better source.
    double at(const cutFace& f) const;
};

} // namespace twoVelocity
