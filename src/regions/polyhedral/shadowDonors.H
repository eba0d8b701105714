// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Shares a region among its donors by the shadows of their faces.
//
// The whole region is first given to its upwind cell, which has the eye. A line from the eye
// changes cells where it crosses a face. So whatever is in a face's shadow is then taken from the
// cell before that face, and given to the cell behind it:
//
//     F = M0(region below the upwind cell's plane)
//       + sum over faces g of  M0(region in g's shadow, below the plane of the cell behind g)
//                            - M0(the same, below the plane of the cell before g).
//
// No cell need be convex, and a warped face is only a few tiles instead of one. donorWalk.H and
// disputeSearch.H each choose the faces.
#pragma once

#include "grid/polyhedral/cellTiles.H"
#include "reconstruction/interfaceState.H"
#include "regions/beyondPatches.H"
#include "regions/donorCuts.H"
#include "regions/polyhedral/regionShadows.H"
#include "regions/polyhedral/upwindEye.H"

namespace twoVelocity
{

template<int D>
class shadowDonors
{
public:
    using donor = regionDonor<D>;

private:
    const upwindEye<D>& eye_;
    const interfaceState& state_;
    lazyTable<cellTiles> tiles_;
    regionShadows<D> shadows_;
    std::vector<donor> donors_;
    donorCuts<D> cuts_;
    std::vector<vec<D>> outline_;

    void addBelow(int place, const simplex<D>& s, double sign)
    {
        if (donors_[place].phases == bothPhases)
            cuts_.add(donors_, place, s, sign, eye_.thickness());
    }

    //- The shadow of a whole face if it is flat and convex, or else of its triangle at a vertex.
    bool cast(int face, int vertex)
    {
        const polyGrid::faceGeometry& geometry = eye_.grid().faces[face];
        if constexpr (D == 3)
            if (!geometry.flat || !geometry.convex)
            {
                const listView<int> loop = eye_.grid().faceVertices[face];
                const vec3 first = eye_.toVertex(loop[0]);
                outline_.resize(3);
                outline_[0] = eye_.toVertex(loop[vertex]);
                outline_[1] = eye_.toVertex(loop[vertex + 1 < loop.size() ? vertex + 1 : 0]);
                outline_[2] = geometry.flat ? first : first + geometry.centre;
                return shadows_.cast(outline_.data(), 3,
                                     cross(outline_[0] - outline_[2], outline_[1] - outline_[2]));
            }
        eye_.toOutline(face, outline_);
        if constexpr (D == 2)
            return shadows_.cast(
                outline_.data(), 2,
                {{outline_[1][1] - outline_[0][1], outline_[0][0] - outline_[1][0]}});
        else
            return shadows_.cast(outline_.data(), int(outline_.size()), geometry.area);
    }

    //- Calls take(side, vertex) for the triangles whose shadows may meet `part`, but only once for
    //  a face that is cast whole.
    template<class Wanted, class Take>
    void forTiles(int cell, const Wanted& wanted, const pointSet<D>& part, const Take& take)
    {
        const polyGrid& grid = eye_.grid();
        const cellTiles& tiles = tiles_.get(cell, [&](cellTiles& made) { made.set(grid, cell); });
        const vec3 corner = eye_.toCorner(cell);
        const int count = int(tiles.places.size());
        int castWhole = -1;
        for (int first = 0; first < count; first += cellTiles::perBlock)
        {
            unsigned chosen = 0;
            for (int i = first; i < std::min(first + cellTiles::perBlock, count); ++i)
                chosen |= unsigned(wanted(tiles.places[i].side)) << (i - first);
            for (chosen = shadows_.kernels().keepShadows(part.blocks(), part.size(),
                                                         tiles.blocks[first / cellTiles::perBlock],
                                                         chosen, corner.x, shadows_.margin());
                 chosen != 0; chosen &= chosen - 1)
            {
                const auto [side, vertex] = tiles.places[first + __builtin_ctz(chosen)];
                if (side == castWhole)
                    continue;
                const polyGrid::faceGeometry& face = grid.faces[grid.sides[cell][side].face()];
                castWhole = face.flat && face.convex ? side : -1;
                take(side, vertex);
            }
        }
    }

public:
    shadowDonors(const upwindEye<D>& eye, const interfaceState& state)
        : eye_(eye), state_(state), tiles_(eye.grid().nCells())
    {
    }

    void newStep()
    {
        shadows_.useCurrentKernels();
        tiles_.trim(eye_.grid().shapeVersion);
    }

    //- The upwind cell is then the only donor, and has place 0.
    void begin(const donatingRegion<D>& region)
    {
        shadows_.setPoints(region);
        cuts_.clear();
        donors_.assign(1, asDonor(eye_.cell()));
    }

    const regionShadows<D>& shadows() const { return shadows_; }
    const donor& operator[](int place) const { return donors_[place]; }

    donor asDonor(int cell) const { return asDonor(cell, eye_.toCorner(cell)); }

    donor asDonor(int cell, const vec<D>& corner) const
    {
        donor d{cell, state_.phases[cell], {}, 0, 0};
        if (d.phases != bothPhases)
            return d;
        d.plane = resized<D>(state_.planes[cell]);
        d.plane.shift += dot(d.plane.normal, corner);
        const planeSides sides = shadows_.points().sidesOf(d.plane, shadows_.kernels());
        d.phases = sides.below == 0 ? only(1) : sides.above == 0 ? only(0) : bothPhases;
        return d;
    }

    int add(const donor& d)
    {
        donors_.push_back(d);
        return int(donors_.size()) - 1;
    }

    int placeOf(int cell)
    {
        for (std::size_t i = 0; i < donors_.size(); ++i)
            if (donors_[i].cell == cell)
                return int(i);
        return add(asDonor(cell));
    }

    //- Calls visit(side, whether a line from the eye enters the cell there) for each shadow that
    //  the wanted sides of a cell may cast on `part`. That is the region's points, or a part's.
    template<class Wanted, class Visit>
    void forShadows(int cell, const Wanted& wanted, const pointSet<D>& part, const Visit& visit)
    {
        const listView<cellSide> sides = eye_.grid().sides[cell];
        const auto take = [&](int side, int vertex)
        {
            if (cast(sides[side].face(), vertex))
                visit(side, shadows_.tileFacesAway() == sides[side].isNeighbour());
        };
        if constexpr (D == 2)
        {
            for (int side = 0; side < sides.size(); ++side)
                if (wanted(side))
                    take(side, 0);
        }
        else
        {
            forTiles(cell, wanted, part, take);
        }
    }

    //- Moves what is in the present shadow from one place to another. False if there is nothing.
    bool move(int from, int to)
    {
        bool met = false;
        double moved = 0;
        shadows_.forSimplices(
            [&](const simplex<D>& s)
            {
                met = true;
                moved += eye_.thickness().measure(s);
                addBelow(from, s, -1);
                addBelow(to, s, 1);
            });
        donors_[from].whole -= moved;
        donors_[to].whole += moved;
        return met;
    }

    //- The same between a donor and what is beyond the patches. `sign` is 1 for out of the donor.
    void moveOut(int place, double sign, beyondPatches<D>& beyond)
    {
        shadows_.forSimplices(
            [&](simplex<D> s)
            {
                s.volume *= sign;
                donors_[place].whole -= eye_.thickness().measure(s);
                addBelow(place, s, -1);
                beyond.add(s, eye_.thickness());
            });
    }

    //- Gives the upwind cell the region itself, which has this volume.
    const std::vector<donor>& finish(const donatingRegion<D>& region, double volume)
    {
        donors_[0].whole += volume;
        if (donors_[0].phases == bothPhases)
            region.forSimplices(0, [&](const simplex<D>& s, const auto&) { addBelow(0, s, 1); });
        cuts_.finish(donors_);
        return donors_;
    }
};

} // namespace twoVelocity
