// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Recognises a lattice. Its edges are along the axes, its points lie on common planes, and each of
// its cells spans one gap between planes in each direction.

#include "foam/mesh/meshDescription.H"

#include "settings/tolerances.H"
#include "grid/lattice/latticeGrid.H"

#include "polyMesh.H"

#include <climits>
#include <unordered_set>

namespace twoVelocity
{

using Foam::label;

namespace
{

//- Collective. The coordinates about which the points cluster; none if they do not.
std::vector<double> findPlanes(const meshDescription& description, int axis, double scatter)
{
    std::unordered_set<double> distinct;
    for (const vec3& p : description.points)
        distinct.insert(p[axis]);

    // Each cluster as its two ends, so that the result does not depend on who saw which point.
    const auto clustered = [&](std::vector<double> values)
    {
        std::sort(values.begin(), values.end());
        std::vector<double> ends;
        for (const double x : values)
        {
            if (ends.empty() || x - ends.back() > scatter)
                ends.insert(ends.end(), 2, x);
            ends.back() = x;
        }
        return ends;
    };
    std::vector<double> all;
    for (const std::vector<double>& theirs :
         ranks::share(clustered({distinct.begin(), distinct.end()})))
        all.insert(all.end(), theirs.begin(), theirs.end());
    all = clustered(all);

    std::vector<double> planes;
    for (std::size_t i = 0; i < all.size(); i += 2)
    {
        if (all[i + 1] - all[i] > scatter)
            return {};
        planes.push_back(0.5 * (all[i] + all[i + 1]));
    }
    return planes;
}

//- Finds the axis that each face is normal to, and the shortest edge along each axis.
//  Returns why the mesh is not a lattice, if this shows it.
std::string alignFaces(const Foam::polyMesh& mesh, const meshDescription& description,
                       std::vector<signed char>& axisOf, vec3& shortest)
{
    axisOf.assign(mesh.nFaces(), -1);
    forAll(mesh.faces(), f)
    {
        const Foam::face& face = mesh.faces()[f];
        if (face.size() != 4)
            return "a face is not a quadrilateral";
        int spanned = 0;
        for (int i = 0; i < 4; ++i)
        {
            const vec3 edge = description.points[face[(i + 1) % 4]] - description.points[face[i]];
            const vec3 size = {{std::abs(edge[0]), std::abs(edge[1]), std::abs(edge[2])}};
            const int along = int(std::max_element(size.x, size.x + 3) - size.x);
            const bool inPlane =
                description.dims == 3 ||
                std::abs(dot(toVec(description.meshPoints[face[(i + 1) % 4]] -
                                   description.meshPoints[face[i]]),
                             description.axes[2])) < 0.5 * description.thickness.constant;
            if (!inPlane)
                continue;
            if (size[0] + size[1] + size[2] > size[along] * (1 + 10 * tolerance::latticeScatter) &&
                size[0] + size[1] + size[2] - size[along] >
                    tolerance::roundedPoint * length(description.points[face[i]]))
                return "an edge is not along an axis";
            spanned |= 1 << along;
            shortest[along] = std::min(shortest[along], size[along]);
        }
        for (int axis = 0; axis < description.dims; ++axis)
            if (spanned == ((1 << description.dims) - 1 - (1 << axis)))
                axisOf[f] = static_cast<signed char>(axis);
    }
    return "";
}

std::string markPeriods(const meshDescription& description,
                        std::array<latticeGrid::axisLayout, 3>& layout)
{
    for (const vec3& period : description.periods)
    {
        bool matched = false;
        for (int axis = 0; axis < description.dims; ++axis)
        {
            const double extent = description.highest[axis] - description.lowest[axis];
            if (std::abs(std::abs(period[axis]) - extent) + length(period) -
                    std::abs(period[axis]) <=
                tolerance::period * extent)
                matched = layout[axis].periodic = true;
        }
        if (!matched)
            return "a cyclic patch does not span the mesh along an axis";
    }
    return "";
}

//- Collective. Finds the lattice planes along an axis, and the one that each point is on.
bool indexPoints(const meshDescription& description, int axis, double shortestEdge,
                 std::vector<double>& planes, std::vector<latticeIndex>& pointIndex)
{
    const double reach =
        std::max(std::abs(description.lowest[axis]), std::abs(description.highest[axis]));
    const double scatter = std::min(tolerance::roundedPoint * reach,
                                    tolerance::latticeScatter * ranks::minimum(shortestEdge));
    planes = findPlanes(description, axis, scatter);
    for (std::size_t p = 0; p < pointIndex.size(); ++p)
        pointIndex[p][axis] = int(
            std::lower_bound(planes.begin(), planes.end(), description.points[p][axis] - scatter) -
            planes.begin());
    return planes.size() >= 2;
}

//- Gives each cell the index of its lowest point. False unless every cell is one box of the
//  lattice.
bool indexCells(const Foam::polyMesh& mesh, int dims, const std::vector<signed char>& axisOf,
                const std::vector<latticeIndex>& pointIndex,
                std::vector<latticeGrid::cellInput>& cells)
{
    cells.assign(mesh.nCells(), {{INT_MAX, INT_MAX, dims == 3 ? INT_MAX : 0}, {}});
    std::vector<latticeIndex> highest(mesh.nCells());
    std::vector<unsigned char> nSides(mesh.nCells(), 0);
    const auto extend = [&](label cell, label f)
    {
        nSides[cell] += axisOf[f] >= 0;
        for (const label p : mesh.faces()[f])
            for (int axis = 0; axis < dims; ++axis)
            {
                cells[cell].index[axis] = std::min(cells[cell].index[axis], pointIndex[p][axis]);
                highest[cell][axis] = std::max(highest[cell][axis], pointIndex[p][axis]);
            }
    };
    forAll(mesh.faces(), f)
    {
        extend(mesh.faceOwner()[f], f);
        if (mesh.isInternalFace(f))
            extend(mesh.faceNeighbour()[f], f);
    }
    for (std::size_t c = 0; c < cells.size(); ++c)
        for (int axis = 0; axis < dims; ++axis)
            if (nSides[c] != 2 * dims || highest[c][axis] != cells[c].index[axis] + 1)
                return false;
    return true;
}

} // namespace

void buildLatticeGrid(const Foam::polyMesh& mesh, const meshDescription& description,
                      gridAddressing& addressing)
{
    const auto refused = [&](const std::string& reason)
    {
        addressing.whyNotLattice = ranks::firstMessage(reason);
        return !addressing.whyNotLattice.empty();
    };
    const auto offPlanes = [&](bool found)
    { return refused(found ? "" : "its points do not lie on common planes"); };

    std::vector<signed char> axisOf;
    vec3 shortest = description.highest - description.lowest;
    std::array<latticeGrid::axisLayout, 3> layout;
    if (refused(description.wedge ? "it is a wedge"
                                  : alignFaces(mesh, description, axisOf, shortest)) ||
        refused(markPeriods(description, layout)))
        return;

    std::vector<latticeIndex> pointIndex(mesh.nPoints());
    for (int axis = 0; axis < description.dims; ++axis)
        if (offPlanes(
                indexPoints(description, axis, shortest[axis], layout[axis].planes, pointIndex)))
            return;
    std::vector<latticeGrid::cellInput> cells;
    if (offPlanes(indexCells(mesh, description.dims, axisOf, pointIndex, cells)))
        return;

    // Which side of its owner a face is: 2*axis, and one more for the high side.
    const auto sideNumber = [&](label f)
    {
        const int axis = static_cast<unsigned char>(axisOf[f]);
        return 2 * axis + pointIndex[mesh.faces()[f][0]][axis] -
               cells[mesh.faceOwner()[f]].index[axis];
    };
    for (label f = mesh.nInternalFaces(); f < mesh.nFaces(); ++f)
        if (axisOf[f] >= 0)
            cells[mesh.faceOwner()[f]].kinds[sideNumber(f)] =
                description.kinds[f - mesh.nInternalFaces()];

    auto grid = std::make_unique<latticeGrid>(description.dims, description.thickness.constant,
                                              layout, cells);
    std::size_t hint = 0;
    addressing.cellOf.reserve(cells.size());
    for (const latticeGrid::cellInput& c : cells)
        addressing.cellOf.push_back(grid->slots().find(c.index, hint));
    addressing.sideOf.assign(mesh.nFaces(), {-1});
    forAll(mesh.faces(), f)
    {
        if (axisOf[f] >= 0)
            addressing.sideOf[f] =
                grid->sides[addressing.cellOf[mesh.faceOwner()[f]]][sideNumber(f)];
    }
    addressing.grid = std::move(grid);
}

} // namespace twoVelocity
