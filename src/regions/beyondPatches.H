// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What lies beyond an open patch that moves over the fluid.
//
// Each vertex of the patch owns the space outside that is nearer to it than to any other. That
// space holds the phase of the cells at the vertex, or the plane of one of them, continued:
//
//          outside    |   inside
//         ____________v_______________          v   a vertex of the patch
//         ' . _       |
//         - - - ' - . | _                       The dashes part the vertices' spaces.
//         ____________v___'_._________
//
// All regions see the same phase at a point, so alpha is bounded as it is inside.
#pragma once

#include "reconstruction/interfaceState.H"
#include "settings/tolerances.H"

#include <array>
#include <numeric>

namespace twoVelocity
{

template<int D>
class beyondPatches
{
    struct patchVertex
    {
        vec<D> point;
        phaseSet phases;
        halfSpace<D> plane;

        //- For each phase: the boundary face by which it enters, and its volume in the region.
        std::array<int, 2> entry;
        std::array<double, 2> volume;
    };

    const interfaceState& state_;
    std::vector<patchVertex> vertices_;

    //- The faces of the next vertex, and their cells' corners as seen from it.
    std::vector<std::pair<int, vec<D>>> faces_;

    //- A stack of lists: the vertices that may own some of a simplex, and then of its parts.
    std::vector<int> rivals_;

    int cellOf(int index) const { return state_.grid.boundary[index].cell; }

    //- Of an interface that lies along faces, and so has no plane in any cell.
    vec<D> normalOfFaces() const
    {
        const cellGrid& grid = state_.grid;
        vec3 sum{};
        for (const auto& [index, corner] : faces_)
            for (const cellSide side : grid.sides[cellOf(index)])
                if (const int other = grid.across(side);
                    other >= 0 && state_.phases[other] != state_.phases[cellOf(index)])
                    sum += (state_.holds(cellOf(index), 0) ? 1 : -1) * side.outward() *
                           grid.shape(side.face()).area;
        return resized<D>(sum);
    }

    //- That of the most evenly cut cell, from the vertex.
    halfSpace<D> planeOfFaces() const
    {
        const auto unevenness = [&](const auto& face)
        {
            const int cell = cellOf(face.first);
            return state_.phases[cell] == bothPhases ? std::abs(state_.alpha[cell] - 0.5) : 1;
        };
        const auto& [index, corner] =
            *std::min_element(faces_.begin(), faces_.end(),
                              [&](const auto& a, const auto& b)
                              { return unevenness(a) < unevenness(b) - tolerance::tie; });
        if (state_.phases[cellOf(index)] != bothPhases)
            return {normalOfFaces(), 0};
        const halfSpace<D> plane = resized<D>(state_.planes[cellOf(index)]);
        return {plane.normal, plane.shift + dot(plane.normal, corner)};
    }

    //- Below it, a is the nearer.
    halfSpace<D> bisector(int a, int b) const
    {
        const vec<D> line = vertices_[b].point - vertices_[a].point;
        return {line, 0.5 * dot(line, vertices_[a].point + vertices_[b].point)};
    }

    //- Shares s among the rivals from place `first` on, but for the one that has `lost`.
    void share(const simplex<D>& s, std::size_t first, int lost, const meshThickness& thickness)
    {
        const std::size_t end = rivals_.size();
        const vec<D> centroid = s.centroid();
        int nearest = -1;
        for (std::size_t i = first; i < end; ++i)
            if (const int v = rivals_[i];
                v != lost && (nearest < 0 || bisector(v, nearest).height(centroid) < 0))
                nearest = v;

        // The rival that reaches furthest into s splits it.
        int strongest = -1;
        double furthest = 0;
        for (std::size_t i = first; i < end; ++i)
        {
            const int v = rivals_[i];
            const heights<D> h = heightsAbove(bisector(nearest, v), s);
            const double reach = v == lost ? 0 : *std::max_element(h.x, h.x + D + 1);
            if (reach > 0 || v == nearest)
                rivals_.push_back(v);
            strongest = reach > furthest ? v : strongest;
            furthest = std::max(furthest, reach);
        }
        if (strongest < 0)
            give(s, vertices_[nearest], thickness);
        else
            split(s, heightsAbove(bisector(nearest, strongest), s),
                  [&](const simplex<D>& part, bool above)
                  { share(part, end, above ? nearest : strongest, thickness); });
        rivals_.resize(end);
    }

    static void give(const simplex<D>& s, patchVertex& v, const meshThickness& thickness)
    {
        const double whole = thickness.measure(s);
        const double below = v.phases == bothPhases ? volumeBelow(s, v.plane, thickness)
                                                    : whole * (v.phases == only(0));
        v.volume[0] += below;
        v.volume[1] += whole - below;
    }

protected:
    explicit beyondPatches(const interfaceState& state) : state_(state) {}

    //- Give each boundary face of a vertex, with the way from the vertex to its cell's corner.
    //  Then give the vertex, in the frame of the simplices.
    void addFace(int index, const vec<D>& corner)
    {
        if (state_.continuesAt(index))
            faces_.emplace_back(index, corner);
    }

    void addVertex(const vec<D>& point)
    {
        if (faces_.empty())
            return;
        patchVertex v{point, 0, {}, {}, {}};
        for (const int phase : {0, 1})
        {
            const auto part = [&](int index) { return state_.fraction(cellOf(index), phase); };
            v.entry[phase] = faces_[0].first;
            for (const auto& [index, corner] : faces_)
                if (part(index) > part(v.entry[phase]) + tolerance::tie)
                    v.entry[phase] = index;
            if (part(v.entry[phase]) > tolerance::trace)
                v.phases |= only(phase);
        }
        if (v.phases == bothPhases)
        {
            v.plane = planeOfFaces();
            v.plane.shift += dot(v.plane.normal, point);
        }
        vertices_.push_back(v);
        faces_.clear();
    }

public:
    void clear() { vertices_.clear(); }
    bool empty() const { return vertices_.empty(); }

    phaseSet phases() const
    {
        phaseSet found = 0;
        for (const patchVertex& v : vertices_)
            found |= v.phases;
        return found;
    }

    //- Shares a part of the region among the vertices.
    void add(const simplex<D>& s, const meshThickness& thickness)
    {
        rivals_.resize(vertices_.size());
        std::iota(rivals_.begin(), rivals_.end(), 0);
        share(s, 0, -1, thickness);
    }

    //- Calls take(donor, whole, below), as addPartialFlux wants them.
    template<class Take>
    void forDonors(const Take& take) const
    {
        for (const patchVertex& v : vertices_)
            for (const int phase : {0, 1})
                take(cellGrid::boundaryCode(v.entry[phase]), v.volume[phase],
                     phase == 0 ? v.volume[0] : 0);
    }
};

} // namespace twoVelocity
