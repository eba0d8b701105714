// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Plane cuts of many boxes, tetrahedra or points at once, with vector instructions.
#pragma once

#include <cstdint>
#include <vector>

namespace twoVelocity
{

//- Boxes with their volume fractions. Entries beyond `count` must have no weight.
struct boxList
{
    static constexpr int capacity = 32;

    int count;
    double centre[3][capacity];
    double size[3][capacity];
    double alpha[capacity];
    double weight[capacity];
};

//- The heights of the vertices of tetrahedra above their planes, in blocks of eight.
class tetrahedronList
{
public:
    static constexpr int blockSize = 8;

    struct block
    {
        double height[4][blockSize];

        //- Each tetrahedron's volume, which the kernel turns into its volume below the plane.
        double volume[blockSize];
    };

private:
    std::vector<block> blocks_;
    int size_ = 0;

public:
    int size() const { return size_; }
    block* blocks() { return blocks_.data(); }
    double volume(int i) const { return blocks_[i / blockSize].volume[i % blockSize]; }
    void clear() { size_ = 0; }

    void add(const double* heights, double volume)
    {
        if (size_ == int(blocks_.size()) * blockSize)
            blocks_.emplace_back();
        block& last = blocks_[size_ / blockSize];
        for (int v = 0; v < 4; ++v)
            last.height[v][size_ % blockSize] = heights[v];
        last.volume[size_++ % blockSize] = volume;
    }
};

//- Up to eight points, by axis.
struct pointBlock
{
    static constexpr int capacity = 8;
    double x[3][capacity];
};

//- A plane, with a bit for each point that is below it and for each that is above. A point within
//  `margin` is on neither side. Bits repeat after 64.
struct planeSides
{
    double normal[3];
    double shift;
    double margin;
    std::uint64_t below;
    std::uint64_t above;
};

//- Up to eight faces of a body, by their unit normals. Along its normal a face reaches from `low`
//  to `high`, and the whole body up to `top`. Those not in use have no normal, and levels of 1.
struct slabBlock
{
    static constexpr int capacity = 8;
    double normal[3][capacity];
    double low[capacity];
    double high[capacity];
    double top[capacity];
};

//- Up to eight triangles, by vertex and axis. Those not in use are all zero.
struct triangleBlock
{
    static constexpr int capacity = 8;
    double x[3][3][capacity];
};

struct cutKernels
{
    //- errors[i] = weight (fraction of box i below the plane - alpha). Returns the sum of squares.
    double (*boxErrors)(const boxList&, const double* normal, double shift, double* errors);

    //- Replaces each tetrahedron's volume by its volume below its plane.
    void (*volumesBelow)(tetrahedronList::block*, int count);

    //- Finds the side of each plane that each point is on. False as soon as a plane has none below.
    bool (*findSides)(const pointBlock*, int nPoints, planeSides*, int nPlanes);

    //- A bit for each face of a body, moved by `offset`, that may lie between the origin and some
    //  of the points. None if the points are all above one `top`. Bits repeat after 64.
    std::uint64_t (*facesBefore)(const pointBlock*, int nPoints, const slabBlock*, int nFaces,
                                 const double* offset, double margin);

    //- Triangles, moved by `offset`, are seen from the origin. Of those that have a bit in
    //  `chosen`, it keeps the ones whose shadows may meet the convex hull of the points.
    unsigned (*keepShadows)(const pointBlock*, int nPoints, const triangleBlock&, unsigned chosen,
                            const double* offset, double margin);

    //- Cuts the body that outward triangles enclose by the plane through `origin`. The five sums
    //  are the volume below it, the area of the section, and that area's moment about the origin.
    void (*cutSurface)(const triangleBlock*, int nTriangles, const double* unitNormal,
                       const double* origin, double* sums);

    //- Those of the instruction set in use.
    static const cutKernels& get();
};

} // namespace twoVelocity
