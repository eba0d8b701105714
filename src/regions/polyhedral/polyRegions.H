// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Partial volume fluxes on a polyhedral mesh.
//
// A face's whole region is first given to its upwind cell, which has the eye of regionShadows.H. A
// line from the eye changes cells where it crosses a face. So whatever is in a face's shadow is
// then taken from the cell before that face, and given to the cell behind it:
//
//     F = M0(region below the upwind cell's plane)
//       + sum over faces g of  M0(region in g's shadow, below the plane of the cell behind g)
//                            - M0(the same, below the plane of the cell before g).
//
// No cell need be convex, and a warped face is only a few tiles instead of one. Donors are the
// cells at the face's vertices. What pokes out past them, or through an outlet, stays the upwind
// cell's. The step is divided if that breaks a bound. Among boxes, boxDonors.H has a quicker way.
#pragma once

#include "regions/faceRegions.H"
#include "regions/polyhedral/apexLine.H"
#include "regions/polyhedral/boxDonors.H"
#include "regions/polyhedral/polyTracer.H"
#include "regions/polyhedral/regionShadows.H"

#include <utility>

namespace twoVelocity
{

template<int D>
class polyRegions final : public faceRegions
{
    friend class faceRegions;

    struct donor
    {
        int cell;

        //- Those that the region would meet in it, and its plane from the eye.
        phaseSet phases;
        halfSpace<D> plane;

        //- Whether the region may be in it at all, its volume there, and how much of it is phase 0.
        bool met;
        double whole;
        double below;
    };

    const polyGrid& grid_;
    polyTracer tracer_;
    lazyTable<vec3> eyes_;
    lazyTable<vec3> lines_;
    lazyTable<phaseSet> phasesAtVertex_;
    donatingRegion<D> region_;
    regionShadows<D> shadows_;

    //- The present face's upwind cell, and the eye from that cell's corner.
    int upwind_ = 0;
    vec3 eye_{};
    meshThickness thickness_ = unitThickness;
    std::vector<vec<D>> corners_;
    std::vector<vec<D>> traced_;

    //- The cells that the search has come to, and those whose faces it has been through.
    indexSet reached_;
    indexSet searched_;
    std::vector<donor> donors_;
    bool byDonor_ = false;
    donorCuts<D> cuts_;

    boxDonors<D> boxes_;
    bool amongBoxes_ = false;

    vec<D> fromEye(int vertex) const
    {
        return resized<D>(grid_.between(grid_.cornerVertex(upwind_), vertex) - eye_);
    }

    //- The same for the vertices of a face.
    void findOutline(int face)
    {
        const listView<int> loop = grid_.faceVertices[face];
        corners_.resize(loop.size());
        for (int i = 0; i < loop.size(); ++i)
            corners_[i] = fromEye(loop[i]);
    }

    bool buildRegion(int face, const stepFlux& flux, double& volume)
    {
        upwind_ = flux.volumeThrough(face) > 0 ? grid_.owner[face] : grid_.neighbour[face];
        upwind_ = upwind_ < 0 ? cellAt(face) : upwind_;
        eye_ = eyes_.get(upwind_, [&](vec3& made) { made = grid_.pointInside(upwind_); });
        thickness_ = grid_.thicknessAt(grid_.cornerVertex(upwind_)).from(eye_);

        const listView<int> loop = grid_.faceVertices[face];
        findOutline(face);
        traced_.resize(loop.size());
        for (int i = 0; i < loop.size(); ++i)
            traced_[i] = corners_[i] + resized<D>(tracer_.displacement(loop[i], flux));
        const vec<D> centre = corners_[0] + resized<D>(grid_.faces[face].centre);
        region_.build(loop.size(), corners_.data(), traced_.data(), loop.begin(),
                      grid_.faces[face].flat ? nullptr : &centre, thickness_);
        if (flux.motion)
            region_.moveApex(resized<D>(flux.motion->face(face).apexShift));

        const vec3 across = lines_.get(face, [&](vec3& made) { made = apexLine(grid_, face); });
        if (fitVolume(region_, face, resized<D>(across), flux, volume))
            return true;

        // A sliver's cap can tilt past that line with no fold. Its own normal always serves.
        const vec<D> normal = region_.capNormal();
        return dot(normal, normal) > 0 &&
               fitVolume(region_, face, length(across) * unit(normal), flux, volume);
    }

    bool sharesVertex(int cell, int face) const
    {
        for (const int v : grid_.faceVertices[face])
            for (const int w : grid_.cellVertices[cell])
                if (v == w)
                    return true;
        return false;
    }

    phaseSet phasesAt(int vertex)
    {
        return phasesAtVertex_.get(vertex,
                                   [&](phaseSet& made)
                                   {
                                       made = 0;
                                       for (const int c : grid_.vertexCells[vertex])
                                           made |= state_.phases[c];
                                   });
    }

    donor asDonor(int cell) const
    {
        donor d{cell, state_.phases[cell], {}, false, 0, 0};
        if (d.phases != bothPhases)
            return d;
        d.plane = resized<D>(state_.planes[cell]);
        d.plane.shift += dot(d.plane.normal, fromEye(grid_.cornerVertex(cell)));
        const planeSides sides = shadows_.sidesOf(d.plane);
        d.phases = sides.below == 0 ? only(1) : sides.above == 0 ? only(0) : bothPhases;
        return d;
    }

    int placeOf(int cell)
    {
        for (std::size_t i = 0; i < donors_.size(); ++i)
            if (donors_[i].cell == cell)
                return int(i);
        donors_.push_back(asDonor(cell));
        return int(donors_.size()) - 1;
    }

    //- Whether the region would meet this phase alone in every cell at the face's vertices. That
    //  holds for most faces of the band, and is quicker to see than to find the donors.
    bool meetsOnly(int face, phaseSet own)
    {
        searched_.clear();
        for (const int v : grid_.faceVertices[face])
        {
            if (phasesAt(v) == own)
                continue;
            for (const int c : grid_.vertexCells[v])
                if (state_.phases[c] != own && !searched_.has(c))
                {
                    if (asDonor(c).phases != own)
                        return false;
                    searched_.insert(c);
                }
        }
        return true;
    }

    //- Calls visit(vertices, their number, normal) for flat, convex pieces that make up a face. It
    //  may leave them out if the face as a whole casts no shadow on the region.
    template<class Visit>
    void forTiles(int face, const Visit& visit)
    {
        const polyGrid::faceGeometry& geometry = grid_.faces[face];
        findOutline(face);
        const int n = int(corners_.size());
        if constexpr (D == 2)
        {
            const vec<2> edge = corners_[1] - corners_[0];
            visit(corners_.data(), 2, vec<2>{{edge[1], -edge[0]}});
        }
        else if (geometry.flat && geometry.convex)
        {
            visit(corners_.data(), n, geometry.area);
        }
        else
        {
            const double sign = std::copysign(1.0, dot(geometry.area, corners_[0]));
            const vec3 away = sign * geometry.area;
            double nearest = dot(away, corners_[0]);
            for (const vec3& p : corners_)
                nearest = std::min(nearest, dot(away, p));
            if ((nearest > 0 && shadows_.sidesOf({away, nearest}).above == 0) ||
                shadows_.isBeside(corners_, sign))
                return;
            const vec3 hub = geometry.flat ? corners_[0] : corners_[0] + geometry.centre;
            for (int i = geometry.flat; i < n - geometry.flat; ++i)
            {
                const vec3 tile[3] = {corners_[i], corners_[i + 1 < n ? i + 1 : 0], hub};
                visit(tile, 3, cross(tile[0] - hub, tile[1] - hub));
            }
        }
    }

    void addBelow(int place, const simplex<D>& s, double sign)
    {
        if (donors_[place].phases == bothPhases)
            cuts_.add(donors_, place, s, sign, thickness_);
    }

    bool matters(int one, int other) const
    {
        return byDonor_ || (donors_[one].phases | donors_[other].phases) == bothPhases;
    }

    //- Moves what is in the shadow between two donors, if that matters. False if there is nothing.
    bool crossTile(int before, int behind)
    {
        if (!matters(before, behind))
            return shadows_.meetsRegion();
        bool met = false;
        double moved = 0;
        shadows_.forSimplices(
            [&](const simplex<D>& s)
            {
                met = true;
                moved += thickness_.measure(s);
                addBelow(before, s, -1);
                addBelow(behind, s, 1);
            });
        donors_[before].whole -= moved;
        donors_[behind].whole += moved;
        return met;
    }

    //- Goes through the shadows of a cell's faces. True if the region is behind one that leads to
    //  no donor.
    bool searchFrom(int cell, int face)
    {
        bool leaves = false;
        searched_.insert(cell);
        const listView<cellSide> sides = grid_.sides[cell];
        for (int i = 0; i < sides.size(); ++i)
        {
            const int other = grid_.beyond[grid_.sides.start[cell] + i];
            if (other >= 0 && searched_.has(other))
                continue;
            if (other >= 0 && reached_.has(other) && !matters(placeOf(cell), placeOf(other)))
                continue;
            int places[2] = {-1, -1};
            bool met = false;
            forTiles(
                sides[i].face(),
                [&](const vec<D>* tile, int n, const vec<D>& normal)
                {
                    if ((met && !matters(places[0], places[1])) || !shadows_.cast(tile, n, normal))
                        return;
                    if (places[0] < 0)
                    {
                        places[0] = placeOf(cell);
                        places[1] = other >= 0 && sharesVertex(other, face) ? placeOf(other) : 0;
                    }
                    const bool enters = shadows_.tileFacesAway() == sides[i].isNeighbour();
                    met = crossTile(places[enters], places[!enters]) || met;
                });
            if (!met)
                continue;
            donors_[places[0]].met = donors_[places[1]].met = true;
            leaves = leaves || donors_[places[1]].cell != other;
            reached_.insert(donors_[places[1]].cell);
        }
        return leaves;
    }

    //- Walks outwards from the upwind cell, and returns the phases that the region may meet.
    phaseSet findDonors(int face)
    {
        shadows_.setFacets();
        cuts_.clear();
        donors_.assign(1, asDonor(upwind_));
        donors_[0].met = true;
        searched_.clear();
        reached_.clear();
        reached_.insert(upwind_);
        bool hasAll = false;
        for (std::size_t next = 0; next < reached_.members().size(); ++next)
        {
            // A line that has left the donors may come back into any of them.
            if (!searchFrom(reached_.members()[next], face) || std::exchange(hasAll, true))
                continue;
            for (const int v : grid_.faceVertices[face])
                for (const int c : grid_.vertexCells[v])
                    reached_.insert(c);
        }
        phaseSet found = 0;
        for (const donor& d : donors_)
            found |= d.met ? d.phases : 0;
        return found;
    }

    template<class Donors>
    static void addDonors(const Donors& donors, bool byDonor, partialFluxes& out)
    {
        for (const auto& d : donors)
            addPartialFlux(d.cell, d.whole,
                           d.phases == bothPhases ? d.below : d.whole * (d.phases == only(0)),
                           byDonor, out);
    }

    void cutRegion(int, double volume, bool byDonor, partialFluxes& out)
    {
        if (amongBoxes_)
        {
            addDonors(boxes_.cut(region_, byDonor), byDonor, out);
            return;
        }
        donors_[0].whole += volume;
        if (donors_[0].phases == bothPhases)
            region_.forSimplices(0, [&](const simplex<D>& s, const auto&) { addBelow(0, s, 1); });
        cuts_.finish(donors_);
        addDonors(donors_, byDonor, out);
    }

    phaseSet phasesNear(int face, const stepFlux&, partialFluxes&)
    {
        phaseSet found = 0;
        for (const int v : grid_.faceVertices[face])
            found |= phasesAt(v);
        return found;
    }

    phaseSet phasesInRegion(int face, const stepFlux& flux)
    {
        amongBoxes_ = boxes_.suits(face, flux);
        if (amongBoxes_)
            return boxes_.find(face, upwind_, region_);
        shadows_.setPoints(region_);
        const phaseSet own = state_.phases[cellAt(face)];
        return own != bothPhases && !flux.allDonors && hasSamePhasesOnBothSides(face) &&
                       meetsOnly(face, own)
                   ? own
                   : findDonors(face);
    }

    void newStep()
    {
        tracer_.newStep();
        phasesAtVertex_.clear();
        boxes_.newStep();
        eyes_.trim(grid_.shapeVersion);
        lines_.trim(grid_.shapeVersion);
    }

public:
    polyRegions(const polyGrid& grid, const interfaceState& state)
        : faceRegions(state), grid_(grid), tracer_(grid, state), eyes_(grid.nCells()),
          lines_(grid.nFaces()), phasesAtVertex_(grid.nVertices()), reached_(grid.nCells()),
          searched_(grid.nCells()), boxes_(grid, state)
    {
    }

    bool findFluxes(const std::vector<int>& faces, const stepFlux& flux, phaseSet splitByDonor,
                    partialFluxes& out) override
    {
        newStep();
        byDonor_ = splitByDonor != 0;
        shadows_.useCurrentKernels();
        return findEachFlux(*this, faces, flux, splitByDonor, out);
    }

    fluxingErrors audit(const stepFlux& flux) override
    {
        newStep();
        return auditCells<D>(flux,
                             [&](int cell, cellSide side)
                             {
                                 double volume = 0;
                                 buildRegion(side.face(), flux, volume);
                                 return auditedRegion<D>(
                                     region_, [&](const vec<D>& p)
                                     { return p - fromEye(grid_.cornerVertex(cell)); });
                             });
    }
};

} // namespace twoVelocity
