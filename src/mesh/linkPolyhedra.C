// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "mesh/meshLink.H"

#include "mesh/polyGrid.H"

#include "polyMesh.H"
#include "syncTools.H"

namespace twoVelocity
{

using Foam::label;

namespace
{

//- Names each point by the lowest of its periodic images, so that all ranks agree to the last bit.
std::vector<vertexKey> nameVertices(const Foam::polyMesh& mesh, const meshSurvey& survey)
{
    Foam::vectorField base(mesh.nPoints());
    forAll(base, p)
    {
        base[p] = Foam::vector(survey.points[p][0], survey.points[p][1], survey.points[p][2]);
    }
    Foam::syncTools::syncPointList(
        mesh, base,
        [](Foam::vector& a, const Foam::vector& b)
        {
            if (std::lexicographical_compare(b.v_, b.v_ + 3, a.v_, a.v_ + 3))
                a = b;
        },
        Foam::vector::uniform(Foam::VGREAT));

    std::vector<vertexKey> keys;
    forAll(base, p)
    {
        keys.push_back({{base[p][0], base[p][1], base[p][2]}, {}});
        double least = length(survey.points[p] - toVec(base[p]));
        for (int code = 0; code < 27 && least > 0; ++code)
        {
            std::array<int, 3> periods{};
            vec3 rest = survey.points[p] - toVec(base[p]);
            for (int i = 0, digits = code; i < int(survey.periods.size()); ++i, digits /= 3)
            {
                periods[i] = digits % 3 - 1;
                rest += -double(periods[i]) * survey.periods[i];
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

class soupMaker
{
    const Foam::polyMesh& mesh_;
    const meshSurvey& survey_;

    bool isUnsolved(label f) const
    {
        return !mesh_.isInternalFace(f) && survey_.unsolved[f - mesh_.nInternalFaces()];
    }

    void endFace(label cell, label f)
    {
        if (mesh_.faceOwner()[f] == cell)
            soupFace[f] = soup.faces.size();
        soup.endFace(mesh_.isInternalFace(f) ? faceKind::inner
                                             : survey_.kinds[f - mesh_.nInternalFaces()]);
        if (!mesh_.isInternalFace(f))
            for (const int v : soup.faces[soup.faces.size() - 1])
                rim.push_back(soup.vertices[v]);
    }

    void addPolyhedron(label cell)
    {
        for (const label f : mesh_.cells()[cell])
        {
            const Foam::face& face = mesh_.faces()[f];
            forAll(face, i)
            {
                soup.faces.items.push_back(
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
                       dot(toVec(mesh_.faces()[f].areaNormal(mesh_.points())), survey_.axes[2]) > 0;
            });
        const Foam::face outline = dot(cross(survey_.axes[0], survey_.axes[1]), survey_.axes[2]) > 0
                                       ? mesh_.faces()[front]
                                       : mesh_.faces()[front].reverseFace();
        forAll(outline, i)
        {
            const label a = outline[i];
            const label b = outline.nextLabel(i);
            soup.faces.items.insert(soup.faces.items.end(), {int(a), int(b)});
            const auto* const side = std::find_if(faces.begin(), faces.end(),
                                                  [&](label f) {
                                                      return !isUnsolved(f) &&
                                                             mesh_.faces()[f].found(a) &&
                                                             mesh_.faces()[f].found(b);
                                                  });
            if (side != faces.end())
                endFace(cell, *side);
            else
                soup.endFace(faceKind::wall);
        }
    }

public:
    cellSoup soup;
    std::vector<vertexKey> rim;
    std::vector<int> soupFace;

    soupMaker(const Foam::polyMesh& mesh, const meshSurvey& survey)
        : mesh_(mesh), survey_(survey), soupFace(mesh.nFaces(), -1)
    {
        soup.vertices = nameVertices(mesh, survey);
        for (label cell = 0; cell < mesh.nCells(); ++cell)
        {
            survey.dims == 2 ? addPolygon(cell) : addPolyhedron(cell);
            soup.endCell(0);
        }
    }
};

} // namespace

void linkPolyhedra(const Foam::polyMesh& mesh, const meshSurvey& survey, meshLink& link)
{
    soupMaker made(mesh, survey);
    std::vector<cellSide> sides;
    link.grid =
        std::make_unique<polyGrid>(survey.dims, survey.depth, survey.periods, std::move(made.soup),
                                   std::move(made.rim), link.cellOf, sides);
    link.cellOf.resize(mesh.nCells());
    for (const int f : made.soupFace)
        link.sideOf.push_back(f < 0 ? cellSide{-1} : sides[f]);
}

} // namespace twoVelocity
