// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The cells that the interface touches, each with its piece of it, and their faces.
//
// These are the mixed cells, and the full and empty cells that share a face. Whatever the flow
// solver knows of the interface is kept in lists that run over them, ghosts included.
#pragma once

#include "flow/lattice/faceMixture.H"
#include "regions/interfaceBand.H"

namespace twoVelocity
{

//- A fraction this near to 0 or 1 says nothing of the interface's shape.
constexpr double traceOfPhase = 1e-6;

struct surfacePiece
{
    //- Of unit length, and out of the liquid.
    vec3 normal;

    //- From the cell's centre.
    vec3 centroid;
    double area;

    //- The mean of d d^T over the piece, with d from its centroid.
    vec3 spread[3];

    //- alpha (1 - alpha), by which a face weighs its two cells. It is never quite zero.
    double weight;

    surfacePiece as(const cellImage& image) const
    {
        if (image.flips == 0)
            return *this;
        surfacePiece seen{image.of(normal), image.of(centroid), area, {}, weight};
        for (int k = 0; k < 3; ++k)
            seen.spread[k] = image.sign(k) * image.of(spread[k]);
        return seen;
    }
};

//- A face of an owned cell that has the interface in one of its cells, and whose velocity is free.
struct cutFace
{
    int face;
    int axis;

    //- The cells below and above, negative beyond an open face, and their places in the lists.
    int cell[2];
    int place[2];

    //- The fraction that the liquid wets.
    double aperture;

    //- At an open face, its one cell is both.
    int cellBelow() const { return cell[0] < 0 ? cell[1] : cell[0]; }
    int cellAbove() const { return cell[1] < 0 ? cell[0] : cell[1]; }
};

class liquidSurface
{
    const interfaceState& state_;
    std::vector<int> place_;
    std::vector<std::uint8_t> touched_;

    void listCells(const interfaceBand& band);
    surfacePiece pieceOf(int cell) const;
    double apertureOf(const cutFace& f) const;
    void listFaces();

public:
    const faceMixture& mixture;
    const latticeGrid& grid;

    //- The owned cells come first.
    std::vector<int> cells;
    int nOwned = 0;
    std::vector<surfacePiece> pieces;
    std::vector<cutFace> faces;

    liquidSurface(const interfaceState& state, const faceMixture& m);

    //- Collective. The planes must be current.
    void update(const interfaceBand& band);

    //- A cell's place in the lists, or -1.
    int place(int cell) const { return cell < 0 ? -1 : place_[cell]; }
    bool isMixed(int cell) const { return state_.phases[cell] == bothPhases; }

    //- How far apart the interface crosses the cells' faces at a piece, but at most the cell's
    //  length.
    double spacing(int place) const;

    //- The share of a boundary face that the liquid wets. A trace in the cell or on the face does
    //  not count, since round-off decides whether there is one.
    double wetted(int face) const;

    //- Any face of an owned cell, whether or not the interface is there.
    cutFace describe(int face, int axis) const;

    //- The weighted mean of valueOf(place) over a face's cells.
    template<class ValueOf>
    double meanAt(const cutFace& f, const ValueOf& valueOf) const
    {
        double sum = 0;
        double weights = 0;
        for (const int p : f.place)
            if (p >= 0)
            {
                sum += pieces[p].weight * valueOf(p);
                weights += pieces[p].weight;
            }
        return sum / weights;
    }

    //- Collective. Fills the ghosts' part of a list.
    template<class T>
    void sync(std::vector<T>& list) const
    {
        grid.cellHalo.syncListed(list, place_);
    }
};

} // namespace twoVelocity
