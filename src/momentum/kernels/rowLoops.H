// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The three staggered kernels, each a loop along a row of slots. Compiled once for each instruction
// set. staggeredKernels.H has the equations.

#include "momentum/kernels/fluxInterpolation.H"

template<int D, int A>
struct findFluxesInRow
{
    __attribute__((flatten)) static void run(const staggeredStep& s, const latticeRow& r, double*)
    {
        for (int at = 0; at < r.length; at += lanes)
        {
            // Skip the slots where the phase is on neither side of any g.
            real lowest =
                smaller(load(s.value + slotAt(r, at)), load(s.value + slotAt<0>(r, at, -1)));
            lowest = smaller(lowest, load(s.value + slotAt<1>(r, at, -1)));
            lowest = smaller(lowest, load(s.value + slotAt<D - 1>(r, at, -1)));
            if (presentLanes(lowest) == 0)
                continue;
            findSideFlux<D, A, 0>(s, r, at);
            findSideFlux<D, A, 1>(s, r, at);
            if constexpr (D == 3)
                findSideFlux<D, A, 2>(s, r, at);
        }
    }
};

//- Adds the volume and the momentum that enter by the two sides along B.
template<int A, int B>
inline void addNetInflow(const staggeredStep& s, const latticeRow& r, int at, real& volume,
                         real& momentum)
{
    const double* flux = s.flux[B];
    const real leaving =
        0.5 * (load(flux + slotAt<B>(r, at, 1)) + load(flux + slotAt<A, B>(r, at, -1, 1)));
    volume += s.duration * staggeredMean<A>(flux, r, at) - s.duration * leaving;
    momentum +=
        load(s.momentumFlux[B] + slotAt(r, at)) - load(s.momentumFlux[B] + slotAt<B>(r, at, 1));
}

//- u' = u + (momentum in - u volume in)/V'. In this form a constant stays constant.
template<int D, int A>
struct updateRow
{
    __attribute__((flatten)) static void run(const staggeredStep& s, const latticeRow& r, double*)
    {
        for (int at = 0; at < r.length; at += lanes)
        {
            const real old = load(s.value + slotAt(r, at));
            const unsigned present = presentLanes(old) & firstLanes(r.length - at);
            if (present == 0)
                continue;
            real volume{};
            real momentum{};
            addNetInflow<A, 0>(s, r, at, volume, momentum);
            addNetInflow<A, 1>(s, r, at, volume, momentum);
            if constexpr (D == 3)
                addNetInflow<A, 2>(s, r, at, volume, momentum);

            // A volume that drains gets CTU's value afterwards. Here it must only not divide by
            // zero.
            const real before = staggeredMean<A>(s.oldVolume, r, at);
            const real after = before + volume;
            const real u = orElse(old, real{});
            const real next =
                u + (momentum - u * volume) / (after > 1e-20 * before + 1e-100 ? after : all(1));
            store(s.value + slotAt(r, at), inLanes(present, next, old));
        }
    }
};

//- Half of each cell's volume goes with each of its two faces along A.
template<int D, int A>
struct integrateRow
{
    __attribute__((flatten)) static void run(const staggeredStep& s, const latticeRow& r,
                                             double* sums)
    {
        real ofValue{};
        real ofSquare{};
        for (int at = 0; at < r.length; at += lanes)
        {
            const real half =
                inLanes(firstLanes(r.length - at), 0.5 * load(s.oldVolume + slotAt(r, at)), real{});
            if (negativeLanes(-half) == 0)
                continue;
            const real low = orElse(load(s.value + slotAt(r, at)), real{});
            const real high = orElse(load(s.value + slotAt<A>(r, at, 1)), real{});
            ofValue += half * (low + high);
            ofSquare += half * (low * low + high * high);
        }
        double each[2][lanes];
        store(each[0], ofValue);
        store(each[1], ofSquare);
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

//- Runs the version of a kernel that was compiled for the step's dimensions and component.
template<template<int, int> class Kernel>
inline void forRows(const staggeredStep& step, const std::vector<latticeRow>& rows, double* sums)
{
    using function = void (*)(const staggeredStep&, const latticeRow&, double*);
    const function versions[5] = {Kernel<2, 0>::run, Kernel<2, 1>::run, Kernel<3, 0>::run,
                                  Kernel<3, 1>::run, Kernel<3, 2>::run};
    const function run = versions[2 * (step.dims - 2) + step.component];
    for (const latticeRow& r : rows)
        run(step, r, sums);
}

inline void findFluxes(const staggeredStep& s, const std::vector<latticeRow>& rows)
{
    forRows<findFluxesInRow>(s, rows, nullptr);
}

inline void update(const staggeredStep& s, const std::vector<latticeRow>& rows)
{
    forRows<updateRow>(s, rows, nullptr);
}

inline void integrate(const staggeredStep& s, const std::vector<latticeRow>& rows, double* sums)
{
    forRows<integrateRow>(s, rows, sums);
}

constexpr staggeredKernels staggeredKernelsOfSet = {findFluxes, update, integrate};
