// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Hands a polyMesh's cells to polyGrid. A cell of a 2D mesh or a wedge becomes the outline of its
// front.

#include "foam/mesh/meshDescription.H"

#include "grid/polyhedral/polyGrid.H"

#include "polyMesh.H"
#include "syncTools.H"

namespace twoVelocity
{

using Foam::label;

void agreeOnPoints(const Foam::polyMesh& mesh, Foam::vectorField& values)
{
    Foam::syncTools::syncPointList(
        mesh, values,
        [](Foam::vector& a, const Foam::vector& b)
        {
            if (std::lexicographical_compare(b.v_, b.v_ + 3, a.v_, a.v_ + 3))
                a = b;
        },
        Foam::vector::uniform(Foam::VGREAT));
}

//- Names each point by the lowest of its periodic images, so that all ranks agree to the last bit.
std::vector<vertexKey> nameVertices(const Foam::polyMesh& mesh, const meshDescription& description)
{
    Foam::vectorField base(mesh.nPoints());
    forAll(base, p)
    {
        base[p] = Foam::vector(description.points[p][0], description.points[p][1],
                               description.points[p][2]);
    }
    agreeOnPoints(mesh, base);

    std::vector<vertexKey> keys;
    forAll(base, p)
    {
        keys.push_back({{base[p][0], base[p][1], base[p][2]}, {}});
        double least = length(description.points[p] - toVec(base[p]));
        for (int code = 0; code < 27 && least > 0; ++code)
        {
            std::array<int, 3> periods{};
            vec3 rest = description.points[p] - toVec(base[p]);
            for (int i = 0, digits = code; i < int(description.periods.size()); ++i, digits /= 3)
            {
                periods[i] = digits % 3 - 1;
                rest += -double(periods[i]) * description.periods[i];
            }
            if (length(rest) < least)
            {
                least = length(rest);
                keys.back().periods = periods;
            }
        }
    }
    return keys;
}

namespace
{

class cellCollector
{
    const Foam::polyMesh& mesh_;
    const meshDescription& description_;

    bool isUnsolved(label f) const
    {
        return !mesh_.isInternalFace(f) && description_.unsolved[f - mesh_.nInternalFaces()];
    }

    void endFace(label cell, label f)
    {
        if (mesh_.faceOwner()[f] == cell)
            faceOfMeshFace[f] = unconnected.faces.size();
        unconnected.endFace(mesh_.isInternalFace(f)
                                ? faceKind::inner
                                : description_.kinds[f - mesh_.nInternalFaces()]);
        if (!mesh_.isInternalFace(f))
            for (const int v : unconnected.faces[unconnected.faces.size() - 1])
                rim.push_back(unconnected.vertices[v]);
    }

    void addPolyhedron(label cell)
    {
        for (const label f : mesh_.cells()[cell])
        {
            const Foam::face& face = mesh_.faces()[f];
            forAll(face, i)
            {
                unconnected.faces.items.push_back(
                    int(face[mesh_.faceOwner()[f] == cell ? i : face.size() - 1 - i]));
            }
            endFace(cell, f);
        }
    }

    //- The outline of the front face. An edge on a wedge's axis has no face, and is a wall.
    void addPolygon(label cell)
    {
        const Foam::cell& faces = mesh_.cells()[cell];
        const label front = *std::find_if(
            faces.begin(), faces.end(),
            [&](label f)
            {
                return isUnsolved(f) &&
                       dot(toVec(mesh_.faces()[f].areaNormal(description_.meshPoints)),
                           description_.axes[2]) > 0;
            });
        const Foam::face outline =
            dot(cross(description_.axes[0], description_.axes[1]), description_.axes[2]) > 0
                ? mesh_.faces()[front]
                : mesh_.faces()[front].reverseFace();
        forAll(outline, i)
        {
            const label a = outline[i];
            const label b = outline.nextLabel(i);
            unconnected.faces.items.insert(unconnected.faces.items.end(), {int(a), int(b)});
            const auto* const side = std::find_if(faces.begin(), faces.end(),
                                                  [&](label f) {
                                                      return !isUnsolved(f) &&
                                                             mesh_.faces()[f].found(a) &&
                                                             mesh_.faces()[f].found(b);
                                                  });
            if (side != faces.end())
                endFace(cell, *side);
            else
                unconnected.endFace(faceKind::wall);
        }
    }

public:
    unconnectedCells unconnected;
    std::vector<vertexKey> rim;
    std::vector<int> faceOfMeshFace;

    cellCollector(const Foam::polyMesh& mesh, const meshDescription& description)
        : mesh_(mesh), description_(description), faceOfMeshFace(mesh.nFaces(), -1)
    {
        unconnected.vertices = nameVertices(mesh, description);
        for (label cell = 0; cell < mesh.nCells(); ++cell)
        {
            description.dims == 2 ? addPolygon(cell) : addPolyhedron(cell);
            unconnected.endCell(0);
        }
    }
};

} // namespace

void buildPolyGrid(const Foam::polyMesh& mesh, const meshDescription& description,
                   gridAddressing& addressing)
{
    cellCollector made(mesh, description);
    std::vector<cellSide> sides;
    addressing.grid = std::make_unique<polyGrid>(description.dims, description.thickness,
                                                 description.periods, std::move(made.unconnected),
                                                 std::move(made.rim), addressing.cellOf, sides);
    addressing.cellOf.resize(mesh.nCells());
    for (const int f : made.faceOfMeshFace)
        addressing.sideOf.push_back(f < 0 ? cellSide{-1} : sides[f]);
}

} // namespace twoVelocity
