// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Finds how much of each phase a region holds, without finding each donor's part.
//
// The upwind cell's plane is continued through the whole region. That is right in another donor c,
// except in their dispute: the part of the region to which c's own plane gives the other phase.
//
//              upwind cell |    c  . '
//                          |   . ' xxxx   <- the dispute
//          ________________|.'_________
//                    . 'xxx|
//
// With chi_c = 1 below c's plane, and chi_0 for the upwind cell,
//
//     F = M0(chi_0 in the region) + sum over c of M0(chi_c - chi_0 in the region and in c).
//
// A dispute is thin, or empty. So most donors miss theirs, and so do most shadows of the rest. Only
// the other shadows are clipped.
#pragma once

#include "grid/polyhedral/cellHull.H"
#include "regions/polyhedral/shadowDonors.H"

namespace twoVelocity
{

template<int D>
class disputeSearch
{
    using donor = typename shadowDonors<D>::donor;

    const upwindEye<D>& eye_;
    const polyGrid& grid_;
    const interfaceState& state_;
    shadowDonors<D>& donors_;
    lazyTable<cellHull<D>> hulls_;
    indexSet seen_;

    //- The present region, and its edges once they are needed.
    const donatingRegion<D>* region_ = nullptr;
    std::vector<std::array<int, 2>> edges_;
    std::vector<int> crossing_;

    //- Of the region's points, for the upwind cell and for the other.
    std::vector<double> heights_[2];

    //- The corners of the region's section by the upwind cell's plane, and of the dispute.
    std::vector<vec<D>> section_;
    pointSet<D> dispute_;

    const cellHull<D>& hullOf(int cell)
    {
        return hulls_.get(cell, [&](cellHull<D>& made) { made.set(grid_, cell); });
    }

    //- In 3D each edge is in two facets, once in each direction.
    void findEdges()
    {
        const auto& facets = region_->facets();
        edges_.resize(D * facets.size());
        int n = 0;
        for (const auto& facet : facets)
            for (int i = 0; i < (D == 2 ? 1 : 3); ++i)
            {
                edges_[n] = {facet[i], facet[(i + 1) % D]};
                n += D == 2 || edges_[n][0] < edges_[n][1];
            }
        edges_.resize(n);
        crossing_.resize(n + 1);
    }

    //- Negative in phase 0.
    void findHeights(const donor& d, std::vector<double>& heights) const
    {
        const std::vector<vec<D>>& points = region_->points();
        heights.resize(points.size());
        const halfSpace<D> plane =
            d.phases == bothPhases ? d.plane : halfSpace<D>{{}, d.phases == only(0) ? 1.0 : -1.0};
        for (std::size_t i = 0; i < points.size(); ++i)
            heights[i] = plane.height(points[i]);
    }

    //- Calls take(point) where the heights pass through zero along an edge.
    template<class Take>
    void forCrossings(const std::vector<double>& h, const Take& take)
    {
        int n = 0;
        for (std::size_t e = 0; e < edges_.size(); ++e)
        {
            crossing_[n] = int(e);
            n += (h[edges_[e][0]] < 0) != (h[edges_[e][1]] < 0);
        }
        const std::vector<vec<D>>& points = region_->points();
        for (int i = 0; i < n; ++i)
        {
            const auto [a, b] = edges_[crossing_[i]];
            take(points[a] + (h[a] / (h[a] - h[b])) * (points[b] - points[a]));
        }
    }

    void findDispute(const donor& other)
    {
        if (edges_.empty())
        {
            findEdges();
            findHeights(donors_[0], heights_[0]);
            section_.clear();
            if (donors_[0].phases == bothPhases)
                forCrossings(heights_[0], [&](const vec<D>& p) { section_.push_back(p); });
        }
        findHeights(other, heights_[1]);
        dispute_.clear();
        for (const vec<D>& p : section_)
            dispute_.add(p);
        if (other.phases == bothPhases)
            forCrossings(heights_[1], [&](const vec<D>& p) { dispute_.add(p); });
        for (std::size_t i = 0; i < heights_[0].size(); ++i)
            if ((heights_[0][i] < 0) != (heights_[1][i] < 0))
                dispute_.add(region_->points()[i]);
    }

    //- Whether the upwind cell's plane leaves all of a cell in this one phase.
    bool agreesOn(const cellHull<D>& hull, const vec<D>& corner, phaseSet phase) const
    {
        const halfSpace<D>& plane = donors_[0].plane;
        const double sign = phase == only(0) ? -1 : 1;
        return hull.vertices
                   .sidesOf({sign * plane.normal, -sign * plane.height(corner)},
                            donors_.shadows().kernels())
                   .below == 0;
    }

    //- A bit for each side of a cell that may cast a shadow on the points. None if they miss it.
    std::uint64_t sidesBefore(const pointSet<D>& points, int cell, const vec<D>& corner)
    {
        const regionShadows<D>& shadows = donors_.shadows();
        return shadows.kernels().facesBefore(points.blocks(), points.size(),
                                             hullOf(cell).slabs.data(), grid_.sides[cell].size(),
                                             resized<3>(corner).x, shadows.margin());
    }

    //- Adds the term of one cell. False if it has none. The cheapest tests come first.
    bool settle(int cell)
    {
        const phaseSet own = donors_[0].phases;
        const vec<D> corner = eye_.toCorner(cell);
        if (own == bothPhases && state_.phases[cell] != bothPhases &&
            agreesOn(hullOf(cell), corner, state_.phases[cell]))
            return false;
        const donor other = donors_.asDonor(cell, corner);
        if ((own != bothPhases && other.phases == own) ||
            sidesBefore(donors_.shadows().points(), cell, corner) == 0)
            return false;

        findDispute(other);
        const std::uint64_t chosen = sidesBefore(dispute_, cell, corner);
        if (chosen == 0)
            return false;
        const int place = donors_.add(other);
        bool met = false;
        donors_.forShadows(
            cell, [&](int side) { return (chosen >> (side % 64) & 1) != 0; }, dispute_,
            [&](int, bool enters)
            { met = (enters ? donors_.move(0, place) : donors_.move(place, 0)) || met; });
        return met;
    }

public:
    disputeSearch(const upwindEye<D>& eye, const interfaceState& state, shadowDonors<D>& donors)
        : eye_(eye), grid_(eye.grid()), state_(state), donors_(donors), hulls_(grid_.nCells()),
          seen_(grid_.nCells())
    {
    }

    void newStep() { hulls_.trim(grid_.shapeVersion); }

    //- Returns the phases that the region may meet. The donors' parts are right only in their sum.
    phaseSet share(int face, const donatingRegion<D>& region)
    {
        region_ = &region;
        edges_.clear();
        seen_.clear();
        seen_.insert(eye_.cell());
        const phaseSet own = donors_[0].phases;
        const phaseSet agreeing = own == bothPhases ? 0 : own;
        bool disputed = false;
        for (const int v : grid_.faceVertices[face])
            for (const int c : grid_.vertexCells[v])
                if (state_.phases[c] != agreeing && !seen_.has(c))
                {
                    seen_.insert(c);
                    disputed = settle(c) || disputed;
                }
        return disputed ? bothPhases : own;
    }
};

} // namespace twoVelocity
