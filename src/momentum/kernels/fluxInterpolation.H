// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The staggered advection operator away from the interface. Part of kernelBodies.H.
// A is the field's component and B the axis across the side g, which lies between the staggered
// volume of a slot and the one before it.

//- Slot `at` of a row, moved along up to three axes.
template<int A = 0, int B = 0, int C = 0>
inline int slotAt(const row& r, int at, int a = 0, int b = 0, int c = 0)
{
    int move[3] = {0, 0, 0};
    move[A] += a;
    move[B] += b;
    move[C] += c;
    return r.start[3 + move[2]][3 + move[1]] + at + move[0];
}

template<int A>
inline real alongAxis(const double* values, const row& r, int at, int move)
{
    return A == 0 ? load(values + r.index[0] + at + move) : all(values[r.index[A] + move]);
}

//- The mean over the two faces that make up g: the paper's staggered interpolant of a flux.
template<int A>
inline real atSide(const double* values, const row& r, int at)
{
    return 0.5 * (load(values + slotAt(r, at)) + load(values + slotAt<A>(r, at, -1)));
}

//- The velocity at g along a transverse axis T.
template<int A, int B, int T>
inline real transverse(const staggeredStep& s, const row& r, int at)
{
    const double* w = s.velocity[T];
    if (T == A)
        return atSide<B>(w, r, at);
    real sum = load(w + slotAt<A, T>(r, at, -1, 0)) + load(w + slotAt<A, T>(r, at, -1, 1));
    if (A == B)
        return 0.5 * sum;
    sum += load(w + slotAt<T>(r, at, 0)) + load(w + slotAt<T>(r, at, 1));
    sum += load(w + slotAt<B, T>(r, at, -1, 0)) + load(w + slotAt<B, T>(r, at, -1, 1));
    sum +=
        load(w + slotAt<A, B, T>(r, at, -1, -1, 0)) + load(w + slotAt<A, B, T>(r, at, -1, -1, 1));
    return 0.125 * sum;
}

//- An upwind value: bilinear between a node and its neighbours on the side the fluid comes from.
template<int D, int B>
inline real upwindValue(const double* u, const row& r, int at, int node, const int* side,
                        real centre, real p, real q)
{
    constexpr int P = (B + 1) % D;
    constexpr int Q = (B + 2) % D;
    const real alongP = orElse(load(u + slotAt<B, P>(r, at, node, side[0])), centre);
    const real near = centre + p * (alongP - centre);
    if (D == 2)
        return near;
    const real alongQ = orElse(load(u + slotAt<B, Q>(r, at, node, side[1])), centre);
    const real diagonal =
        orElse(load(u + slotAt<B, P, Q>(r, at, node, side[0], side[1])), alongP + alongQ - centre);
    return near + q * (alongQ + p * (diagonal - alongQ) - near);
}

//- Zero where the three nodes of Fromm's stencil reach past a wall, or include the half volume on
//  one, which moves with the middle of its cell. The slope between the two nearest then serves.
template<int A, int B>
inline real roomBehind(const staggeredStep& s, const row& r, int at, int back)
{
    const double* v = s.volume;
    if (A == B)
        return smaller(smaller(load(v + slotAt<B>(r, at, -2)), load(v + slotAt(r, at))),
                       load(v + slotAt<B>(r, at, back ? 1 : -3)));
    return load(v + slotAt<B>(r, at, back ? 1 : -2)) +
           load(v + slotAt<B, A>(r, at, back ? 1 : -2, -1));
}

//- The flux interpolant for lanes that share the signs of `travel`, which is half of the step's
//  displacement along B and the transverse axes. Bit i of `backwards` is set for a negative one.
template<int D, int A, int B>
inline real interpolate(const staggeredStep& s, const row& r, int at, const real* travel,
                        unsigned backwards)
{
    constexpr int P = (B + 1) % D;
    constexpr int Q = (B + 2) % D;
    const int back = int(backwards & 1);
    const int side[2] = {backwards & 2 ? 1 : -1, backwards & 4 ? 1 : -1};

    const real toLower = 0.5 * alongAxis<B>(s.width[B], r, at, -1);
    const real toUpper = A == B ? toLower : 0.5 * alongAxis<B>(s.width[B], r, at, 0);
    const real toUpwind = back ? toUpper : toLower;
    const real toDownwind = back ? toLower : toUpper;

    // The line from the downwind node through the region's centroid, in transverse gaps per length.
    const real perLength = 1 / (toDownwind + absolute(travel[0]));
    const real p =
        absolute(travel[1]) * perLength * alongAxis<P>(s.inverseGap[P], r, at, side[0] > 0);
    const real q = D == 2 ? real{}
                          : absolute(travel[2]) * perLength *
                                alongAxis<Q>(s.inverseGap[Q], r, at, side[1] > 0);

    const real first = toLower + toUpper;
    const real u1 = upwindValue<D, B>(s.value, r, at, back - 1, side,
                                      orElse(load(s.value + slotAt<B>(r, at, back - 1)), real{}),
                                      p * first, q * first);
    if (s.method == interpolant::upwind)
        return u1;

    const real u0 = orElse(load(s.value + slotAt<B>(r, at, -back)), u1);
    real slope = (u0 - u1) * alongAxis<B>(s.inverseGap[B], r, at, 0);
    if (s.method != interpolant::laxWendroff)
    {
        const int beyond = back ? 1 : -1;
        const real before = alongAxis<B>(s.width[B], r, at, beyond - 1);
        const real second =
            first + (A == B ? before : 0.5 * (before + alongAxis<B>(s.width[B], r, at, beyond)));
        const real node = load(s.value + slotAt<B>(r, at, back ? 1 : -2));
        const real u2 = upwindValue<D, B>(s.value, r, at, back ? 1 : -2, side, orElse(node, real{}),
                                          p * second, q * second);
        const real behind = (u1 - u2) * alongAxis<B>(s.inverseGap[B], r, at, beyond);
        real mean = 0.5 * (slope + behind);
        if (s.method == interpolant::monotonisedCentral)
        {
            const real low = 2 * smaller(larger(slope, behind), real{});
            const real high = 2 * larger(smaller(slope, behind), real{});
            mean = smaller(larger(mean, low), high);
        }
        mean = node == missing ? real{} : mean;
        if (s.method == interpolant::fromm && (A == B || presentLanes(node) != firstLanes(lanes)))
            mean = roomBehind<A, B>(s, r, at, back) > 0 ? mean : slope;
        slope = mean;
    }
    return u1 + (toUpwind - absolute(travel[0])) * slope;
}

template<int D, int A, int B>
inline void carryAcross(const staggeredStep& s, const row& r, int at)
{
    const unsigned inRow = firstLanes(r.length - at);
    const real volume = s.duration * atSide<A>(s.flux[B], r, at);
    const double half = 0.5 * s.duration;
    const real travel[3] = {half * atSide<A>(s.velocity[B], r, at),
                            half * transverse<A, B, (B + 1) % D>(s, r, at),
                            D == 2 ? real{} : half * transverse<A, B, (B + 2) % D>(s, r, at)};

    // Upwind goes by the phase's own flux, so that the choice cannot matter where that is
    // round-off.
    const unsigned negative[3] = {negativeLanes(volume), negativeLanes(travel[1]),
                                  negativeLanes(travel[2])};

    // Nearly always the lanes agree on the signs, and this loop runs once.
    real result = load(s.carried[B] + slotAt(r, at));
    for (unsigned pending = inRow; pending != 0;)
    {
        const int lane = __builtin_ctz(pending);
        unsigned backwards = 0;
        unsigned alike = pending;
        for (int i = 0; i < D; ++i)
        {
            const unsigned bit = negative[i] >> lane & 1;
            backwards |= bit << i;
            alike &= negative[i] ^ (bit - 1);
        }
        result = inLanes(alike, volume * interpolate<D, A, B>(s, r, at, travel, backwards), result);
        pending &= ~alike;
    }
    store(s.carried[B] + slotAt(r, at), result);
}

template<int D, int A>
struct carryRow
{
    __attribute__((flatten)) static void run(const staggeredStep& s, const row& r, double*)
    {
        for (int at = 0; at < r.length; at += lanes)
        {
            real lowest =
                smaller(load(s.value + slotAt(r, at)), load(s.value + slotAt<0>(r, at, -1)));
            lowest = smaller(lowest, load(s.value + slotAt<1>(r, at, -1)));
            lowest = smaller(lowest, load(s.value + slotAt<D - 1>(r, at, -1)));
            if (presentLanes(lowest) == 0)
                continue;
            carryAcross<D, A, 0>(s, r, at);
            carryAcross<D, A, 1>(s, r, at);
            if constexpr (D == 3)
                carryAcross<D, A, 2>(s, r, at);
        }
    }
};

//- Adds the volume and the content that enter along B.
template<int A, int B>
inline void gainAlong(const staggeredStep& s, const row& r, int at, real& volume, real& content)
{
    const double* flux = s.flux[B];
    const real leaving =
        0.5 * (load(flux + slotAt<B>(r, at, 1)) + load(flux + slotAt<A, B>(r, at, -1, 1)));
    volume += s.duration * atSide<A>(flux, r, at) - s.duration * leaving;
    content += load(s.carried[B] + slotAt(r, at)) - load(s.carried[B] + slotAt<B>(r, at, 1));
}

template<int D, int A>
struct updateRow
{
    __attribute__((flatten)) static void run(const staggeredStep& s, const row& r, double*)
    {
        for (int at = 0; at < r.length; at += lanes)
        {
            const real old = load(s.value + slotAt(r, at));
            const unsigned present = presentLanes(old) & firstLanes(r.length - at);
            if (present == 0)
                continue;
            real volume{};
            real content{};
            gainAlong<A, 0>(s, r, at, volume, content);
            gainAlong<A, 1>(s, r, at, volume, content);
            if constexpr (D == 3)
                gainAlong<A, 2>(s, r, at, volume, content);

            // A volume that drains is CTU's, which overwrites this result.
            const real before = atSide<A>(s.oldVolume, r, at);
            const real after = before + volume;
            const real u = orElse(old, real{});
            const real next =
                u + (content - u * volume) / (after > 1e-20 * before + 1e-100 ? after : all(1));
            store(s.value + slotAt(r, at), inLanes(present, next, old));
        }
    }
};

template<int D, int A>
struct integrateRow
{
    __attribute__((flatten)) static void run(const staggeredStep& s, const row& r, double* sums)
    {
        real first{};
        real second{};
        for (int at = 0; at < r.length; at += lanes)
        {
            const real half =
                inLanes(firstLanes(r.length - at), 0.5 * load(s.oldVolume + slotAt(r, at)), real{});
            if (negativeLanes(-half) == 0)
                continue;
            const real low = orElse(load(s.value + slotAt(r, at)), real{});
            const real high = orElse(load(s.value + slotAt<A>(r, at, 1)), real{});
            first += half * (low + high);
            second += half * (low * low + high * high);
        }
        double each[2][lanes];
        store(each[0], first);
        store(each[1], second);
        double rowSums[2] = {0, 0};
        for (int i = 0; i < lanes; ++i)
        {
            rowSums[0] += each[0][i];
            rowSums[1] += each[1][i];
        }
        sums[0] += rowSums[0];
        sums[1] += rowSums[1];
    }
};

template<template<int, int> class Kernel>
inline void forRows(const staggeredStep& step, const std::vector<row>& rows, double* sums)
{
    using function = void (*)(const staggeredStep&, const row&, double*);
    const function all[5] = {Kernel<2, 0>::run, Kernel<2, 1>::run, Kernel<3, 0>::run,
                             Kernel<3, 1>::run, Kernel<3, 2>::run};
    const function run = all[2 * (step.dims - 2) + step.component];
    for (const row& r : rows)
        run(step, r, sums);
}

inline void carry(const staggeredStep& s, const std::vector<row>& rows)
{
    forRows<carryRow>(s, rows, nullptr);
}

inline void update(const staggeredStep& s, const std::vector<row>& rows)
{
    forRows<updateRow>(s, rows, nullptr);
}

inline void integrate(const staggeredStep& s, const std::vector<row>& rows, double* sums)
{
    forRows<integrateRow>(s, rows, sums);
}
