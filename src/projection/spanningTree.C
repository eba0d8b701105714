// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "projection/spanningTree.H"

#include "projection/cellFlows.H"

#include <map>

namespace twoVelocity
{

spanningTree::spanningTree(const cellGrid& grid, const std::vector<int>& outlets)
    : grid_(grid), regionOf_(grid.nCells(), -1), excess_(grid.nCells(), 0)
{
    growPieces(outlets, regionOf_);
    joinPieces(regionOf_);
    for (int& number : regionOf_)
        number = number < 0 ? -1 : pieces_[number].region;
}

//- The first piece is all that can reach this rank's outlets, and may be empty.
void spanningTree::growPieces(const std::vector<int>& outlets, std::vector<int>& pieceOf)
{
    std::vector<branch>& tree = branches_.items;
    tree.reserve(grid_.owned.size());
    const auto add = [&](int cell, cellSide side, int parent)
    {
        if (pieceOf[cell] < 0)
        {
            pieceOf[cell] = branches_.size();
            tree.push_back({cell, side, parent});
        }
    };
    const auto grow = [&]
    {
        piece made{0, branches_.size() == 0, -1, -1, -1, {-1}};
        for (std::size_t next = branches_.start.back(); next < tree.size(); ++next)
        {
            const int cell = tree[next].cell;
            made.volume += grid_.volume[cell];
            for (const cellSide side : grid_.sides[cell])
            {
                const int other = grid_.across(side);
                if (other >= 0 && grid_.layer[other] == 0)
                    add(other, cellSide::of(side.face(), !side.isNeighbour()), cell);
                else
                    rims_.items.push_back(side);
            }
        }
        pieces_.push_back(made);
        branches_.endList();
        rims_.endList();
    };

    for (const int index : outlets)
    {
        const boundaryFace& b = grid_.boundary[index];
        add(b.cell, cellSide::of(b.face, b.outward < 0), cellGrid::noCell);
    }
    grow();
    for (const int c : grid_.owned)
        if (pieceOf[c] < 0)
        {
            add(c, {-1}, cellGrid::noCell);
            grow();
        }
}

void spanningTree::joinPieces(std::vector<int>& pieceOf)
{
    const auto ofRanks = ranks::share(pieces_);
    pieces_.clear();
    for (int rank = 0; rank < ranks::count(); ++rank)
    {
        firstPiece_ = rank == ranks::self() ? int(pieces_.size()) : firstPiece_;
        pieces_.insert(pieces_.end(), ofRanks[rank].begin(), ofRanks[rank].end());
    }
    for (const int c : grid_.owned)
        pieceOf[c] += firstPiece_;
    grid_.cellHalo.sync(pieceOf);

    // One face for each pair of pieces that touch, named by the rank that has its neighbour cell.
    struct contact
    {
        int owner;
        int neighbour;
        int face;
    };
    std::map<std::pair<int, int>, int> faces;
    for (const cellSide side : rims_.items)
        if (side.isNeighbour() && grid_.across(side) >= 0)
            faces.insert({{pieceOf[grid_.across(side)], pieceOf[grid_.neighbour[side.face()]]},
                          side.face()});
    std::vector<contact> mine;
    mine.reserve(faces.size());
    for (const auto& [pair, face] : faces)
        mine.push_back({pair.first, pair.second, face});
    const auto contacts = ranks::share(mine);

    std::vector<std::vector<std::pair<int, contact>>> about(pieces_.size());
    for (int rank = 0; rank < ranks::count(); ++rank)
        for (const contact& c : contacts[rank])
            for (const int end : {c.owner, c.neighbour})
                about[end].emplace_back(rank, c);

    std::vector<bool> reached(pieces_.size(), false);
    std::size_t next = 0;
    const auto add = [&](int p)
    {
        reached[p] = true;
        order_.push_back(p);
    };
    const auto grow = [&](int region)
    {
        double volume = 0;
        for (; next < order_.size(); ++next)
        {
            const int p = order_[next];
            pieces_[p].region = region;
            volume += pieces_[p].volume;
            for (const auto& [rank, c] : about[p])
                if (const int other = c.owner + c.neighbour - p; !reached[other])
                {
                    add(other);
                    pieces_[other].parent = p;
                    pieces_[other].linkRank = rank;
                    pieces_[other].link = cellSide::of(c.face, other == c.neighbour);
                }
        }
        return volume;
    };
    for (int p = 0; p < int(pieces_.size()); ++p)
        if (pieces_[p].drained)
            add(p);
    grow(-1);
    for (int p = 0; p < int(pieces_.size()); ++p)
        if (!reached[p])
        {
            add(p);
            closedVolume_.push_back(grow(nClosed()));
        }
}

void spanningTree::findExcess(const std::vector<double>& flux)
{
    forCellFlows(grid_, flux, [&](int c, const cellFlows& flows) { excess_[c] = flows.netOut(); });
    for (std::size_t c = 0; c < sinks_.size(); ++c)
        excess_[c] += sinks_[c];
}

//- Takes the present excess, without sinks.
void spanningTree::findSinks(const std::function<bool(int)>& isSink)
{
    // Per region: the net outflow, and the volume of the sinks.
    std::vector<double> sums(2 * closedVolume_.size(), 0);
    const auto sumsOf = [&](int cell) { return &sums[2 * std::size_t(regionOf_[cell])]; };
    for (const int c : grid_.owned)
        if (regionOf_[c] >= 0)
        {
            sumsOf(c)[0] += excess_[c];
            sumsOf(c)[1] += isSink(c) ? grid_.volume[c] : 0;
        }
    ranks::combine(sums, sums.size());
    sinks_.assign(grid_.nCells(), 0);
    for (const int c : grid_.owned)
        if (regionOf_[c] >= 0 && isSink(c))
            sinks_[c] = -sumsOf(c)[0] * grid_.volume[c] / sumsOf(c)[1];
}

//- Leaves no net flow out of any piece that has no outlet of its own.
void spanningTree::balancePieces(std::vector<double>& flux) const
{
    std::vector<double> leaving(pieces_.size(), 0);
    for (int p = 0; p < rims_.size(); ++p)
    {
        for (const cellSide side : rims_[p])
            leaving[firstPiece_ + p] += side.outward() * flux[side.face()];
        if (!grid_.growth.empty() || !sinks_.empty())
            for (const branch& b : branches_[p])
                leaving[firstPiece_ + p] +=
                    grid_.growthOf(b.cell) + (sinks_.empty() ? 0 : sinks_[b.cell]);
    }
    ranks::combine(leaving, leaving.size());

    std::vector<double> perVolume(nClosed(), 0);
    for (std::size_t p = 0; p < pieces_.size(); ++p)
        if (const int region = pieces_[p].region; region >= 0)
            perVolume[region] += leaving[p] / closedVolume_[region];
    for (auto p = order_.rbegin(); p != order_.rend(); ++p)
    {
        const piece& child = pieces_[*p];
        if (child.parent < 0)
            continue;
        const double excess =
            leaving[*p] - (child.region >= 0 ? perVolume[child.region] * child.volume : 0);
        leaving[child.parent] += excess;
        if (child.linkRank == ranks::self())
            flux[child.link.face()] -= child.link.outward() * excess;
    }
}

double spanningTree::removeDivergence(std::vector<double>& flux,
                                      const std::function<bool(int)>& isSink)
{
    sinks_.clear();
    if (isSink && nClosed() > 0)
    {
        findExcess(flux);
        findSinks(isSink);
    }
    if (ranks::count() > 1)
    {
        balancePieces(flux);
        grid_.faceHalo.sync(flux);
    }
    findExcess(flux);
    double largest = 0;
    for (int p = 0; p < branches_.size(); ++p)
    {
        // A closed piece's round-off would all end in its root, so it is shared out instead.
        const listView<branch> tree = branches_[p];
        double perVolume = 0;
        if (const piece& own = pieces_[firstPiece_ + p]; !own.drained)
        {
            for (const branch& b : tree)
                perVolume += excess_[b.cell];
            perVolume /= own.volume;
        }
        for (int i = tree.size() - 1; i >= 0; --i)
        {
            const branch& b = tree[i];
            const double volume = grid_.volume[b.cell];
            const double excess = excess_[b.cell] - perVolume * volume;
            if (std::abs(excess) > largest * volume)
                largest = std::abs(excess) / volume;
            if (b.side.code >= 0)
                flux[b.side.face()] -= b.side.outward() * excess;
            if (b.parent >= 0)
                excess_[b.parent] += excess;
        }
    }
    return largest;
}

} // namespace twoVelocity
