// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Traces the vertices of a polyhedral mesh back over one step.
#pragma once

#include "geometry/leastSquares.H"
#include "settings/tolerances.H"
#include "grid/polyhedral/polyGrid.H"
#include "regions/faceRegions.H"

namespace twoVelocity
{

class polyTracer
{
    const polyGrid& grid_;
    const boundaryRule& rule_;
    lazyTable<leastSquares<3>> cellFits_;
    lazyTable<vec3> shifts_;

    //- The velocity that best fits the fluxes of the known cells at a vertex. False if none is.
    bool velocity(int vertex, const stepFlux& flux, vec3& u)
    {
        leastSquares<3> fit;
        bool known = false;
        for (const int c : grid_.vertexCells[vertex])
        {
            if (!rule_.isKnown(c, flux))
                continue;
            known = true;
            const leastSquares<3>& own = cellFits_.get(
                c,
                [&](leastSquares<3>& made)
                {
                    made = {};
                    for (const cellSide side : grid_.sides[c])
                    {
                        const vec3& area = grid_.faces[side.face()].area;
                        if (dot(area, area) > 0)
                            made.add(area, flux.flux[side.face()], 1 / dot(area, area));
                    }
                });
            fit.add(own,
                    1 / length(grid_.between(vertex, grid_.cornerVertex(c)) + grid_.centre(c)));
        }
        u = fit.solve();
        return known;
    }

    //- Constant extrapolation, for a vertex with no known cell: the mean of its known neighbours.
    vec3 extrapolated(int vertex, const stepFlux& flux)
    {
        vec3 sum{};
        int count = 0;
        for (const int c : grid_.vertexCells[vertex])
            for (const int other : grid_.cellVertices[c])
            {
                vec3 u{};
                count += velocity(other, flux, u);
                sum += u;
            }
        return (1.0 / std::max(count, 1)) * sum;
    }

    //- Holds the vertex to the plane of each boundary face that it may not leave. Curved walls
    //  have more planes than there are directions, and pin it.
    vec3 constrained(int vertex, const vec3& free, const stepFlux& flux) const
    {
        vec3 held[3];
        int nHeld = 0;
        vec3 shift = free;
        boundaryVote all;
        for (const int index : grid_.vertexBoundary[vertex])
            all.add(rule_.say(index, flux), false);
        for (int before = -1; before != nHeld;)
        {
            before = nHeld;
            for (const int index : grid_.vertexBoundary[vertex])
            {
                const boundaryFace& b = grid_.boundary[index];
                vec3 n = b.outward * grid_.normal(b.face);
                if (all.allowed && rule_.say(index, flux) >= 0 && dot(n, shift) <= 0)
                    continue;
                for (int pass = 0; pass < 2 * nHeld; ++pass)
                    n += -dot(n, held[pass % nHeld]) * held[pass % nHeld];
                const bool newPlane = length(n) > tolerance::flat;
                if (!grid_.faces[b.face].flat || (newPlane && nHeld + 1 == grid_.dims))
                    return {};
                if (newPlane)
                {
                    held[nHeld] = unit(n);
                    shift += -dot(shift, held[nHeld]) * held[nHeld];
                    ++nHeld;
                }
            }
        }
        return shift;
    }

public:
    polyTracer(const polyGrid& grid, const boundaryRule& rule)
        : grid_(grid), rule_(rule), cellFits_(grid.nCells()), shifts_(grid.nVertices())
    {
    }

    void forget()
    {
        cellFits_.clear();
        shifts_.clear();
    }

    //- From a vertex to where its fluid was at the start of the step.
    vec3 shift(int vertex, const stepFlux& flux)
    {
        return shifts_.get(vertex,
                           [&](vec3& made)
                           {
                               vec3 u{};
                               if (!velocity(vertex, flux, u))
                                   u = extrapolated(vertex, flux);
                               made = constrained(vertex, -flux.duration * u, flux);
                           });
    }
};

} // namespace twoVelocity
