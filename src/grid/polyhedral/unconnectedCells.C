// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "grid/polyhedral/unconnectedCells.H"

#include <algorithm>
#include <limits>
#include <numeric>
#include <set>

namespace twoVelocity
{

packedLists<int> transposed(const packedLists<int>& lists, int n)
{
    std::vector<int> last;
    const auto forPairs = [&](const auto& visit)
    {
        last.assign(n, -1);
        for (int i = 0; i < lists.size(); ++i)
            for (const int item : lists[i])
                if (last[item] != i)
                {
                    last[item] = i;
                    visit(i, item);
                }
    };
    packedLists<int> result;
    result.start.assign(n + 1, 0);
    forPairs([&](int, int item) { ++result.start[item + 1]; });
    std::partial_sum(result.start.begin(), result.start.end(), result.start.begin());
    result.items.resize(result.start.back());
    std::vector<int> next = result.start;
    forPairs([&](int i, int item) { result.items[next[item]++] = i; });
    return result;
}

void unconnectedCells::mergeVertices()
{
    std::vector<int> order(vertices.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](int a, int b) { return vertices[a] < vertices[b]; });
    std::vector<vertexKey> merged;
    std::vector<int> renamed(vertices.size());
    for (const int v : order)
    {
        if (merged.empty() || merged.back() < vertices[v])
            merged.push_back(vertices[v]);
        renamed[v] = int(merged.size()) - 1;
    }
    vertices.swap(merged);
    for (int& v : faces.items)
        v = renamed[v];
}

namespace
{

using position = std::array<double, 3>;
using periodShift = std::array<int, 3>;

struct sentVertex
{
    vertexKey key;
    int cell;
    faceKind kind;
    bool endsFace;
    bool endsCell;
};

void pack(const unconnectedCells& unconnected, int cell, const periodShift& shift,
          std::vector<sentVertex>& out)
{
    for (int f = unconnected.firstFace[cell]; f < unconnected.firstFace[cell + 1]; ++f)
    {
        for (const int v : unconnected.faces[f])
        {
            out.push_back({unconnected.vertices[v], cell, unconnected.kinds[f], false, false});
            for (int i = 0; i < 3; ++i)
                out.back().key.periods[i] += shift[i];
        }
        out.back().endsFace = true;
    }
    out.back().endsCell = true;
}

//- Sends each vertex to the ranks whose box holds it.
std::vector<std::vector<vertexKey>> ask(std::vector<vertexKey>& rim,
                                        const std::vector<std::vector<position>>& boxes)
{
    std::sort(rim.begin(), rim.end());
    rim.erase(std::unique(rim.begin(), rim.end()), rim.end());
    std::vector<std::vector<vertexKey>> questions(ranks::count());
    for (const vertexKey& key : rim)
        for (int rank = 0; rank < ranks::count(); ++rank)
        {
            bool inside = true;
            for (int i = 0; i < 3; ++i)
                inside =
                    inside && key.base[i] >= boxes[rank][0][i] && key.base[i] <= boxes[rank][1][i];
            if (inside)
                questions[rank].push_back(key);
        }
    return ranks::deliver(questions);
}

std::vector<position> boundingBox(const std::vector<vertexKey>& vertices)
{
    constexpr double far = std::numeric_limits<double>::max();
    std::vector<position> box = {{far, far, far}, {-far, -far, -far}};
    for (const vertexKey& key : vertices)
        for (int i = 0; i < 3; ++i)
        {
            box[0][i] = std::min(box[0][i], key.base[i]);
            box[1][i] = std::max(box[1][i], key.base[i]);
        }
    return box;
}

//- Sends a rank the owned cells at a vertex that it asks about, each periodic image at most once.
class ghostSender
{
    const unconnectedCells& cells_;
    const int nOwnVertices_;
    packedLists<int> vertexCells_;
    std::set<std::tuple<int, int, periodShift>> alreadySent_;

public:
    //- The cells must have merged vertices, and no ghosts yet.
    explicit ghostSender(const unconnectedCells& cells)
        : cells_(cells), nOwnVertices_(int(cells.vertices.size()))
    {
        packedLists<int> cellVertices;
        cellVertices.items = cells.faces.items;
        for (int c = 0; c < cells.nCells(); ++c)
            cellVertices.start.push_back(cells.faces.start[cells.firstFace[c + 1]]);
        vertexCells_ = transposed(cellVertices, nOwnVertices_);
    }

    void answer(int rank, const vertexKey& key, std::vector<sentVertex>& out)
    {
        const auto first = cells_.vertices.begin();
        const auto images = std::equal_range(first, first + nOwnVertices_, key,
                                             [](const vertexKey& a, const vertexKey& b)
                                             { return a.base < b.base; });
        for (auto image = images.first; image != images.second; ++image)
        {
            periodShift shift{};
            for (int i = 0; i < 3; ++i)
                shift[i] = key.periods[i] - image->periods[i];
            if (rank == ranks::self() && shift == periodShift{})
                continue;
            for (const int cell : vertexCells_[int(image - first)])
                if (alreadySent_.emplace(rank, cell, shift).second)
                    pack(cells_, cell, shift, out);
        }
    }
};

} // namespace

std::vector<halo::request> unconnectedCells::addGhosts(std::vector<vertexKey> rim, int nLayers)
{
    mergeVertices();
    ghostSender sender(*this);
    const auto boxes = ranks::share(boundingBox(vertices));

    std::vector<halo::request> sources;
    for (int ghostLayer = 1; ghostLayer <= nLayers; ++ghostLayer)
    {
        const auto questions = ask(rim, boxes);
        std::vector<std::vector<sentVertex>> answers(ranks::count());
        for (int rank = 0; rank < ranks::count(); ++rank)
            for (const vertexKey& key : questions[rank])
                sender.answer(rank, key, answers[rank]);
        answers = ranks::deliver(answers);

        rim.clear();
        for (int rank = 0; rank < ranks::count(); ++rank)
            for (const sentVertex& v : answers[rank])
            {
                faces.items.push_back(int(vertices.size()));
                vertices.push_back(v.key);
                rim.push_back(v.key);
                if (v.endsFace)
                    endFace(v.kind);
                if (v.endsCell)
                {
                    sources.push_back({nCells(), rank, v.cell, 0});
                    endCell(ghostLayer);
                }
            }
    }
    mergeVertices();
    return sources;
}

} // namespace twoVelocity
