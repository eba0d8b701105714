// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What the transport sees of a mesh: the cells a rank owns, ghost cells about them, and faces.
// Cells, faces and each cell's list of faces are ordered by position, never by OpenFOAM's labels,
// so every sum has the same order under any decomposition or numbering.
#pragma once

#include "geometry/simplex.H"
#include "grid/containers.H"
#include "parallel/halo.H"

#include <algorithm>

namespace twoVelocity
{

//- A face as seen from one of its cells.
struct cellSide
{
    int code;

    static cellSide of(int face, bool isNeighbour) { return {2 * face + int(isNeighbour)}; }
    int face() const { return code >> 1; }
    bool isNeighbour() const { return (code & 1) != 0; }

    //- The paper's o: +1 where a positive flux leaves the cell.
    double outward() const { return 1 - 2 * (code & 1); }
};

enum class faceKind : std::uint8_t
{
    inner,
    wall,
    symmetry,
    patch
};

struct boundaryFace
{
    int face;
    int cell;
    double outward;

    //- On a wall or symmetry patch. It is open all the same wherever it is given a flux.
    bool wall;
};

struct faceShape
{
    vec3 area;

    //- From the centres of the owner and of the neighbour to the centre of the face.
    vec3 fromCentre[2];
};

class cellGrid
{
public:
    static constexpr int noCell = -1;
    static constexpr std::uint8_t outside = 255;

    int dims = 3;
    meshThickness thickness = unitThickness;

    //- The grid's axes and origin in the mesh's coordinates. In 2D the last axis is unsolved.
    //  They follow a mesh in rigid motion.
    vec3 axes[3] = {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}};
    vec3 origin{};

    //- Per cell: 0 if owned, else the ghost layer, or `outside` for a gap in a lattice.
    std::vector<std::uint8_t> layer;
    std::vector<double> volume;
    packedLists<cellSide> sides;
    std::vector<int> owned;
    std::vector<int> ghosts;

    //- On a grid that deforms: each cell's dV/dt, which a flux relative to the faces must make up.
    //  Empty on any other.
    std::vector<double> growth;

    //- Goes up, on all ranks, whenever cells have changed their shapes.
    int shapeVersion = 0;

    //- Per face. A positive flux runs from owner to neighbour. One of the two is a boundaryCode()
    //  on a boundary, and noCell at the rim of the ghosts.
    std::vector<int> owner;
    std::vector<int> neighbour;
    std::vector<boundaryFace> boundary;

    halo cellHalo;
    halo faceHalo;
    halo boundaryHalo;

    cellGrid() = default;
    cellGrid(const cellGrid&) = delete;
    cellGrid& operator=(const cellGrid&) = delete;
    virtual ~cellGrid() = default;

    int nCells() const { return int(layer.size()); }
    int nFaces() const { return int(owner.size()); }

    //- The number that stands for a boundary face in `owner`, `neighbour` or a donor. Applied to
    //  such a number, it gives the index into `boundary` back.
    static int boundaryCode(int index) { return -2 - index; }

    double growthOf(int cell) const { return growth.empty() ? 0 : growth[cell]; }

    //- The index into `boundary`, or a negative number for any other face.
    int boundaryIndex(int face) const
    {
        return boundaryCode(std::min(owner[face], neighbour[face]));
    }

    //- The cell on the other side of a face. Negative if there is none.
    int across(cellSide side) const
    {
        return side.isNeighbour() ? owner[side.face()] : neighbour[side.face()];
    }

    //- From the grid's axes to the mesh's, and back.
    vec3 meshVector(const vec3& v) const
    {
        return v[0] * axes[0] + v[1] * axes[1] + v[2] * axes[2];
    }
    vec3 gridVector(const vec3& v) const
    {
        return {{dot(v, axes[0]), dot(v, axes[1]), dot(v, axes[2])}};
    }

    //- A cell's centre, from the grid's origin.
    vec3 position(int cell) const { return corner(cell) + centre(cell); }

    //- On a lattice: the vector in a cell whose components are the means of opposite faces' values.
    vec3 atCentre(const std::vector<double>& onFaces, int cell) const
    {
        vec3 mean{};
        for (int i = 0; i < sides[cell].size(); ++i)
            mean[i / 2] += 0.5 * onFaces[sides[cell][i].face()];
        return mean;
    }

    //- A point given from the corner of a cell, in the mesh's coordinates.
    vec3 meshPoint(int cell, const vec3& p) const { return origin + meshVector(corner(cell) + p); }

    //- Adds the cells that share a vertex with any of `seeds`, up to a ghost layer.
    virtual void addSurroundings(const std::vector<int>& seeds, int lastLayer,
                                 indexSet& cells) const = 0;

    //- The vertex from which a cell's shape and its interface plane are measured.
    virtual vec3 corner(int cell) const = 0;
    virtual vec3 centre(int cell) const = 0;
    virtual faceShape shape(int face) const = 0;

    //- Cells near enough to fit a gradient to, and the offsets of their centres.
    virtual void gradientStencil(int cell, std::vector<std::pair<int, vec3>>& stencil) const = 0;

    //- A cell as signed simplices measured from its corner, in the grid's number of dimensions.
    virtual void cellBody(int cell, body<2>& parts) const = 0;
    virtual void cellBody(int cell, body<3>& parts) const = 0;

    //- The outline of a face of a cell, measured from that cell's corner. Two points in 2D.
    virtual void faceOutline(int cell, cellSide side, std::vector<vec3>& points) const = 0;

protected:
    //- Attaches a cell to a face, as the next side in its list.
    void attach(int cell, int face, bool isNeighbour, faceKind kind);

    //- Collective. Lists the owned cells and ghosts, and links each ghost to its source.
    void connect(const std::vector<halo::request>& ghostCells);
};

//- Whether this rank computes a face's value, and does not get it from the halo.
inline bool ownsFace(const cellGrid& grid, int face)
{
    const int cell = grid.neighbour[face] >= 0 ? grid.neighbour[face] : grid.owner[face];
    return cell >= 0 && grid.layer[cell] == 0;
}

} // namespace twoVelocity
