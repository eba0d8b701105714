// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Traces the vertices of a lattice back over one step. A vertex is named by the slot whose low
// corner it is, and has one traced position for all the faces that share it.
#pragma once

#include "grid/lattice/latticeGrid.H"
#include "regions/faceRegions.H"

namespace twoVelocity
{

template<int D>
class latticeTracer
{
    static constexpr int nAround = 1 << D;

    const latticeGrid& grid_;
    const boundaryRule& rule_;
    lazyTable<vec<D>> shifts_;

    //- The cells about a vertex. Bit i of a cell's number is set if it is above along axis i.
    struct surroundings
    {
        int cell[nAround];
        double width[D][2];
        double inverseWidth[D][2];
        unsigned known = 0;
        bool nearBoundary = false;

        double inverseArea(int c, int axis) const
        {
            double product = 1;
            for (int i = 0; i < D; ++i)
                product *= i == axis ? 1 : inverseWidth[i][c >> i & 1];
            return product;
        }
    };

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
        for (int c = 0; c < nAround; ++c)
        {
            s.known |= unsigned(rule_.isKnown(s.cell[c], flux)) << c;
            s.nearBoundary = s.nearBoundary || grid_.touchesBoundary(s.cell[c]);
        }
        return s;
    }

    //- Flux per length or area at an offset from the vertex, multilinear in the staggered values.
    //  At the vertex itself it uses the known faces alone.
    template<bool atVertex>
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
            const bool up = offset[axis] > 0;
            const double along = std::abs(offset[axis]) * s.inverseWidth[axis][up];
            double sum = 0;
            for (int c = bit; c < nAround; c = (c + 1) | bit)
            {
                double w = !atVertex || (s.known >> c | s.known >> (c - bit)) & 1;
                for (int i = 0; i < D; ++i)
                    w *= i == axis ? 1 : weight[i][c >> i & 1];
                double value = flux.flux[grid_.lowFace(s.cell[c], axis)];
                if (!atVertex)
                    value += along * (flux.flux[up ? grid_.face(s.cell[c], axis, true)
                                                   : grid_.lowFace(s.cell[c - bit], axis)] -
                                      value);
                u[axis] += w * value * s.inverseArea(c, axis);
                sum += w;
            }
            if (atVertex)
                u[axis] /= sum;
        }
        return u;
    }

    //- Constant extrapolation, for a vertex with no known face: the mean of its known neighbours.
    vec<D> extrapolated(int vertex, const stepFlux& flux) const
    {
        vec<D> sum{};
        int count = 0;
        for (int code = 0; code < (D == 2 ? 9 : 27); ++code)
        {
            int other = vertex;
            for (int i = 0, rest = code; i < D; ++i, rest /= 3)
                other = rest % 3 == 1 ? other : grid_.step(other, i, rest % 3 == 2);
            const surroundings s = surroundingsOf(other, flux);
            if (s.known != 0)
            {
                sum += velocity<true>(s, {}, flux);
                ++count;
            }
        }
        return (1.0 / std::max(count, 1)) * sum;
    }

    //- Holds the vertex to the plane of each boundary that it may not leave.
    bool constrain(const surroundings& s, const stepFlux& flux, vec<D>& shift) const
    {
        bool onBoundary = false;
        for (int axis = 0; axis < D; ++axis)
        {
            boundaryVote vote;
            for (int c = 0; c < nAround; ++c)
            {
                if (grid_.layer[s.cell[c]] == cellGrid::outside)
                    continue;
                const int index =
                    grid_.boundaryIndex(grid_.face(s.cell[c], axis, !(c >> axis & 1)));
                if (index >= 0)
                    vote.add(rule_.say(index, flux),
                             grid_.boundary[index].outward * shift[axis] > 0);
            }
            onBoundary = onBoundary || vote.any;
            shift[axis] = vote.holds() ? 0 : shift[axis];
        }
        return onBoundary;
    }

    vec<D> trace(int vertex, const stepFlux& flux) const
    {
        const surroundings s = surroundingsOf(vertex, flux);
        const double back = -flux.duration / grid_.thickness.constant;
        vec<D> shift =
            back * (s.known != 0 ? velocity<true>(s, {}, flux) : extrapolated(vertex, flux));
        if ((s.nearBoundary && constrain(s, flux, shift)) || s.known != (1u << nAround) - 1)
            return shift;

        // The midpoint rule, where the paper takes this Euler step.
        return back * velocity<false>(s, 0.5 * shift, flux);
    }

public:
    latticeTracer(const latticeGrid& grid, const boundaryRule& rule)
        : grid_(grid), rule_(rule), shifts_(grid.nCells())
    {
    }

    void forget() { shifts_.clear(); }

    //- From a vertex to where its fluid was at the start of the step.
    vec<D> shift(int vertex, const stepFlux& flux)
    {
        return shifts_.get(vertex, [&](vec<D>& made) { made = trace(vertex, flux); });
    }
};

} // namespace twoVelocity
