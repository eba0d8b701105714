// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Traces the vertices of a polyhedral mesh back over one step: x* = x - deltaT U.
//
// U at a vertex is the least-squares solution of U . S_f = phi_f over the faces of the cells there.
// Each cell is weighted by one over its distance from the vertex, and in a flow by its density. On
// a deforming mesh x is where the vertex ends the step, and phi is the absolute flux. On one that
// turns, U is fitted besides the flow's known spin.
#pragma once

#include "geometry/leastSquares.H"
#include "settings/tolerances.H"
#include "grid/polyhedral/gridMotion.H"
#include "regions/rigidTurn.H"
#include "regions/vertexConstraint.H"

namespace twoVelocity
{

class polyTracer
{
    const polyGrid& grid_;
    const interfaceState& state_;
    lazyTable<leastSquares<3>> cellFits_;
    lazyTable<vec3> displacements_;

    //- The flux through a face of a spin about a cell's corner.
    double fluxOfSpin(const vec3& spin, int cell, int face) const
    {
        const listView<int> loop = grid_.faceVertices[face];
        const auto point = [&](int i) { return grid_.between(grid_.cornerVertex(cell), loop[i]); };
        if (grid_.dims == 2)
            return dot(grid_.faces[face].area, cross(spin, 0.5 * (point(0) + point(1))));
        double sum = 0;
        for (int i = 0; i < loop.size(); ++i)
            sum += edgeCirculation(spin, point(i), point((i + 1) % loop.size()));
        return sum;
    }

    //- The equations of a cell's faces, for the velocity at its corner.
    leastSquares<3> fitOfCell(int cell, const stepFlux& flux) const
    {
        leastSquares<3> fit;
        for (const cellSide side : grid_.sides[cell])
        {
            const int f = side.face();
            const vec3& area = flux.motion ? flux.motion->face(f).area : grid_.faces[f].area;
            const double known = flux.motion    ? flux.flux[f] + flux.motion->face(f).flux
                                 : flux.turns() ? flux.flux[f] - fluxOfSpin(flux.spin, cell, f)
                                                : flux.flux[f];
            if (dot(area, area) > 0)
                fit.add(area, known, 1 / dot(area, area));
        }
        return fit;
    }

    //- The velocity that best fits the fluxes of the known cells at a vertex. False if none is.
    bool velocity(int vertex, const stepFlux& flux, vec3& u)
    {
        leastSquares<3> fit;
        bool known = false;
        for (const int c : grid_.vertexCells[vertex])
        {
            if (!flux.isKnownIn(state_, c))
                continue;
            known = true;
            const leastSquares<3>& own =
                cellFits_.get(c, [&](leastSquares<3>& made) { made = fitOfCell(c, flux); });
            const vec3 toCorner = grid_.between(vertex, grid_.cornerVertex(c));
            const double density =
                flux.rho ? flux.rho[0] * state_.fraction(c, 0) + flux.rho[1] * state_.fraction(c, 1)
                         : 1;
            const double weight = density / length(toCorner + grid_.centre(c));
            fit.add(own, weight);
            for (int i = 0; i < 3 && flux.turns(); ++i)
                fit.right[i] -= weight * dot(own.matrix[i], cross(flux.spin, toCorner));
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
    vec3 constrained(int vertex, const vec3& unconstrained, const stepFlux& flux) const
    {
        vec3 heldNormals[3];
        int nHeld = 0;
        vec3 displacement = unconstrained;
        bool onOutlet = false;
        for (const int index : grid_.vertexBoundary[vertex])
            onOutlet = onOutlet || constraintOf(state_, index, flux) == vertexConstraint::free;

        // Holding it to one plane may send it out through an outlet, so repeat until none is added.
        for (int before = -1; before != nHeld;)
        {
            before = nHeld;
            for (const int index : grid_.vertexBoundary[vertex])
            {
                const boundaryFace& b = grid_.boundary[index];
                vec3 n = b.outward * grid_.normal(b.face);
                if (onOutlet &&
                    constraintOf(state_, index, flux) != vertexConstraint::heldInPlane &&
                    (dot(n, displacement) <= 0 || state_.continuesAt(index)))
                    continue;

                // Gram-Schmidt, twice over for accuracy.
                for (int pass = 0; pass < 2 * nHeld; ++pass)
                    n += -dot(n, heldNormals[pass % nHeld]) * heldNormals[pass % nHeld];
                const bool newPlane = length(n) > tolerance::flat;
                if (!grid_.faces[b.face].flat || (newPlane && nHeld + 1 == grid_.dims))
                    return {};
                if (newPlane)
                {
                    heldNormals[nHeld] = unit(n);
                    displacement += -dot(displacement, heldNormals[nHeld]) * heldNormals[nHeld];
                    ++nHeld;
                }
            }
        }
        return displacement;
    }

public:
    polyTracer(const polyGrid& grid, const interfaceState& state)
        : grid_(grid), state_(state), cellFits_(grid.nCells()), displacements_(grid.nVertices())
    {
    }

    void newStep()
    {
        cellFits_.clear();
        displacements_.clear();
    }

    //- From a vertex to where the fluid that ends the step there was at its start.
    vec3 displacement(int vertex, const stepFlux& flux)
    {
        return displacements_.get(vertex,
                                  [&](vec3& made)
                                  {
                                      vec3 u{};
                                      if (!velocity(vertex, flux, u))
                                          u = extrapolated(vertex, flux);
                                      made = -flux.duration * u;
                                      if (flux.turns())
                                          made = alongChord(-flux.duration * flux.spin, made);
                                      if (flux.motion)
                                          made += flux.motion->path(vertex);
                                      made = constrained(vertex, made, flux);
                                  });
    }
};

} // namespace twoVelocity
