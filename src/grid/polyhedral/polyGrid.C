// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "grid/polyhedral/polyGrid.H"

#include "settings/tolerances.H"

#include <algorithm>
#include <numeric>
#include <utility>

namespace twoVelocity
{

namespace
{

bool before(const listView<int>& a, const listView<int>& b)
{
    return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end());
}

//- The lists are first counted out by their first vertex, which leaves only a few to compare.
std::vector<int> sortedOrder(const packedLists<int>& lists, int nVertices)
{
    std::vector<int> next(nVertices + 1, 0);
    for (int i = 0; i < lists.size(); ++i)
        ++next[lists[i][0] + 1];
    std::partial_sum(next.begin(), next.end(), next.begin());
    std::vector<int> order(lists.size());
    for (int i = 0; i < lists.size(); ++i)
        order[next[lists[i][0]]++] = i;
    for (int v = 0; v < nVertices; ++v)
        std::sort(order.begin() + (v > 0 ? next[v - 1] : 0), order.begin() + next[v],
                  [&](int a, int b) { return before(lists[a], lists[b]); });
    return order;
}

//- Rewrites a face to start at its lowest vertex, and to go on to the lower of that one's
//  neighbours. Both of its cells then list it alike. True if this has turned it over.
bool normalise(int* first, int* last)
{
    if (last - first == 2)
    {
        const bool turn = first[1] < first[0];
        std::sort(first, last);
        return turn;
    }
    std::rotate(first, std::min_element(first, last), last);
    const bool turn = last[-1] < first[1];
    if (turn)
        std::reverse(first + 1, last);
    return turn;
}

void append(packedLists<int>& lists, const listView<int>& list)
{
    lists.items.insert(lists.items.end(), list.begin(), list.end());
    lists.endList();
}

} // namespace

polyGrid::polyGrid(int dimensions, const meshThickness& law, std::vector<vec3> periods,
                   unconnectedCells unconnected, std::vector<vertexKey> rim,
                   std::vector<int>& cellOf, std::vector<cellSide>& sideOfFace)
    : periods_(std::move(periods))
{
    dims = dimensions;
    thickness = law;
    std::vector<halo::request> ghostCells = unconnected.addGhosts(std::move(rim), ghostLayers);
    vertices_ = std::move(unconnected.vertices);
    cellOf = sortCells(unconnected);
    joinFaces(unconnected, cellOf, sideOfFace);
    vertexCells = transposed(cellVertices, nVertices());

    packedLists<int> boundaryVertices;
    for (const boundaryFace& b : boundary)
        append(boundaryVertices, faceVertices[b.face]);
    vertexBoundary = transposed(boundaryVertices, nVertices());
    seenVertices_ = indexSet(nVertices());
    seenCells_ = indexSet(nCells());
    measure(std::vector<std::uint8_t>(nVertices(), 1));

    // A ghost knows its source by the number that it had in its owner's list of cells.
    for (halo::request& ghost : ghostCells)
        ghost.ghost = cellOf[ghost.ghost];
    std::vector<int> source(nCells());
    std::iota(source.begin(), source.end(), 0);
    halo(ghostCells, [&](int cell, int) { return cellOf[cell]; }).sync(source);
    for (halo::request& ghost : ghostCells)
        ghost.cell = source[ghost.ghost];
    connect(ghostCells);
}

//- Numbers the cells in the order of their lists of vertices, and returns each one's number.
std::vector<int> polyGrid::sortCells(const unconnectedCells& unconnected)
{
    packedLists<int> unsorted;
    for (int c = 0; c < unconnected.nCells(); ++c)
    {
        scratch_.assign(unconnected.faces[unconnected.firstFace[c]].begin(),
                        unconnected.faces[unconnected.firstFace[c + 1] - 1].end());
        std::sort(scratch_.begin(), scratch_.end());
        append(unsorted,
               {scratch_.data(), std::unique(scratch_.data(), scratch_.data() + scratch_.size())});
    }
    std::vector<int> cellOf(unconnected.nCells());
    for (const int c : sortedOrder(unsorted, nVertices()))
    {
        cellOf[c] = nCells();
        layer.push_back(unconnected.layer[c]);
        append(cellVertices, unsorted[c]);
    }
    return cellOf;
}

//- Each cell came with its own copy of each face, which is here called a half. Sorting the halves
//  brings the two of an inner face together. The two halves of a baffle stay two faces.
void polyGrid::joinFaces(unconnectedCells& unconnected, const std::vector<int>& cellOf,
                         std::vector<cellSide>& sideOfFace)
{
    const int nHalves = unconnected.faces.size();
    std::vector<bool> turned(nHalves);
    std::vector<int> cellOfHalf(nHalves);
    std::vector<int> givenCell(nCells());
    for (int c = 0; c < unconnected.nCells(); ++c)
    {
        givenCell[cellOf[c]] = c;
        for (int h = unconnected.firstFace[c]; h < unconnected.firstFace[c + 1]; ++h)
        {
            int* items = unconnected.faces.items.data();
            turned[h] = normalise(items + unconnected.faces.start[h],
                                  items + unconnected.faces.start[h + 1]);
            cellOfHalf[h] = cellOf[c];
        }
    }

    std::vector<int> order = sortedOrder(unconnected.faces, nVertices());
    std::vector<int> other(nHalves, noCell);
    sideOfFace.resize(nHalves);
    for (int i = 0; i < nHalves; ++i)
    {
        if (i + 1 < nHalves && turned[order[i]] &&
            !before(unconnected.faces[order[i]], unconnected.faces[order[i + 1]]))
            std::swap(order[i], order[i + 1]);
        const int h = order[i];
        const bool second = i > 0 && !before(unconnected.faces[order[i - 1]], unconnected.faces[h]);
        if (second)
        {
            other[h] = cellOfHalf[order[i - 1]];
            other[order[i - 1]] = cellOfHalf[h];
        }
        if (!second || unconnected.kinds[h] != faceKind::inner)
            append(faceVertices, unconnected.faces[h]);
        sideOfFace[h] = cellSide::of(faceVertices.size() - 1, turned[h]);
    }

    owner.assign(faceVertices.size(), noCell);
    neighbour = owner;
    for (int c = 0; c < nCells(); ++c)
    {
        scratch_.resize(unconnected.firstFace[givenCell[c] + 1] -
                        unconnected.firstFace[givenCell[c]]);
        std::iota(scratch_.begin(), scratch_.end(), unconnected.firstFace[givenCell[c]]);
        std::sort(scratch_.begin(), scratch_.end(),
                  [&](int a, int b) { return sideOfFace[a].code < sideOfFace[b].code; });
        for (const int h : scratch_)
        {
            attach(c, sideOfFace[h].face(), turned[h], unconnected.kinds[h]);
            beyond.push_back(other[h]);
        }
        sides.endList();
    }
}

polyGrid::faceGeometry polyGrid::measureFace(const std::vector<vec3>& p,
                                             const meshThickness& law) const
{
    const int n = int(p.size());
    vec3 mean{};
    double size = 0;
    for (const vec3& point : p)
    {
        mean += (1.0 / n) * point;
        size = std::max(size, dot(point, point));
    }
    size = std::sqrt(size);
    if (dims == 2)
        return {law.at(mean) * vec3{{p[1][1], -p[1][0], 0}}, mean, true, true};

    // OpenFOAM's face centre, so that the cells have OpenFOAM's volumes.
    faceGeometry face{{}, {}, true, true};
    double weight = 0;
    for (int i = 0; i < n; ++i)
    {
        const vec3& next = p[i + 1 < n ? i + 1 : 0];
        const vec3 area = 0.5 * cross(next - p[i], mean - p[i]);
        face.area += area;
        face.centre += length(area) * (p[i] + next + mean);
        weight += 3 * length(area);
    }
    face.centre = weight > 0 ? (1 / weight) * face.centre : mean;
    const double warp = tolerance::flat * size * length(face.area);
    for (const vec3& point : p)
        face.flat = face.flat && (n == 3 || std::abs(dot(face.area, point)) <= warp);
    for (int i = 0; i < n && face.flat; ++i)
    {
        const vec3 inwards = cross(face.area, p[i + 1 < n ? i + 1 : 0] - p[i]);
        const double least = -tolerance::touching * size * length(inwards);
        for (const vec3& point : p)
            face.convex = face.convex && dot(inwards, point - p[i]) >= least;
    }
    return face;
}

//- The faces and cells that have one of these vertices.
void polyGrid::measure(const std::vector<std::uint8_t>& moved)
{
    const auto hasMoved = [&](const listView<int>& list)
    { return std::any_of(list.begin(), list.end(), [&](int v) { return moved[v]; }); };
    faces.resize(nFaces());
    std::vector<vec3> outline;
    for (int f = 0; f < nFaces(); ++f)
    {
        const listView<int> loop = faceVertices[f];
        if (!hasMoved(loop))
            continue;
        outline.clear();
        for (const int v : loop)
            outline.push_back(between(loop[0], v));
        faces[f] = measureFace(outline, thicknessAt(loop[0]));
    }

    volume.resize(nCells());
    centres_.resize(nCells());
    const auto measureCells = [&](auto parts)
    {
        for (int c = 0; c < nCells(); ++c)
        {
            if (!hasMoved(cellVertices[c]))
                continue;
            cone(c, {}, cornerVertex(c), parts);
            double plain = 0;
            vec3 moment{};
            for (const auto& s : parts)
            {
                plain += s.volume;
                moment += s.volume * resized<3>(s.centroid());
            }
            volume[c] = volumeOf(parts, thicknessAt(cornerVertex(c)));
            centres_[c] = plain > 0 ? (1 / plain) * moment : moment;
        }
    };
    dims == 2 ? measureCells(body<2>()) : measureCells(body<3>());
    if (ranks::any(std::any_of(volume.begin(), volume.end(), [](double v) { return v <= 0; })))
        throw failure("a cell has no positive volume. Run checkMesh and mend the mesh");
}

int polyGrid::findVertex(const vertexKey& key) const
{
    const auto found = std::lower_bound(vertices_.begin(), vertices_.end(), key);
    return found != vertices_.end() && *found == key ? int(found - vertices_.begin()) : -1;
}

void polyGrid::moveVertices(const std::vector<vec3>& bases)
{
    std::vector<std::uint8_t> moved(nVertices());
    for (int v = 0; v < nVertices(); ++v)
    {
        const std::array<double, 3> to = {bases[v][0], bases[v][1], bases[v][2]};
        moved[v] = std::exchange(vertices_[v].base, to) != to;
    }
    if (!ranks::any(std::find(moved.begin(), moved.end(), 1) != moved.end()))
        return;
    ++shapeVersion;
    measure(moved);
}

template<int D>
void polyGrid::cone(int cell, const vec3& tip, int tipVertex, body<D>& parts) const
{
    parts.clear();
    const int from = cornerVertex(cell);
    for (const cellSide side : sides[cell])
    {
        const listView<int> loop = faceVertices[side.face()];
        const faceGeometry& face = faces[side.face()];
        if (face.flat && std::find(loop.begin(), loop.end(), tipVertex) != loop.end())
            continue;
        const auto point = [&](int i) { return resized<D>(between(from, loop[i % loop.size()])); };
        const int first = side.isNeighbour() ? 1 : 0;
        if constexpr (D == 2)
        {
            parts.push_back(makeSimplex(resized<2>(tip), point(first), point(1 - first)));
        }
        else
        {
            const vec3 hub = face.flat ? point(0) : point(0) + face.centre;
            for (int i = face.flat; i < loop.size() - face.flat; ++i)
                parts.push_back(makeSimplex(tip, hub, point(i + first), point(i + 1 - first)));
        }
    }
}

template<int D>
void polyGrid::makeBody(int cell, body<D>& parts) const
{
    // A cone from the corner has fewer parts, but from the centre they are more surely positive.
    cone(cell, {}, cornerVertex(cell), parts);
    const double least = -tolerance::touching * volumeOf(parts);
    if (std::any_of(parts.begin(), parts.end(),
                    [&](const simplex<D>& s) { return s.volume < least; }))
        cone(cell, centres_[cell], -1, parts);
}

void polyGrid::cellBody(int cell, body<2>& parts) const
{
    makeBody(cell, parts);
}

void polyGrid::cellBody(int cell, body<3>& parts) const
{
    makeBody(cell, parts);
}

void polyGrid::coneFromCentre(int cell, body<2>& parts) const
{
    cone(cell, centres_[cell], -1, parts);
}

void polyGrid::coneFromCentre(int cell, body<3>& parts) const
{
    cone(cell, centres_[cell], -1, parts);
}

template<int D>
vec3 polyGrid::findPointInside(int cell) const
{
    body<D> parts;
    coneFromCentre(cell, parts);
    const double least = tolerance::flat * volumeOf(parts);
    if (std::all_of(parts.begin(), parts.end(), [&](const auto& s) { return s.volume > least; }))
        return centres_[cell];

    // The signs of the simplices that hold a point add up to one if it is inside.
    const auto isInside = [&](const vec<D>& p)
    {
        int count = 0;
        for (const simplex<D>& s : parts)
        {
            bool holds = std::abs(s.volume) > least;
            for (int i = 0; i <= D && holds; ++i)
                holds = sideOf(s, i).height(p) < 0;
            count += holds ? (s.volume > 0 ? 1 : -1) : 0;
        }
        return count == 1;
    };
    std::stable_sort(parts.begin(), parts.end(),
                     [](const auto& a, const auto& b) { return a.volume > b.volume; });
    for (const double depth : {0.613, 0.287, 0.031})
        for (const simplex<D>& s : parts)
        {
            // Uneven weights keep it off the planes of a symmetric cell.
            const vec<D> onFacet = 0.317 * s.v[1] + 0.391 * s.v[2] + 0.292 * s.v[D];
            if (const vec<D> p = onFacet + depth * (s.v[0] - onFacet); isInside(p))
                return resized<3>(p);
        }
    return centres_[cell];
}

vec3 polyGrid::pointInside(int cell) const
{
    return dims == 2 ? findPointInside<2>(cell) : findPointInside<3>(cell);
}

vec3 polyGrid::periodsBetween(const vertexKey& from, const vertexKey& to) const
{
    vec3 sum{};
    for (std::size_t i = 0; i < periods_.size(); ++i)
        sum += double(to.periods[i] - from.periods[i]) * periods_[i];
    return sum;
}

vec3 polyGrid::position(int vertex) const
{
    const vertexKey& key = vertices_[vertex];
    vec3 p = base(vertex);
    for (std::size_t i = 0; i < periods_.size(); ++i)
        p += double(key.periods[i]) * periods_[i];
    return p;
}

void polyGrid::neighbourhood(int cell, std::vector<int>& cells) const
{
    bool onBoundary = false;
    for (const int v : cellVertices[cell])
    {
        onBoundary = onBoundary || vertexBoundary[v].size() > 0;
        for (const int c : vertexCells[v])
            seenCells_.insert(c);
    }
    if (onBoundary)
    {
        cells.assign(1, cell);
        for (std::size_t i = 0; i < cells.size(); ++i)
            for (const cellSide side : sides[cells[i]])
            {
                const int c = across(side);
                if (c >= 0 && seenCells_.has(c) &&
                    std::find(cells.begin(), cells.end(), c) == cells.end())
                    cells.push_back(c);
            }
    }
    else
    {
        cells = seenCells_.members();
    }
    cells.erase(std::find(cells.begin(), cells.end(), cell));
    seenCells_.clear();
}

void polyGrid::addSurroundings(const std::vector<int>& seeds, int lastLayer, indexSet& cells) const
{
    for (const int seed : seeds)
        for (const int v : cellVertices[seed])
            seenVertices_.insert(v);
    for (const int v : seenVertices_.members())
        for (const int c : vertexCells[v])
            if (layer[c] <= lastLayer)
                cells.insert(c);
    seenVertices_.clear();
}

faceShape polyGrid::shape(int face) const
{
    faceShape s{faces[face].area, {}};
    for (int i = 0; i < 2; ++i)
    {
        const int c = i == 0 ? owner[face] : neighbour[face];
        if (c >= 0)
            s.fromCentre[i] =
                between(cornerVertex(c), faceVertices[face][0]) + faces[face].centre - centres_[c];
    }
    return s;
}

void polyGrid::gradientStencil(int cell, std::vector<std::pair<int, vec3>>& stencil) const
{
    neighbourhood(cell, scratch_);
    stencil.clear();
    for (const int c : scratch_)
        stencil.emplace_back(c, between(cornerVertex(cell), cornerVertex(c)) + centres_[c] -
                                    centres_[cell]);
}

void polyGrid::faceOutline(int cell, cellSide side, std::vector<vec3>& points) const
{
    points.clear();
    for (const int v : faceVertices[side.face()])
        points.push_back(between(cornerVertex(cell), v));
}

} // namespace twoVelocity
