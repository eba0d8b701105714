// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The paper's four fluxing errors of one cell, as volumes:
//
//     overlap   two regions take the same fluid out of the cell;
//     gap       fluid between two neighbouring regions is in neither;
//     transit   a region takes out fluid that was not in the cell, and that no region brought in;
//     volume    a region's volume differs from the flux of its face.
//
// The first three are integrated exactly along rays, and sampled across them. An error that is
// absent therefore measures as round-off.
#pragma once

#include "donatingRegion.H"

#include <algorithm>

namespace twoVelocity
{

struct fluxingErrors
{
    double overlap = 0;
    double gap = 0;
    double transit = 0;
    double volume = 0;

    void operator+=(const fluxingErrors& e)
    {
        overlap += e.overlap;
        gap += e.gap;
        transit += e.transit;
        volume += e.volume;
    }
};

template<int D>
struct auditedRegion
{
    body<D> parts;
    std::vector<vec<D>> vertices;
    std::vector<vec<D>> traced;
    double outward = 1;

    //- The volume that the region should have.
    double flux = 0;

    //- place(point) moves the region's points into the frame of the cell.
    template<class Place>
    auditedRegion(const donatingRegion<D>& region, const Place& place) : parts(region.simplices())
    {
        for (simplex<D>& s : parts)
            for (vec<D>& p : s.v)
                p = place(p);
        for (int i = 0; i < region.nVertices(); ++i)
        {
            vertices.push_back(place(region.points()[i]));
            traced.push_back(place(region.points()[region.nVertices() + i]));
        }
    }
};

namespace audit
{

//- A simplex as rays meet it, and what it adds to which winding number.
template<int D>
struct obstacle
{
    halfSpace<D> sides[D + 1];
    int winding;
    int sign;
};

template<int D>
void addObstacle(const simplex<D>& s, int winding, double sign, double least,
                 std::vector<obstacle<D>>& list)
{
    simplex<D> shape = s;
    if constexpr (D == 2)
        shape = makeSimplex(s.v[0], s.v[1], s.v[2]);
    else
        shape = makeSimplex(s.v[0], s.v[1], s.v[2], s.v[3]);
    if (std::abs(shape.volume) <= least)
        return;
    list.push_back({{}, winding, sign * s.volume > 0 ? 1 : -1});
    for (int i = 0; i <= D; ++i)
        list.back().sides[i] = sideOf(shape, i);
}

//- The wedges between the two paths that neighbouring regions give to one vertex.
template<int D>
body<D> wedgesBetween(const auditedRegion<D>& f, const auditedRegion<D>& g, double near)
{
    std::vector<std::pair<std::size_t, std::size_t>> shared;
    for (std::size_t i = 0; i < f.vertices.size(); ++i)
        for (std::size_t j = 0; j < g.vertices.size(); ++j)
            if (length(f.vertices[i] - g.vertices[j]) <= near)
                shared.emplace_back(i, j);
    body<D> wedges;
    for (std::size_t k = 0; k < shared.size() && int(shared.size()) >= D - 1; ++k)
    {
        const auto [i, j] = shared[k];
        if constexpr (D == 2)
            wedges.push_back(makeSimplex(f.vertices[i], f.traced[i], g.traced[j]));
        else
            wedges.push_back(makeSimplex(f.vertices[i],
                                         f.vertices[shared[(k + 1) % shared.size()].first],
                                         f.traced[i], g.traced[j]));
    }
    return wedges;
}

struct crossing
{
    double x;
    int winding;
    int change;
};

template<int D>
void castRay(const vec<D>& from, double reach, const std::vector<obstacle<D>>& obstacles,
             std::vector<crossing>& crossings)
{
    crossings.clear();
    for (const obstacle<D>& o : obstacles)
    {
        double enter = 0;
        double leave = reach;
        for (const halfSpace<D>& side : o.sides)
        {
            const double start = side.height(from);
            const double end = start + reach * side.normal[0];
            if (start > 0 && end > 0)
                leave = 0;
            else if (start > 0)
                enter = std::max(enter, reach * start / (start - end));
            else if (end > 0)
                leave = std::min(leave, reach * start / (start - end));
        }
        if (enter < leave)
        {
            crossings.push_back({enter, o.winding, o.sign});
            crossings.push_back({leave, o.winding, -o.sign});
        }
    }
    std::sort(crossings.begin(), crossings.end(),
              [](const crossing& a, const crossing& b) { return a.x < b.x; });
}

//- The winding numbers that a ray keeps: how many times a point on it is covered by each of these.
enum
{
    inCell,
    inWedge,
    inFirstRegion
};

//- `area` is the cross-section that the ray stands for.
inline void addErrorsAlongRay(const std::vector<crossing>& crossings, double area,
                              std::vector<int>& winding, fluxingErrors& errors)
{
    for (std::size_t k = 0; k < crossings.size(); ++k)
    {
        winding[crossings[k].winding] += crossings[k].change;
        const double piece =
            k + 1 < crossings.size() ? area * (crossings[k + 1].x - crossings[k].x) : 0;
        int image = winding[inCell];
        bool covered = false;
        for (std::size_t f = inFirstRegion; f < winding.size(); ++f)
        {
            image -= winding[f];
            covered = covered || winding[f] != 0;
        }
        if (image < 0 || image > 1)
            (std::abs(image - winding[inCell]) > 1 ? errors.overlap : errors.transit) += piece;
        errors.gap += winding[inWedge] > 0 && !covered ? piece : 0;
    }
}

} // namespace audit

//- The cell's traced-back image is the cell, less the regions that leave it, plus those that enter.
//  There is no error where it covers a point once or not at all.
template<int D>
fluxingErrors findFluxingErrors(const body<D>& cell, const std::vector<auditedRegion<D>>& regions,
                                const meshThickness& thickness = unitThickness)
{
    using namespace audit;
    const double least = 1e-15 * volumeOf(cell);
    fluxingErrors errors;
    std::vector<obstacle<D>> obstacles;
    vec<D> low = cell[0].v[0];
    vec<D> high = low;
    const auto add = [&](const simplex<D>& s, int winding, double sign)
    {
        addObstacle(s, winding, sign, least, obstacles);
        for (const vec<D>& p : s.v)
            for (int i = 0; i < D; ++i)
            {
                low[i] = std::min(low[i], p[i]);
                high[i] = std::max(high[i], p[i]);
            }
    };
    for (const simplex<D>& s : cell)
        add(s, inCell, 1);
    for (std::size_t f = 0; f < regions.size(); ++f)
    {
        errors.volume += std::abs(volumeOf(regions[f].parts, thickness) - regions[f].flux);
        for (const simplex<D>& s : regions[f].parts)
            add(s, inFirstRegion + int(f), regions[f].outward);
        for (std::size_t g = 0; g < f; ++g)
            for (const simplex<D>& s :
                 wedgesBetween(regions[f], regions[g], 1e-9 * length(high - low)))
                add(s, inWedge, s.volume < 0 ? -1 : 1);
    }

    constexpr int nRays = 128;
    std::vector<crossing> crossings;
    std::vector<int> winding(inFirstRegion + regions.size());
    for (int ray = 0; ray < nRays; ++ray)
    {
        // Irrational offsets keep the rays out of the planes of the mesh.
        vec<D> from = low;
        double weight = 1.0 / nRays;
        for (int i = 1; i < D; ++i)
        {
            from[i] +=
                (high[i] - low[i]) * (i == 1 ? (ray + std::sqrt(0.2)) / nRays
                                             : std::fmod((ray + 0.5) * 0.6180339887498949, 1.0));
            weight *= high[i] - low[i];
        }
        castRay(from, high[0] - low[0], obstacles, crossings);
        addErrorsAlongRay(crossings, weight * thickness.at(from), winding, errors);
    }
    return errors;
}

} // namespace twoVelocity
