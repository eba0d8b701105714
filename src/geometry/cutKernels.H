// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The loops that use vector instructions. One source, kernelBodies.H, is compiled for each
// instruction set, and the widest that the processor has is chosen at run time. Products are never
// fused with sums, so every set gives the same fields to the last bit.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace twoVelocity::simd
{

//- Marks a staggered value whose phase is absent.
constexpr double missing = 1e300;

enum class interpolant
{
    fromm,
    laxWendroff,
    monotonisedCentral,
    upwind,
    ctu
};

//- Consecutive slots of a lattice.
struct row
{
    int index[3];
    int length;

    //- The first slot of the rows from three below to one above, as [axis 2][axis 1].
    int start[5][5];
};

//- One component of one phase's staggered field. Arrays hold each slot's low face or its cell.
struct staggeredStep
{
    int dims;
    int component;
    interpolant method;
    double duration;

    //- By lattice position: cell widths, and one over the gap to the previous node.
    const double* width[3];
    const double* inverseGap[3];

    const double* velocity[3];

    //- The phase's volume that crosses each face, over `duration`.
    const double* flux[3];
    const double* volume;
    const double* oldVolume;
    double* value;

    //- What crosses the low side of each staggered volume along each axis.
    double* carried[3];
};

//- The cells about one that holds a plane. Entries beyond `count` have no weight.
struct cellBlock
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

//- A bit for each point that is below a plane, and for each that is above. Bits repeat after 64.
struct planeSides
{
    std::uint64_t below;
    std::uint64_t above;
};

//- Planes of `dims` + 1 numbers each, a normal and a shift, that are measured from `corner`.
struct planeList
{
    const double* planes;
    int count;
    int dims;
    const double* corner;

    //- A point this near to a plane is on neither side.
    double margin;
};

struct kernelSet
{
    const char* name;

    //- Fills `carried` with the flux times the flux interpolant.
    void (*carry)(const staggeredStep&, const std::vector<row>&);

    //- Moves `value` on by what is carried.
    void (*update)(const staggeredStep&, const std::vector<row>&);

    //- Adds up volume times value, and times its square, over both faces of each cell.
    void (*integrate)(const staggeredStep&, const std::vector<row>&, double* sums);

    //- The error in each cell's alpha under one plane. Returns the sum of their squares.
    double (*blockErrors)(const cellBlock&, const double* normal, double shift, double* errors);

    void (*volumesBelow)(tetrahedronList::block*, int count);

    //- False as soon as a plane has no point below it.
    bool (*findSides)(const pointBlock*, int nBlocks, const planeList&, planeSides*);
};

//- The sets that this processor can run, the plain one first and the widest last.
const std::vector<kernelSet>& available();

//- The widest, unless choose() has named another.
const kernelSet& kernels();

//- False if no available set has this name.
bool choose(const std::string& name);

} // namespace twoVelocity::simd
