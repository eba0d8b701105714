// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A lattice: a rectilinear mesh, with any grading, obstacles and baffles.
//
// Every lattice position near an owned cell has a slot, whether or not a cell is there. So a
// stencil can step from slot to slot without a test, and slots along the first axis are consecutive
// in memory.
//
//     |  slot s - 1  |    slot s    |  slot s + 1  |
//                    ^ lowFace(s, axis), which is face number axis*nCells() + s
//
// A cell is the neighbour of its low faces, so fluxes are positive along the axes. A baffle has two
// faces in one place. The one that belongs to the lower cell is numbered after all the low faces.
#pragma once

#include "grid/cellGrid.H"
#include "grid/lattice/cellImage.H"
#include "grid/lattice/cellRuns.H"

namespace twoVelocity
{

class latticeGrid final : public cellGrid
{
public:
    static constexpr int ghostLayers = 3;

    //- Spare entries at the end of every array, for the last lanes of a vector.
    static constexpr int padding = 16;

    struct axisLayout
    {
        std::vector<double> planes;
        bool periodic = false;
    };

    struct cellInput
    {
        latticeIndex index;

        //- Low and high side of each axis.
        std::array<faceKind, 6> kinds;
    };

private:
    std::array<axisLayout, 3> layout_;
    std::array<std::vector<double>, 3> widths_;
    std::array<std::vector<double>, 3> inverseWidths_;
    std::array<std::vector<double>, 3> inverseGaps_;
    cellRuns ownedRuns_;
    cellRuns slots_;

    struct slot
    {
        latticeIndex index;

        //- Bit 2*axis + high is set where the cell has a boundary face. All are set in a gap.
        std::uint8_t blocked;

        //- The same for the faces on a plane of symmetry.
        std::uint8_t mirrors;

        //- The slots below and above along axes 1 and 2.
        int next[2][2];
    };
    std::vector<slot> slot_;

    int wrapped(int axis, int i) const;
    void makeSlots();
    std::vector<halo::request> findGhosts(std::vector<std::array<faceKind, 6>>& kinds);
    void makeFaces(const std::vector<std::array<faceKind, 6>>& kinds);

public:
    //- Collective. Throws a failure if two cells have the same index.
    latticeGrid(int dimensions, double thickness2D, std::array<axisLayout, 3> layout,
                const std::vector<cellInput>& cells);

    const cellRuns& ownedRuns() const { return ownedRuns_; }
    const cellRuns& slots() const { return slots_; }
    const latticeIndex& index(int cell) const { return slot_[cell].index; }
    int nAlong(int axis) const { return int(layout_[axis].planes.size()) - 1; }
    double extent(int axis) const
    {
        return layout_[axis].planes.back() - layout_[axis].planes.front();
    }
    bool isPeriodic(int axis) const { return layout_[axis].periodic; }

    //- Indexed by lattice position, and valid `padding` places beyond both ends.
    const double* widths(int axis) const { return widths_[axis].data() + padding; }
    const double* inverseWidths(int axis) const { return inverseWidths_[axis].data() + padding; }

    //- One over the distance from a cell's centre to that of the cell below.
    const double* inverseGaps(int axis) const { return inverseGaps_[axis].data() + padding; }
    double width(int cell, int axis) const { return widths(axis)[index(cell)[axis]]; }

    template<int D>
    vec<D> size(int cell) const
    {
        vec<D> s;
        for (int axis = 0; axis < D; ++axis)
            s[axis] = width(cell, axis);
        return s;
    }

    //- The next slot in space, whatever lies between.
    int step(int cell, int axis, bool up) const
    {
        return axis == 0 ? cell + (up ? 1 : -1) : slot_[cell].next[axis - 1][up];
    }

    //- The next cell that fluid can reach, or noCell.
    int reach(int cell, int axis, bool up) const
    {
        return cell < 0 || (slot_[cell].blocked >> (2 * axis + up) & 1) ? noCell
                                                                        : step(cell, axis, up);
    }

    //- The same, but that it goes on beyond a plane of symmetry.
    cellImage beside(const cellImage& from, int axis, bool up) const
    {
        up = up != from.isFlipped(axis);
        const int next = reach(from.cell, axis, up);
        if (next < 0 && from.cell >= 0 && mirrors(from.cell, axis, up))
            return {from.cell, from.flips ^ 1u << axis};
        return {next, from.flips};
    }

    bool mirrors(int cell, int axis, bool high) const
    {
        return (slot_[cell].mirrors >> (2 * axis + high) & 1) != 0;
    }
    bool touchesMirror(int cell) const { return slot_[cell].mirrors != 0; }
    bool touchesBoundary(int cell) const { return slot_[cell].blocked != 0; }
    int lowFace(int cell, int axis) const { return axis * nCells() + cell; }
    int face(int cell, int axis, bool high) const
    {
        if (!high)
            return lowFace(cell, axis);
        return touchesBoundary(cell) && layer[cell] != outside
                   ? sides[cell][2 * axis + 1].face()
                   : lowFace(step(cell, axis, true), axis);
    }

    //- Calls visit(index into `boundary`, axis) for the boundary faces at the low corner of a slot.
    template<class Visit>
    void forBoundaryAt(int vertex, const Visit& visit) const
    {
        for (int above = 0; above < 1 << dims; ++above)
        {
            int cell = vertex;
            for (int axis = 0; axis < dims; ++axis)
                cell = above >> axis & 1 ? cell : step(cell, axis, false);
            for (int axis = 0; axis < dims && layer[cell] != outside; ++axis)
                if (const int i = boundaryIndex(face(cell, axis, !(above >> axis & 1))); i >= 0)
                    visit(i, axis);
        }
    }

    int axisOf(int face) const
    {
        if (face < dims * nCells())
            return int(face >= nCells()) + int(face >= 2 * nCells());
        int axis = 0;
        while (sides[owner[face]][2 * axis + 1].face() != face)
            ++axis;
        return axis;
    }

    //- The slot on the high side of a face.
    int slotAbove(int face, int axis) const
    {
        return face < dims * nCells() ? face - axis * nCells() : step(owner[face], axis, true);
    }

    //- One over the area of a slot's faces across an axis.
    double inverseArea(int cell, int axis) const
    {
        const latticeIndex& p = index(cell);
        const int b = axis == 0 ? 1 : 0;
        const int c = axis == 2 ? 1 : 2;
        return inverseWidths(b)[p[b]] * inverseWidths(c)[p[c]];
    }

    void addSurroundings(const std::vector<int>& seeds, int lastLayer,
                         indexSet& cells) const override;
    vec3 corner(int cell) const override;
    vec3 centre(int cell) const override
    {
        return 0.5 * resized<3>(size<2>(cell)) + vec3{{0, 0, dims == 3 ? 0.5 * width(cell, 2) : 0}};
    }
    faceShape shape(int face) const override;
    void gradientStencil(int cell, std::vector<std::pair<int, vec3>>& stencil) const override;
    void cellBody(int cell, body<2>& parts) const override;
    void cellBody(int cell, body<3>& parts) const override;
    void faceOutline(int cell, cellSide side, std::vector<vec3>& points) const override;
};

} // namespace twoVelocity
