// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Any mesh: polyhedra in 3D, and polygons in 2D or in the half-plane of a wedge.
//
// Vertices are numbered in the order of their positions, and cells and faces in the order of their
// vertices. No number depends on OpenFOAM's labels or on the decomposition, and none changes when
// the vertices move.
#pragma once

#include "grid/polyhedral/unconnectedCells.H"

namespace twoVelocity
{

class polyGrid final : public cellGrid
{
public:
    static constexpr int ghostLayers = 2;

    struct faceGeometry
    {
        vec3 area;

        //- From the face's first vertex. A warped face is a fan of triangles about this point.
        vec3 centre;
        bool flat;
        bool convex;
    };

private:
    std::vector<vertexKey> vertices_;
    std::vector<vec3> periods_;
    std::vector<vec3> corners_;
    std::vector<vec3> centres_;

    std::vector<int> sortCells(const unconnectedCells& unconnected, const std::vector<int>& places);
    void joinFaces(unconnectedCells& unconnected, const std::vector<int>& places,
                   const std::vector<int>& cellOf, std::vector<cellSide>& sideOfFace);
    vec3 periodsBetween(const vertexKey& from, const vertexKey& to) const;
    void measure(const std::vector<std::uint8_t>& moved);

    template<int D>
    void measureCell(int cell);

    //- The simplices from a tip to each face of a cell. Flat faces that contain `tipVertex` give
    //  none.
    template<int D, class Take>
    void forCone(int cell, const vec3& tip, int tipVertex, const Take& take) const;

    template<int D>
    void cone(int cell, const vec3& tip, int tipVertex, body<D>& parts) const;

    template<int D>
    void makeBody(int cell, body<D>& parts) const;

    template<int D>
    vec3 findPointInside(int cell) const;

public:
    //- Vertex numbers follow vertexKey's order. A face starts at its lowest.
    packedLists<int> faceVertices;
    packedLists<int> cellVertices;
    packedLists<int> vertexCells;

    //- Indices into `boundary`.
    packedLists<int> vertexBoundary;
    std::vector<faceGeometry> faces;

    //- Per cell: the shapeVersion at which it last changed.
    std::vector<int> measuredAt;

    //- For each entry of `sides`, the cell on the other side in space, even behind a baffle.
    std::vector<int> beyond;

    //- Collective. Also gives the number of each of the given cells, and the side of each face.
    polyGrid(int dimensions, const meshThickness& law, std::vector<vec3> periods,
             unconnectedCells unconnected, std::vector<vertexKey> rim, std::vector<int>& cellOf,
             std::vector<cellSide>& sideOfFace);

    int nVertices() const { return int(vertices_.size()); }
    const std::vector<vec3>& periods() const { return periods_; }
    int cornerVertex(int cell) const { return cellVertices[cell][0]; }

    //- Before any vertex has moved. Negative if there is none with this key.
    int findVertex(const vertexKey& key) const;

    //- The position of a vertex's lowest periodic image.
    vec3 base(int vertex) const
    {
        const vertexKey& key = vertices_[vertex];
        return {{key.base[0], key.base[1], key.base[2]}};
    }

    //- Collective. Gives each vertex a new base, and measures the cells and faces that this moves.
    void moveVertices(const std::vector<vec3>& bases);

    //- Of the face with this outline, which starts at the origin. `law` is measured from there.
    faceGeometry measureFace(const std::vector<vec3>& outline, const meshThickness& law) const;

    //- Differences of nearby points keep their accuracy however far the mesh is from the origin.
    [[gnu::always_inline]] vec3 between(int from, int to) const
    {
        const vertexKey& a = vertices_[from];
        const vertexKey& b = vertices_[to];
        vec3 d = {{b.base[0] - a.base[0], b.base[1] - a.base[1], b.base[2] - a.base[2]}};
        if (__builtin_expect(!periods_.empty(), 0))
            d += periodsBetween(a, b);
        return d;
    }

    //- A unit vector, even for the edge of a wedge that lies on the axis and has no area.
    vec3 normal(int face) const
    {
        const vec3 edge = between(faceVertices[face][0], faceVertices[face][1]);
        const vec3 n = dims == 3 ? faces[face].area : vec3{{edge[1], -edge[0], 0}};
        return length(n) > 0 ? unit(n) : n;
    }

    vec3 position(int vertex) const
    {
        vec3 p = base(vertex);
        for (std::size_t i = 0; i < periods_.size(); ++i)
            p += double(vertices_[vertex].periods[i]) * periods_[i];
        return p;
    }

    //- cellGrid::position(), without its virtual calls.
    vec3 middleOf(int cell) const { return corner(cell) + centre(cell); }
    meshThickness thicknessAt(int vertex) const
    {
        return thickness.slope == 0 ? thickness : thickness.from(position(vertex));
    }

    //- More simplices than cellBody() gives, but each lies near one face.
    void coneFromCentre(int cell, body<2>& parts) const;
    void coneFromCentre(int cell, body<3>& parts) const;

    //- From the corner. It is the centre, if all of the cell can be seen from there.
    vec3 pointInside(int cell) const;

    //- The cells that share a vertex with this one and are not cut off from it by a baffle.
    void neighbourhood(int cell, std::vector<int>& cells) const;

    void addSurroundings(const std::vector<int>& seeds, int lastLayer,
                         indexSet& cells) const override;
    vec3 corner(int cell) const override { return corners_[cell]; }
    vec3 centre(int cell) const override { return centres_[cell]; }
    faceShape shape(int face) const override;
    void gradientStencil(int cell, std::vector<std::pair<int, vec3>>& stencil) const override;
    void cellBody(int cell, body<2>& parts) const override;
    void cellBody(int cell, body<3>& parts) const override;
    void faceOutline(int cell, cellSide side, std::vector<vec3>& points) const override;

private:
    mutable indexSet seenVertices_;
    mutable indexSet seenCells_;
    mutable std::vector<int> scratch_;
};

} // namespace twoVelocity
