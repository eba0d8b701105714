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

inline bool findSides(const pointBlock* blocks, int nPoints, planeSides* planes, int nPlanes)
{
    for (planeSides* plane = planes; plane < planes + nPlanes; ++plane)
    {
        std::uint64_t below = 0;
        std::uint64_t above = 0;
        for (unsigned i = 0; i < unsigned(nPoints); i += lanes)
        {
            const pointBlock& block = blocks[i / pointBlock::capacity];
            const unsigned at = i % pointBlock::capacity;
            const real height = plane->normal[0] * load(block.x[0] + at) +
                                plane->normal[1] * load(block.x[1] + at) +
                                plane->normal[2] * load(block.x[2] + at) - plane->shift;
            below |= std::uint64_t(negativeLanes(height + plane->margin)) << (i % 64);
            above |= std::uint64_t(negativeLanes(plane->margin - height)) << (i % 64);
        }
        plane->below = below;
        plane->above = above;
        if (below == 0)
            return false;
    }
    return true;
}

inline std::uint64_t facesBefore(const pointBlock* points, int nPoints, const slabBlock* slabs,
                                 int nFaces, const double* offset, double margin)
{
    std::uint64_t faces = 0;
    for (unsigned i = 0; i < unsigned(nFaces); i += lanes)
    {
        const slabBlock& slab = slabs[i / slabBlock::capacity];
        const unsigned at = i % slabBlock::capacity;
        const real n[3] = {load(slab.normal[0] + at), load(slab.normal[1] + at),
                           load(slab.normal[2] + at)};
        real lowest = all(1e100);
        real highest = {};
        for (unsigned p = 0; p < unsigned(nPoints); ++p)
        {
            const auto& x = points[p / pointBlock::capacity].x;
            const unsigned k = p % pointBlock::capacity;
            const real level = n[0] * x[0][k] + n[1] * x[1][k] + n[2] * x[2][k];
            lowest = smaller(lowest, level);
            highest = larger(highest, level);
        }
        const real moved = n[0] * offset[0] + n[1] * offset[1] + n[2] * offset[2];
        if (negativeLanes(load(slab.top + at) + moved - margin - lowest))
            return 0;
        const unsigned reached =
            negativeLanes(load(slab.low + at) + moved + margin - highest) &
            negativeLanes(smaller(lowest, real{}) - (load(slab.high + at) + moved - margin));
        faces |= std::uint64_t(reached) << (i % 64);
    }
    return faces;
}

//- The planes that bound the shadow of a triangle: three through the origin, and then its own.
//  A height is n . x + the fourth number, and is negative inside by more than the margin.
inline void findShadow(const real (&v)[3][3], double margin, real (&planes)[4][4])
{
    for (int k = 0; k < 3; ++k)
    {
        const int a = (k + 1) % 3;
        const int b = (k + 2) % 3;
        for (int i = 0; i < 3; ++i)
            planes[i][k] =
                (v[(i + 1) % 3][a] - v[i][a]) * v[i][b] - (v[(i + 1) % 3][b] - v[i][b]) * v[i][a];
        planes[3][k] =
            (v[2][a] - v[0][a]) * (v[1][b] - v[0][b]) - (v[2][b] - v[0][b]) * (v[1][a] - v[0][a]);
    }
    const real level = planes[3][0] * v[0][0] + planes[3][1] * v[0][1] + planes[3][2] * v[0][2];
    for (real(&plane)[4] : planes)
    {
        for (int k = 0; k < 3; ++k)
            plane[k] = level < 0 ? plane[k] : -plane[k];
        plane[3] = margin * (absolute(plane[0]) + absolute(plane[1]) + absolute(plane[2]));
    }
    planes[3][3] += absolute(level);
}

//- Let t be a point's height above a triangle's own plane, and s that above a side of its shadow.
//  t + mu s = 0 is a plane through an edge, with the shadow below it for any mu >= 0. Each point
//  bounds the mu that leave it above. If some mu is left, the shadow misses the points' hull.
__attribute__((flatten)) inline unsigned keepShadows(const pointBlock* points, int nPoints,
                                                     const triangleBlock& triangles,
                                                     unsigned chosen, const double* offset,
                                                     double margin)
{
    for (int at = 0; at < triangleBlock::capacity; at += lanes)
    {
        if (!(chosen >> at & firstLanes(lanes)))
            continue;
        real v[3][3];
        for (int i = 0; i < 3; ++i)
            for (int k = 0; k < 3; ++k)
                v[i][k] = load(triangles.x[i][k] + at) + offset[k];
        real planes[4][4];
        findShadow(v, margin, planes);

        real least[3] = {};
        real most[3] = {all(1e200), all(1e200), all(1e200)};
        for (unsigned p = 0; p < unsigned(nPoints); ++p)
        {
            const auto& x = points[p / pointBlock::capacity].x;
            const unsigned k = p % pointBlock::capacity;
            real h[4];
            for (int i = 0; i < 4; ++i)
                h[i] = planes[i][0] * x[0][k] + planes[i][1] * x[1][k] + planes[i][2] * x[2][k] +
                       planes[i][3];
            for (int i = 0; i < 3; ++i)
            {
                const real mu = h[3] / larger(absolute(h[i]), all(1e-100));
                least[i] = larger(least[i], h[i] > 0 ? -mu : real{});
                most[i] = smaller(most[i], h[i] > 0 ? all(1e200) : mu);
            }
        }
        const real room =
            larger(larger(most[0] - least[0], most[1] - least[1]), most[2] - least[2]);
        chosen &= ~((~negativeLanes(room) & firstLanes(lanes)) << at);
    }
    return chosen;
}

inline real tripleProduct(const real* a, const real* b, const real* c)
{
    return a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) +
           a[2] * (b[0] * c[1] - b[1] * c[0]);
}

//- Turns each triangle so that the vertex which is alone on its side comes first. A vertex has
//  three coordinates and its height.
inline void putLoneVertexFirst(const real (&v)[3][4], real (&turned)[3][4])
{
    const real side[3] = {v[0][3] < 0 ? all(-1) : all(1), v[1][3] < 0 ? all(-1) : all(1),
                          v[2][3] < 0 ? all(-1) : all(1)};
    for (int i = 0; i < 3; ++i)
        for (int k = 0; k < 4; ++k)
        {
            const real otherwise = side[0] == side[2] ? v[(i + 1) % 3][k] : v[i][k];
            turned[i][k] = side[0] == side[1] ? v[(i + 2) % 3][k] : otherwise;
        }
}

//- The body below the plane is the cone from the origin over the triangles' parts below it. The
//  section is the fan from the origin over the segments p q in which the plane cuts them.
__attribute__((flatten)) inline void cutSurface(const triangleBlock* blocks, int nTriangles,
                                                const double* normal, const double* origin,
                                                double* sums)
{
    constexpr int capacity = triangleBlock::capacity;
    const real n[3] = {all(normal[0]), all(normal[1]), all(normal[2])};
    real parts[5][capacity / lanes] = {};
    for (int i = 0; i < nTriangles; i += lanes)
    {
        real given[3][4];
        for (int j = 0; j < 3; ++j)
        {
            for (int k = 0; k < 3; ++k)
                given[j][k] = load(blocks[i / capacity].x[j][k] + i % capacity) - origin[k];
            given[j][3] = n[0] * given[j][0] + n[1] * given[j][1] + n[2] * given[j][2];
        }
        real v[3][4];
        putLoneVertexFirst(given, v);

        const real othersSide = v[1][3] < 0 ? all(-1) : all(1);
        const real loneSide = v[0][3] < 0 ? all(-1) : all(1);
        const real height = loneSide == othersSide ? real{} : v[0][3];
        const real toP = height / (loneSide == othersSide ? all(1) : v[0][3] - v[1][3]);
        const real toQ = height / (loneSide == othersSide ? all(1) : v[0][3] - v[2][3]);
        real p[3];
        real q[3];
        for (int k = 0; k < 3; ++k)
        {
            v[1][k] -= v[0][k];
            v[2][k] -= v[0][k];
            p[k] = v[0][k] + toP * v[1][k];
            q[k] = v[0][k] + toQ * v[2][k];
        }
        const real area = othersSide * tripleProduct(n, q, p);
        const int at = i % capacity / lanes;
        parts[0][at] +=
            (othersSide > 0 ? toP * toQ : 1 - toP * toQ) * tripleProduct(v[0], v[1], v[2]);
        parts[1][at] += area;
        for (int k = 0; k < 3; ++k)
            parts[2 + k][at] += area * (p[k] + q[k]);
    }

    // In eight parts, so that every instruction set adds in the same order.
    for (int k = 0; k < 5; ++k)
    {
        double e[capacity];
        std::memcpy(e, parts[k], sizeof(e));
        sums[k] = (((e[0] + e[4]) + (e[2] + e[6])) + ((e[1] + e[5]) + (e[3] + e[7]))) *
                  (k == 1 ? 0.5 : 1.0 / 6);
    }
}

constexpr cutKernels cutKernelsOfSet = {boxErrors,   volumesBelow, findSides,
                                        facesBefore, keepShadows,  cutSurface};
