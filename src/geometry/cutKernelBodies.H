// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Included once for each instruction set, inside a namespace that defines `real`, `lanes`,
// negativeLanes(), absolute() and inLanes(). Floating-point traps see every lane, so a missing
// value is replaced before any arithmetic and no lane divides by zero.

inline real load(const double* p)
{
    real x;
    std::memcpy(&x, p, sizeof(x));
    return x;
}

inline void store(double* p, real x)
{
    std::memcpy(p, &x, sizeof(x));
}
inline real all(double x)
{
    return x - real{};
}
inline real smaller(real a, real b)
{
    return a < b ? a : b;
}
inline real larger(real a, real b)
{
    return a > b ? a : b;
}
inline real orElse(real x, real other)
{
    return x == missing ? other : x;
}
inline unsigned presentLanes(real x)
{
    return negativeLanes(x - missing);
}
inline unsigned firstLanes(int n)
{
    return (1u << (n < lanes ? n : lanes)) - 1;
}

#include "simd/staggeredKernels.H"

//- boxCut::fraction for a vector of boxes.
inline double blockErrors(const cellBlock& block, const double* normal, double shift,
                          double* errors)
{
    for (int i = 0; i < block.count; i += lanes)
    {
        real m[3];
        real height = all(-shift);
        for (int axis = 0; axis < 3; ++axis)
        {
            m[axis] = absolute(normal[axis] * load(block.size[axis] + i));
            height += normal[axis] * load(block.centre[axis] + i);
        }
        const real scale = 1 / larger(m[0] + m[1] + m[2], all(1e-30));
        const real low = smaller(m[0], m[1]);
        const real high = larger(m[0], m[1]);
        const real a = larger(smaller(low, m[2]) * scale, all(1e-30));
        const real b = larger(larger(low, smaller(high, m[2])) * scale, all(1e-30));
        const real c = larger(larger(high, m[2]) * scale, all(1e-30));
        const real s = larger(0.5 - absolute(height) * scale, real{});

        const real corner = smaller(s, a);
        const real overB = smaller(larger(s - b, real{}), a);
        const real overC = smaller(larger(s - c, real{}), a);
        const real cubic = corner * corner * corner - overB * overB * overB - overC * overC * overC;
        const real top =
            s >= a + b ? 6 * a * b * (s - 0.5 * (a + b)) : 3 * a * s * (s - corner) + cubic;
        const real lower = top / (6 * a * b * c);
        store(errors + i,
              load(block.weight + i) * ((height > 0 ? lower : 1 - lower) - load(block.alpha + i)));
    }
    double sum = 0;
    for (int i = 0; i < block.count; ++i)
        sum += errors[i] * errors[i];
    return sum;
}

inline void order(real& a, real& b)
{
    const real low = smaller(a, b);
    b = larger(a, b);
    a = low;
}

inline real partBelow(real low, real high)
{
    const real below = larger(-low, real{});
    return high > 0 ? below / (below + (high > 0 ? high : all(1))) : all(1);
}

//- fractionBelow() without branches. With the heights in order, one formula in the parts of the
//  edges that are below the plane covers the prism and both corners.
inline void volumesBelow(tetrahedronList::block* blocks, int count)
{
    for (int i = 0; i < count; i += lanes)
    {
        tetrahedronList::block& block = blocks[i / tetrahedronList::blockSize];
        const int at = i % tetrahedronList::blockSize;
        real h[4];
        for (int v = 0; v < 4; ++v)
            h[v] = load(block.height[v] + at);
        order(h[0], h[1]);
        order(h[2], h[3]);
        order(h[0], h[2]);
        order(h[1], h[3]);
        order(h[1], h[2]);
        const real ac = partBelow(h[0], h[2]);
        const real ad = partBelow(h[0], h[3]);
        const real bd = partBelow(h[1], h[3]);
        const real sum = partBelow(h[0], h[1]) * ac * ad +
                         partBelow(h[1], h[2]) * (ad * (1 - ac) + bd * (1 - ad)) +
                         (1 - ad) * (1 - bd) * partBelow(h[2], h[3]);
        store(block.volume + at, sum * load(block.volume + at));
    }
}

inline bool findSides(const pointBlock* blocks, int nBlocks, const planeList& list,
                      planeSides* sides)
{
    const double* plane = list.planes;
    for (int p = 0; p < list.count; ++p, plane += list.dims + 1)
    {
        const double z = list.dims == 3 ? plane[2] : 0;
        const double shift =
            plane[list.dims] + (plane[0] * list.corner[0] + plane[1] * list.corner[1] +
                                z * list.corner[list.dims - 1]);
        planeSides found{0, 0};
        for (int i = 0; i < nBlocks * pointBlock::capacity; i += lanes)
        {
            const pointBlock& block = blocks[i / pointBlock::capacity];
            const int at = i % pointBlock::capacity;
            const real height = plane[0] * load(block.x[0] + at) +
                                plane[1] * load(block.x[1] + at) + z * load(block.x[2] + at) -
                                shift;
            found.below |= std::uint64_t(negativeLanes(height + list.margin)) << (i % 64);
            found.above |= std::uint64_t(negativeLanes(list.margin - height)) << (i % 64);
        }
        if (found.below == 0)
            return false;
        sides[p] = found;
    }
    return true;
}

inline kernelSet makeSet(const char* name)
{
    return {name, carry, update, integrate, blockErrors, volumesBelow, findSides};
}
