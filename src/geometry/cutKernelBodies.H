// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The kernels of cutKernels.H. Compiled once for each instruction set, so they have no branches.

//- The fraction of a box that is below level s <= 1/2, for a normal that is scaled as in boxCut.H,
//  to a <= b <= c with a + b + c = 1:
//
//      (s^3 - (s - a)^3 - (s - b)^3 - (s - c)^3)/(6abc)   with the negative terms left out, or
//      (s - (a + b)/2)/c                                  once the plane cuts four parallel edges.
inline real lowerBoxFraction(real a, real b, real c, real s)
{
    const real corner = smaller(s, a);
    const real overB = smaller(larger(s - b, real{}), a);
    const real overC = smaller(larger(s - c, real{}), a);
    const real cubic = corner * corner * corner - overB * overB * overB - overC * overC * overC;
    const real top =
        s >= a + b ? 6 * a * b * (s - 0.5 * (a + b)) : 3 * a * s * (s - corner) + cubic;
    return top / (6 * a * b * c);
}

//- The fraction of a box below a plane, from how far the plane rises along each of its edges and
//  the height of its centre above the plane.
inline real boxFraction(const real* rise, real height)
{
    const real scale = 1 / larger(rise[0] + rise[1] + rise[2], all(1e-30));
    const real low = smaller(rise[0], rise[1]);
    const real high = larger(rise[0], rise[1]);
    const real a = larger(smaller(low, rise[2]) * scale, all(1e-30));
    const real b = larger(larger(low, smaller(high, rise[2])) * scale, all(1e-30));
    const real c = larger(larger(high, rise[2]) * scale, all(1e-30));
    const real lower = lowerBoxFraction(a, b, c, larger(0.5 - absolute(height) * scale, real{}));
    return height > 0 ? lower : 1 - lower;
}

inline double boxErrors(const boxList& boxes, const double* normal, double shift, double* errors)
{
    for (int i = 0; i < boxes.count; i += lanes)
    {
        real rise[3];
        real height = all(-shift);
        for (int axis = 0; axis < 3; ++axis)
        {
            rise[axis] = absolute(normal[axis] * load(boxes.size[axis] + i));
            height += normal[axis] * load(boxes.centre[axis] + i);
        }
        store(errors + i,
              load(boxes.weight + i) * (boxFraction(rise, height) - load(boxes.alpha + i)));
    }
    double sum = 0;
    for (int i = 0; i < boxes.count; ++i)
        sum += errors[i] * errors[i];
    return sum;
}

inline void order(real& a, real& b)
{
    const real low = smaller(a, b);
    b = larger(a, b);
    a = low;
}

//- The part of an edge that is below the plane, from the heights of its ends.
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

constexpr cutKernels cutKernelsOfSet = {boxErrors, volumesBelow, findSides};
