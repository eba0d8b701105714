// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "grid/polyhedral/polyGrid.H"

#include <algorithm>
#include <numeric>

namespace twoVelocity
{

namespace
{

bool before(const listView<int>& a, const listView<int>& b)
{
    return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end());
}

//- Collective. Each vertex's place along Morton's curve through a cube about the whole mesh. Cells
//  and faces follow it, so that neighbours are near in memory. In the order of a coordinate they
//  would be scattered, wherever the vertices do not lie in exact planes.
std::vector<int> placesOnCurve(const std::vector<vertexKey>& vertices)
{
    constexpr int bits = 21;
    std::vector<double> extremes(6, -1e300);
    for (const vertexKey& key : vertices)
        for (int i = 0; i < 6; ++i)
            extremes[i] = std::max(extremes[i], i < 3 ? key.base[i] : -key.base[i - 3]);
    ranks::combine(extremes, 0);
    const double span = std::max(
        {extremes[0] + extremes[3], extremes[1] + extremes[4], extremes[2] + extremes[5], 1e-100});

    std::vector<std::pair<std::uint64_t, int>> codes(vertices.size());
    for (std::size_t v = 0; v < codes.size(); ++v)
    {
        codes[v].second = int(v);
        for (int i = 0; i < 3; ++i)
        {
            const auto along =
                std::uint64_t((vertices[v].base[i] + extremes[3 + i]) / span * ((1 << bits) - 1));
            for (int bit = 0; bit < bits; ++bit)
                codes[v].first |= (along >> bit & 1) << (3 * bit + i);
        }
    }
    std::sort(codes.begin(), codes.end());
    std::vector<int> places(codes.size());
    for (std::size_t i = 0; i < codes.size(); ++i)
        places[codes[i].second] = int(i);
    return places;
}

//- The lists are first counted out by the place of their first vertex, which leaves only a few to
//  compare.
std::vector<int> sortedOrder(const packedLists<int>& lists, const std::vector<int>& places)
{
    const int nVertices = int(places.size());
    std::vector<int> next(nVertices + 1, 0);
    for (int i = 0; i < lists.size(); ++i)
        ++next[places[lists[i][0]] + 1];
    std::partial_sum(next.begin(), next.end(), next.begin());
    std::vector<int> order(lists.size());
    for (int i = 0; i < lists.size(); ++i)
        order[next[places[lists[i][0]]]++] = i;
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
    const std::vector<int> places = placesOnCurve(vertices_);
    cellOf = sortCells(unconnected, places);
    joinFaces(unconnected, places, cellOf, sideOfFace);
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
std::vector<int> polyGrid::sortCells(const unconnectedCells& unconnected,
                                     const std::vector<int>& places)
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
    for (const int c : sortedOrder(unsorted, places))
    {
        cellOf[c] = nCells();
        layer.push_back(unconnected.layer[c]);
        append(cellVertices, unsorted[c]);
    }
    return cellOf;
}

//- Each cell came with its own copy of each face, which is here called a half. Sorting the halves
//  brings the two of an inner face together. The two halves of a baffle stay two faces.
void polyGrid::joinFaces(unconnectedCells& unconnected, const std::vector<int>& places,
                         const std::vector<int>& cellOf, std::vector<cellSide>& sideOfFace)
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

    std::vector<int> order = sortedOrder(unconnected.faces, places);
    const auto alike = [&](int a, int b)
    {
        const listView<int> one = unconnected.faces[a];
        return std::equal(one.begin(), one.end(), unconnected.faces[b].begin(),
                          unconnected.faces[b].end());
    };
    std::vector<int> other(nHalves, noCell);
    sideOfFace.resize(nHalves);
    for (int i = 0; i < nHalves; ++i)
    {
        if (i + 1 < nHalves && turned[order[i]] && alike(order[i], order[i + 1]))
            std::swap(order[i], order[i + 1]);
        const int h = order[i];
        const bool second = i > 0 && alike(order[i - 1], h);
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
        const auto key = [&](int h)
        { return std::pair(unconnected.faces[h][0], sideOfFace[h].code); };
        std::sort(scratch_.begin(), scratch_.end(), [&](int a, int b) { return key(a) < key(b); });
        for (const int h : scratch_)
        {
            attach(c, sideOfFace[h].face(), turned[h], unconnected.kinds[h]);
            beyond.push_back(other[h]);
        }
        sides.endList();
    }
}

int polyGrid::findVertex(const vertexKey& key) const
{
    const auto found = std::lower_bound(vertices_.begin(), vertices_.end(), key);
    return found != vertices_.end() && *found == key ? int(found - vertices_.begin()) : -1;
}

vec3 polyGrid::periodsBetween(const vertexKey& from, const vertexKey& to) const
{
    vec3 sum{};
    for (std::size_t i = 0; i < periods_.size(); ++i)
        sum += double(to.periods[i] - from.periods[i]) * periods_[i];
    return sum;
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
