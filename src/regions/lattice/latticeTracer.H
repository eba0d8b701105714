// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Traces the vertices of a lattice back over one step: the paper's remapped vertices.
//
//     x* = x - deltaT U(x - (deltaT/2) U(x)),
//
// the midpoint rule, with U multilinear in the faces' velocities. On a boundary, or where U is not
// known in all the cells about the vertex, it is the paper's Euler step x* = x - deltaT U(x). A
// flow's plane of symmetry is no such boundary.
//
//     +-------+-------+
//     |       u       |      The velocity at a vertex is interpolated between the faces that meet
//     +---v---x---v---+      there. A vertex is named by the slot whose low corner it is.
//     |       u       |
//     +-------+-------+
//
// A flow with one velocity weighs each face by its density as well. Else a vertex just under the
// surface takes half its velocity from the gas, which in a wave runs the other way.
#pragma once

#include "grid/lattice/latticeGrid.H"
#include "regions/rigidTurn.H"
#include "regions/vertexConstraint.H"

#include <optional>

namespace twoVelocity
{

template<int D>
class latticeTracer
{
    static constexpr int nAround = 1 << D;

    const latticeGrid& grid_;
    const interfaceState& state_;
    lazyTable<vec<D>> displacements_;

    //- At the vertices that others are extrapolated from. None where no face is known.
    lazyTable<std::optional<vec<D>>> velocities_;

    //- The cells about a vertex. Bit i of a cell's number is set if it is above along axis i.
    struct surroundings
    {
        int cell[nAround];
        double width[D][2];
        double inverseWidth[D][2];

        //- A bit for each cell in which the flux is known.
        unsigned known = 0;
        bool nearBoundary = false;

        //- A bit for each axis across which the vertex is on a plane of symmetry.
        unsigned mirrored = 0;

        //- The cells' densities, if they count and differ.
        bool byMass = false;
        double rho[nAround];

        vec3 centre(int c) const
        {
            vec3 p{};
            for (int i = 0; i < D; ++i)
                p[i] = c >> i & 1 ? 0.5 * width[i][1] : -0.5 * width[i][0];
            return p;
        }

        double inverseArea(int c, int axis) const
        {
            double product = 1;
            for (int i = 0; i < D; ++i)
                product *= i == axis ? 1 : inverseWidth[i][c >> i & 1];
            return product;
        }
    };

    //- The gaps beyond a plane of symmetry take the cells whose images they are.
    void addImages(surroundings& s, const stepFlux& flux) const
    {
        for (int i = 0; i < D; ++i)
            for (int c = 0; c < nAround; ++c)
            {
                const int across = c ^ 1 << i;
                const bool high = across > c;
                if (grid_.layer[s.cell[across]] == cellGrid::outside &&
                    grid_.mirrors(s.cell[c], i, high) &&
                    flux.flux[grid_.face(s.cell[c], i, high)] == 0)
                {
                    s.cell[across] = s.cell[c];
                    s.mirrored |= 1u << i;
                }
            }
    }

    surroundings surroundingsOf(int vertex, const stepFlux& flux) const
    {
        surroundings s;
        s.cell[nAround - 1] = vertex;
        for (int i = 0; i < D; ++i)
        {
            for (int c = nAround - (1 << i); c < nAround; ++c)
                s.cell[c - (1 << i)] = grid_.step(s.cell[c], i, false);
            for (int up = 0; up < 2; ++up)
            {
                s.width[i][up] = grid_.widths(i)[grid_.index(vertex)[i] + up - 1];
                s.inverseWidth[i][up] = grid_.inverseWidths(i)[grid_.index(vertex)[i] + up - 1];
            }
        }
        for (const int cell : s.cell)
            s.nearBoundary = s.nearBoundary || grid_.touchesBoundary(cell);
        if (s.nearBoundary && state_.seesImages)
            addImages(s, flux);
        phaseSet phases = 0;
        for (int c = 0; c < nAround; ++c)
        {
            phases |= state_.phases[s.cell[c]];
            s.known |= unsigned(flux.isKnownIn(state_, s.cell[c])) << c;
        }
        s.byMass = flux.rho && phases == bothPhases;
        for (int c = 0; c < nAround && s.byMass; ++c)
            s.rho[c] = s.known >> c & 1 ? flux.rho[0] * state_.fraction(s.cell[c], 0) +
                                              flux.rho[1] * state_.fraction(s.cell[c], 1)
                                        : 0;
        return s;
    }

    //- The flux per area, or in 2D per length, at an offset from the vertex. At the vertex itself
    //  only the faces where the flux is known count. They may all be to one side, so the flow's
    //  spin is taken out if it `turns`.
    template<bool atVertex, bool turns = false>
    vec<D> velocity(const surroundings& s, const vec<D>& offset, const stepFlux& flux) const
    {
        double weight[D][2];
        for (int i = 0; i < D; ++i)
        {
            weight[i][1] = (s.width[i][0] + 2 * offset[i]) / (s.width[i][0] + s.width[i][1]);
            weight[i][0] = 1 - weight[i][1];
        }
        vec<D> u{};
        for (int axis = 0; axis < D; ++axis)
        {
            const int bit = 1 << axis;
            if (s.mirrored & bit)
                continue;
            const bool up = offset[axis] > 0;
            const double along = std::abs(offset[axis]) * s.inverseWidth[axis][up];
            double sum = 0;
            for (int c = bit; c < nAround; c = (c + 1) | bit)
            {
                double w = !atVertex || (s.known >> c | s.known >> (c - bit)) & 1;
                for (int i = 0; i < D; ++i)
                    w *= i == axis ? 1 : weight[i][c >> i & 1];
                if (s.byMass)
                    w = std::max(w, 0.0) * (s.rho[c] + s.rho[c - bit]);
                double value = flux.flux[grid_.lowFace(s.cell[c], axis)];
                if (!atVertex)
                    value += along * (flux.flux[up ? grid_.face(s.cell[c], axis, true)
                                                   : grid_.lowFace(s.cell[c - bit], axis)] -
                                      value);
                u[axis] += w * value * s.inverseArea(c, axis);
                if constexpr (turns)
                    u[axis] -= w * grid_.thickness.constant * cross(flux.spin, s.centre(c))[axis];
                sum += w;
            }
            if (atVertex || s.byMass)
                u[axis] /= sum;
        }
        return u;
    }

    //- Constant extrapolation, for a vertex with no known face: the mean of its known neighbours.
    vec<D> extrapolated(int vertex, unsigned mirrored, const stepFlux& flux)
    {
        vec<D> sum{};
        int count = 0;
        for (int code = 0; code < (D == 2 ? 9 : 27); ++code)
        {
            // A neighbour off a plane of symmetry counts for its image too.
            int other = vertex;
            int copies = 1;
            for (int i = 0, rest = code; i < D; ++i, rest /= 3)
                if (rest % 3 != 1)
                {
                    other = grid_.step(other, i, rest % 3 == 2);
                    copies <<= mirrored >> i & 1;
                }
            const auto find = [&](std::optional<vec<D>>& made)
            {
                const surroundings s = surroundingsOf(other, flux);
                made = s.known != 0 ? std::optional(velocity<true>(s, {}, flux)) : std::nullopt;
            };
            if (const std::optional<vec<D>>& u = velocities_.get(other, find))
            {
                sum += double(copies) * *u;
                count += copies;
            }
        }
        return (1.0 / std::max(count, 1)) * sum;
    }

    //- Holds the vertex to the plane of each boundary that it may not leave. False if it is on
    //  none but the `mirrored`.
    bool constrain(int vertex, unsigned mirrored, const stepFlux& flux, vec<D>& displacement) const
    {
        // A bit for each axis.
        unsigned onBoundary = 0;
        unsigned mayLeave = 0;
        unsigned mustStay = 0;
        grid_.forBoundaryAt(
            vertex,
            [&](int index, int axis)
            {
                const vertexConstraint constraint = constraintOf(state_, index, flux);
                const bool lost = grid_.boundary[index].outward * displacement[axis] > 0 &&
                                  !state_.continuesAt(index);
                onBoundary |= 1u << axis;
                mayLeave |= unsigned(constraint == vertexConstraint::free) << axis;
                mustStay |= unsigned(constraint == vertexConstraint::heldInPlane || lost) << axis;
            });
        for (int axis = 0; axis < D; ++axis)
            if ((onBoundary & (mustStay | ~mayLeave)) >> axis & 1)
                displacement[axis] = 0;
        return (onBoundary & ~mirrored) != 0;
    }

    vec<D> trace(int vertex, const stepFlux& flux)
    {
        const surroundings s = surroundingsOf(vertex, flux);
        const double back = -flux.duration / grid_.thickness.constant;
        const bool turns = flux.turns();
        const vec<D> euler = back * (s.known == 0 ? extrapolated(vertex, s.mirrored, flux)
                                     : turns      ? velocity<true, true>(s, {}, flux)
                                                  : velocity<true>(s, {}, flux));
        const vec3 sine = -flux.duration * flux.spin;
        vec<D> displacement = turns ? resized<D>(alongChord(sine, resized<3>(euler))) : euler;
        if ((s.nearBoundary && constrain(vertex, s.mirrored, flux, displacement)) ||
            s.known != (1u << nAround) - 1)
            return displacement;

        // Of what a turn adds to the Euler step, the midpoint rule has the first term already.
        const vec<D> midpoint = back * velocity<false>(s, 0.5 * euler, flux);
        if (!turns)
            return midpoint;
        return s.mirrored ? displacement
                          : midpoint + (displacement - euler) -
                                resized<D>(0.5 * cross(sine, resized<3>(euler)));
    }

public:
    latticeTracer(const latticeGrid& grid, const interfaceState& state)
        : grid_(grid), state_(state), displacements_(grid.nCells()), velocities_(grid.nCells())
    {
    }

    void newStep()
    {
        displacements_.clear();
        velocities_.clear();
    }

    //- From a vertex to where its fluid was at the start of the step.
    vec<D> displacement(int vertex, const stepFlux& flux)
    {
        return displacements_.get(vertex, [&](vec<D>& made) { made = trace(vertex, flux); });
    }
};

} // namespace twoVelocity
