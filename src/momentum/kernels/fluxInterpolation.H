// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The flux interpolant (I u)_g: the value of u at the centroid C of the donating region of a side
// g. Compiled once for each instruction set.
//
// C = x_g - (deltaT/2) U_g. A line from the downwind node through C meets the two rows of nodes
// upwind, where u1 and u2 are interpolated from the nodes on both sides of it.
//
//            o             o      |      o
//                                 |
//            o             o    C g _ .  u0        --> B, and the flow
//                      _ . u1 '   |
//            u2 . '               |
//            o             o      |      o
//
//     ahead = (u0 - u1)/|x0 - x1|,      behind = (u1 - u2)/|x1 - x2|,
//     (I u)_g = u1 + |C - x1| slope(ahead, behind),
//
// with distances along B. The files of momentum/interpolants give the slope.

#include "momentum/interpolants/interpolantList.H"
#include "momentum/kernels/stencil.H"

//- The slope of interpolant `number` in interpolantList.H.
template<int N = 0>
inline real slopeOf(int number, real ahead, real behind)
{
    if constexpr (N + 1 < nInterpolants)
    {
        if (number != N)
            return slopeOf<N + 1>(number, ahead, behind);
    }
    return listedInterpolant<N>::slope(ahead, behind, 0.5 * (ahead + behind));
}

//- The line of the sketch, for lanes in which the flow has the same direction along each axis.
template<int D, int A, int B>
class upwindLine
{
    //- The transverse axes.
    static constexpr int P = (B + 1) % D;
    static constexpr int Q = (B + 2) % D;

    const staggeredStep& s_;
    const latticeRow& r_;
    const int at_;

    //- Whether the flow runs against B, and the step along P and Q towards where it comes from.
    const bool reversed_;
    const int upP_;
    const int upQ_;

    //- Along B: from the node of u1 to C, and to the node of u0.
    real toCentroid_;
    real firstGap_;

    //- How far the line drifts along P and Q, in gaps between nodes, per length along B.
    real tiltP_;
    real tiltQ_;

    //- Node n of the sketch, as a step from the slot along B.
    int offset(int n) const { return reversed_ ? n - 1 : -n; }
    real node(int n) const { return load(s_.value + slotAt<B>(r_, at_, offset(n))); }

    //- u1 or u2: bilinear between node n and its neighbours upwind along P and Q. An absent
    //  neighbour is extrapolated.
    real valueOnLine(int n, real distance) const
    {
        const double* u = s_.value;
        const real p = tiltP_ * distance;
        const real own = orElse(node(n), real{});
        const real alongP = orElse(load(u + slotAt<B, P>(r_, at_, offset(n), upP_)), own);
        const real near = own + p * (alongP - own);
        if (D == 2)
            return near;
        const real alongQ = orElse(load(u + slotAt<B, Q>(r_, at_, offset(n), upQ_)), own);
        const real diagonal = orElse(load(u + slotAt<B, P, Q>(r_, at_, offset(n), upP_, upQ_)),
                                     alongP + alongQ - own);
        return near + tiltQ_ * distance * (alongQ + p * (diagonal - alongQ) - near);
    }

    real slopeBehind(real u1) const
    {
        const int beyond = reversed_ ? 1 : -1;
        const real before = alongAxis<B>(s_.width[B], r_, at_, beyond - 1);
        const real secondGap =
            A == B ? before : 0.5 * (before + alongAxis<B>(s_.width[B], r_, at_, beyond));
        const real u2 = valueOnLine(2, firstGap_ + secondGap);
        return (u1 - u2) * alongAxis<B>(s_.inverseGap[B], r_, at_, beyond);
    }

    //- Positive unless the three nodes reach past a wall, or include one that is on a wall. That
    //  one has half a volume, and moves with the middle of its cell.
    real clearOfWalls() const
    {
        const double* v = s_.volume;
        if (A == B)
            return smaller(smaller(load(v + slotAt<B>(r_, at_, -2)), load(v + slotAt(r_, at_))),
                           load(v + slotAt<B>(r_, at_, reversed_ ? 1 : -3)));
        return load(v + slotAt<B>(r_, at_, offset(2))) +
               load(v + slotAt<B, A>(r_, at_, offset(2), -1));
    }

public:
    //- travel is x_g - C along B, P and Q. Bit i of `negative` gives the direction along each.
    upwindLine(const staggeredStep& s, const latticeRow& r, int at, const real* travel,
               unsigned negative)
        : s_(s), r_(r), at_(at), reversed_(negative & 1), upP_(negative & 2 ? 1 : -1),
          upQ_(negative & 4 ? 1 : -1)
    {
        const real toLower = 0.5 * alongAxis<B>(s.width[B], r, at, -1);
        const real toUpper = A == B ? toLower : 0.5 * alongAxis<B>(s.width[B], r, at, 0);
        firstGap_ = toLower + toUpper;
        toCentroid_ = (reversed_ ? toUpper : toLower) - absolute(travel[0]);

        const real perLength = 1 / ((reversed_ ? toLower : toUpper) + absolute(travel[0]));
        tiltP_ = absolute(travel[1]) * perLength * alongAxis<P>(s.inverseGap[P], r, at, upP_ > 0);
        tiltQ_ = D == 2 ? real{}
                        : absolute(travel[2]) * perLength *
                              alongAxis<Q>(s.inverseGap[Q], r, at, upQ_ > 0);
    }

    real interpolate() const
    {
        const fluxInterpolant& method = s_.interpolant;
        const real u1 = valueOnLine(1, firstGap_);
        if (method.nodes == 1)
            return u1;

        const real u0 = orElse(node(0), u1);
        const real ahead = (u0 - u1) * alongAxis<B>(s_.inverseGap[B], r_, at_, 0);
        if (method.nodes == 2)
            return u1 + toCentroid_ * slopeOf(method.number, ahead, ahead);

        // With no third node the slope is zero, but at a wall an unlimited one is Lax-Wendroff's.
        real slope = slopeOf(method.number, ahead, slopeBehind(u1));
        slope = node(2) == absent ? real{} : slope;
        if (!method.limited && (A == B || presentLanes(node(2)) != firstLanes(lanes)))
            slope = clearOfWalls() > 0 ? slope : ahead;
        return u1 + toCentroid_ * slope;
    }
};

//- Stores F_g (I u)_g for the low sides along B of a vector of slots.
template<int D, int A, int B>
inline void findSideFlux(const staggeredStep& s, const latticeRow& r, int at)
{
    const real volume = s.duration * staggeredMean<A>(s.flux[B], r, at);
    const double half = 0.5 * s.duration;
    const real travel[3] = {half * staggeredMean<A>(s.velocity[B], r, at),
                            half * transverseVelocity<A, B, (B + 1) % D>(s, r, at),
                            D == 2 ? real{}
                                   : half * transverseVelocity<A, B, (B + 2) % D>(s, r, at)};

    // The phase's own flux says which way is upwind. Where its sign is round-off, so is the result.
    const unsigned negative[3] = {negativeLanes(volume), negativeLanes(travel[1]),
                                  negativeLanes(travel[2])};

    // Each pass takes the lanes that flow the same way as the first one left. One nearly always
    // does.
    real result = load(s.momentumFlux[B] + slotAt(r, at));
    for (unsigned pending = firstLanes(r.length - at); pending != 0;)
    {
        const int lane = __builtin_ctz(pending);
        unsigned signs = 0;
        unsigned alike = pending;
        for (int i = 0; i < D; ++i)
        {
            const unsigned bit = negative[i] >> lane & 1;
            signs |= bit << i;
            alike &= negative[i] ^ (bit - 1);
        }
        const real value = upwindLine<D, A, B>(s, r, at, travel, signs).interpolate();
        result = inLanes(alike, volume * value, result);
        pending &= ~alike;
    }
    store(s.momentumFlux[B] + slotAt(r, at), result);
}
