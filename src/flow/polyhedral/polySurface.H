// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The fluids in the cells of a polyhedral grid, and the cells that the interface touches, each with
// its piece of it. Those are the mixed cells, and the full and empty cells that share a face.
#pragma once

#include "grid/polyhedral/cellMetrics.H"
#include "regions/interfaceBand.H"
#include "settings/transportSettings.H"

namespace twoVelocity
{

//- Positions are from the cell's centre.
struct polyPiece
{
    //- Of unit length, and out of the liquid.
    vec3 normal;
    vec3 centroid;
    double area;

    //- The mean of d d^T over the piece, with d from its centroid.
    vec3 spread[3];

    //- The centroid of the cell's liquid.
    vec3 ofLiquid;

    //- alpha (1 - alpha). It is never quite zero.
    double weight;

    //- From 0 to 1: how far it is part of a surface that the mesh resolves.
    double resolved;

    //- At most that: how far arm() and inertia() follow its plane.
    double followed;

    //- How far apart the interface crosses the faces of cells like its own. `isWidened` says that
    //  this follows its neighbours, since its own cell is much narrower.
    double spacing;
    bool isWidened;
};

//- The part of a side that is under its own cell's plane.
struct wetPart
{
    double share;
    vec3 centre;

    //- The middle of where the plane crosses the side, if it does.
    vec3 rim;
};

class polySurface
{
    const interfaceState& state_;
    std::vector<int> place_;
    std::vector<std::uint8_t> touched_;

    //- By place, for each side of its cell. The arms are in the order of the wet parts.
    packedLists<wetPart> wet_;
    std::vector<vec3> arms_;
    std::vector<vec3> outline_;
    mutable lazyTable<std::vector<int>> neighbourhoods_;

    void listCells(const interfaceBand& band);
    polyPiece cutCell(int cell);
    polyPiece coverCell(int cell);
    template<class ValueOf>
    double agreed(int cell, int side, const ValueOf& valueOf) const;
    double findResolved(int place) const;
    double findFollowed(int cell) const;
    void findSpacings();
    double ownSpacing(int place) const;
    vec3 cutArm(int cell, int side, double share) const;
    double cutInertia(int cell, int side) const;

public:
    const cellMetrics& metrics;
    const polyGrid& grid;
    const int liquidPhase;
    const double& rhoLiquid;
    const double& rhoGas;

    //- Per cell.
    std::vector<double> liquid;
    std::vector<double> density;

    //- The owned cells come first.
    std::vector<int> cells;
    int nOwned = 0;
    std::vector<polyPiece> pieces;

    polySurface(const interfaceState& state, const transportSettings& settings,
                const cellMetrics& m);

    //- Collective. The planes must be current.
    void update(const interfaceBand& band);

    //- A cell's place in the lists, or -1.
    int place(int cell) const { return cell < 0 ? -1 : place_[cell]; }
    bool isMixed(int cell) const { return state_.phases[cell] == bothPhases; }

    wetPart wet(int cell, int side) const
    {
        if (place_[cell] < 0)
            return {liquid[cell], metrics.sides[side].toFace, {}};
        return wet_[place_[cell]][side - metrics.firstSide(cell)];
    }

    //- The wet share on which both cells of a face agree. It goes by the one that is nearer to
    //  having one phase, so no force acts on a cell that has.
    double aperture(int cell, int side) const;

    //- The same between their fractions of liquid.
    double fractionAt(int cell, int side) const;

    //- The r for which rho a . r is the fall of pressure to a side, if the cell's fluids accelerate
    //  by a. In a mixed cell it runs from the piece to the side's wet part, by mass, and those
    //  of its sides lie end to end.
    const vec3& arm(int cell, int side) const
    {
        return isMixed(cell) ? arms_[wet_.start[place_[cell]] + side - metrics.firstSide(cell)]
                             : metrics.sides[side].toFace;
    }

    //- The same, following the plane in full.
    vec3 exactArm(int cell, int side) const
    {
        return isMixed(cell) ? cutArm(cell, side, pieces[place_[cell]].resolved)
                             : metrics.sides[side].toFace;
    }

    //- The mass behind a side, over what it would be if the cell's were spread evenly.
    double inertia(int cell, int side) const { return isMixed(cell) ? cutInertia(cell, side) : 1; }

    double spacing(int place) const { return pieces[place].spacing; }

    //- As cellMetrics has it, for the cell of a piece that may be widened.
    double inWidths(int place, const vec3& d) const;

    //- That of polyGrid, kept while the cell is near the interface. It holds until the next call.
    const std::vector<int>& neighbourhood(int cell) const
    {
        return neighbourhoods_.get(cell, [&](auto& made) { grid.neighbourhood(cell, made); });
    }

    //- Calls visit(place) for the pieces in the neighbourhood of this one's cell.
    template<class Visit>
    void forNeighbours(int place, const Visit& visit) const
    {
        for (const int c : neighbourhood(cells[place]))
            if (place_[c] >= 0)
                visit(place_[c]);
    }

    //- Collective. Fills the ghosts' part of a list.
    template<class T>
    void sync(std::vector<T>& list) const
    {
        grid.cellHalo.syncListed(list, place_);
    }
};

} // namespace twoVelocity
