// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// How the staggered kernels find their neighbours. Compiled once for each instruction set.
//
// A is the axis of the component u. B is the axis across the side g, which lies between the
// staggered volume of a slot and the one before it along B.
//
//     B = A: g is at a cell's centre             B != A: g is halves of two faces
//
//       +-------+-------+                          +-------+-------+
//       |   :   |       |                          |       |       |        u  a node, on a face
//       u   g   u  slot |                          |       u  slot |        :  the side g
//       |   :   |       |                          |       |       |
//       +-------+-------+   --> A                  +--.....g.....--+   ^ B
//                                                  |       |       |
//                                                  |       u       |

//- x where the phase is present, and `other` in the other lanes.
inline real orElse(real x, real other)
{
    return x == absent ? other : x;
}
inline unsigned presentLanes(real x)
{
    return negativeLanes(x - absent);
}

//- Slot `at` of a row, moved by a along axis A, by b along B and by c along C.
template<int A = 0, int B = 0, int C = 0>
inline int slotAt(const latticeRow& r, int at, int a = 0, int b = 0, int c = 0)
{
    return r.start(A, a, B, b, C, c) + at;
}

//- From an array that is indexed by the lattice position along A.
template<int A>
inline real alongAxis(const double* values, const latticeRow& r, int at, int move)
{
    return A == 0 ? load(values + r.first[0] + at + move) : all(values[r.first[A] + move]);
}

//- The mean of a slot's value and that of the slot before it along A. For a flux this is the
//  paper's staggered interpolant, F_g = (F_f1 + F_f2)/2. For a cell's volume it is that of the
//  staggered one.
template<int A>
inline real staggeredMean(const double* values, const latticeRow& r, int at)
{
    return 0.5 * (load(values + slotAt(r, at)) + load(values + slotAt<A>(r, at, -1)));
}

//- The velocity along another axis T at the centre of g: the mean of the nearest two or eight
//  faces.
template<int A, int B, int T>
inline real transverseVelocity(const staggeredStep& s, const latticeRow& r, int at)
{
    const double* w = s.velocity[T];
    if (T == A)
        return staggeredMean<B>(w, r, at);
    real sum = load(w + slotAt<A, T>(r, at, -1, 0)) + load(w + slotAt<A, T>(r, at, -1, 1));
    if (A == B)
        return 0.5 * sum;
    sum += load(w + slotAt<T>(r, at, 0)) + load(w + slotAt<T>(r, at, 1));
    sum += load(w + slotAt<B, T>(r, at, -1, 0)) + load(w + slotAt<B, T>(r, at, -1, 1));
    sum +=
        load(w + slotAt<A, B, T>(r, at, -1, -1, 0)) + load(w + slotAt<A, B, T>(r, at, -1, -1, 1));
    return 0.125 * sum;
}
