// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/lattice/pressure/gridLevel.H"

#include "grid/lattice/slotOwners.H"

#include <limits>

namespace twoVelocity
{

namespace
{

//- Smoothing leaves an error that is smooth only along the axes on which cells are thin. So a pair
//  is merged only if it is at most this much wider than the thinnest pair of the other axes.
constexpr double widestMerged = 1.5;

constexpr double noPair = 1e100;

double pairWidth(const gridLevel::axisCells& cells, int upper)
{
    return cells.walled[upper] ? noPair : cells.width[upper - 1] + cells.width[upper];
}

double thinnestPair(const gridLevel::axisCells& cells)
{
    double least = noPair;
    for (int i = 1; i < cells.size(); ++i)
        least = std::min(least, pairWidth(cells, i));
    return least;
}

std::array<gridLevel::axisCells, 3> withSomePair(std::array<gridLevel::axisCells, 3> axes)
{
    if (std::min({thinnestPair(axes[0]), thinnestPair(axes[1]), thinnestPair(axes[2])}) == noPair)
        for (gridLevel::axisCells& cells : axes)
            cells.walled.assign(cells.size(), false);
    return axes;
}

//- Each cell's parent along one axis. In a chain of odd length, the widest cell stays single.
std::vector<int> pairUp(const gridLevel::axisCells& cells, double widestPair)
{
    const std::vector<double>& width = cells.width;
    std::vector<int> parent;
    const int n = int(width.size());
    for (int first = 0, next = 0; first < n;)
    {
        int end = first + 1;
        while (end < n && !cells.walled[end] && pairWidth(cells, end) <= widestPair)
            ++end;
        int single = (end - first) % 2 ? first : -1;
        for (int i = first; i < end && single >= 0; i += 2)
            single = width[i] > 1.001 * width[single] ? i : single;
        for (int i = first; i < end; ++next)
        {
            const int count = i == single ? 1 : 2;
            parent.insert(parent.end(), count, next);
            i += count;
        }
        first = end;
    }
    return parent;
}

cellRuns joined(const cellRuns& a, const cellRuns& b)
{
    std::vector<cellRuns::run> both = a.runs();
    both.insert(both.end(), b.runs().begin(), b.runs().end());
    return cellRuns(std::move(both));
}

std::vector<slotStretch> stretchesOf(const std::vector<latticeRow>& rows)
{
    constexpr int longestGap = 8;
    std::vector<slotStretch> all;
    for (const latticeRow& row : rows)
    {
        slotStretch s{row.start(), row.start() + row.length, {}};
        bool continues = !all.empty() && s.begin - all.back().end <= longestGap;
        for (int axis = 1; axis < 3; ++axis)
            for (int up = 0; up < 2; ++up)
            {
                s.offset[axis - 1][up] = row.start(axis, 2 * up - 1) - s.begin;
                continues = continues && s.offset[axis - 1][up] == all.back().offset[axis - 1][up];
            }
        if (continues)
            all.back().end = s.end;
        else
            all.push_back(s);
    }
    return all;
}

//- One child after the other, so that a pair adds the same when a row is cut between them.
template<class Value>
void addChildren(float* parent, int nChildren, bool paired, const Value& child)
{
    if (paired)
    {
        INDEPENDENT
        for (int i = 0; i < nChildren / 2; ++i)
            parent[i] = (parent[i] + child(2 * i)) + child(2 * i + 1);
        return;
    }
    INDEPENDENT
    for (int i = 0; i < nChildren; ++i)
        parent[i] += child(i);
}

} // namespace

gridLevel::gridLevel(int dimensions, std::array<axisCells, 3> cells, cellRuns ownedCells,
                     const cellRuns& extra)
    : dims(dimensions), axes(withSomePair(std::move(cells))), owned(std::move(ownedCells)),
      slots(joined(owned.grown(1, 1, dims), extra)), rows(rowsOf(owned, slots, dims)),
      stretches(stretchesOf(rows))
{
    exists_.assign(slots.size(), 0);
    for (const latticeRow& row : rows)
        std::fill_n(exists_.begin() + row.start(), row.length, 1);

    std::vector<wantedSlot> wanted;
    for (const cellRuns::run& r : slots.runs())
        for (int i = 0; i < r.length; ++i)
        {
            if (exists_[r.start + i])
                continue;
            latticeIndex p = {r.first[0] + i, r.first[1], r.first[2]};
            for (int axis = 0; axis < dims; ++axis)
                if (axes[axis].periodic)
                    p[axis] = (p[axis] + axes[axis].size()) % axes[axis].size();
            wanted.push_back({r.start + i, p});
        }
    ghosts = halo(findOwners(owned, slots, wanted), [](int slot, int) { return slot; });
    ghosts.sync(exists_);

    for (int axis = 0; axis < dims; ++axis)
        coupling[axis].assign(slots.size(), 0);
    for (levelField* field : {&anchor, &inverseDiagonal, &b, &x, &y})
        field->assign(slots.size(), 0);
}

//- The positions within one of an owned cell that are inside the lattice. They include every
//  sibling of an owned cell.
cellRuns gridLevel::nearOwned() const
{
    std::vector<cellRuns::run> inside;
    const cellRuns near = owned.grown(1, 1, dims);
    for (cellRuns::run r : near.runs())
    {
        const int end = std::min(r.first[0] + r.length, axes[0].size());
        r.first[0] = std::max(r.first[0], 0);
        r.length = end - r.first[0];
        if (std::min(r.first[1], r.first[2]) >= 0 && r.first[1] < axes[1].size() &&
            r.first[2] < axes[2].size())
            inside.push_back(r);
    }
    return cellRuns(std::move(inside));
}

cellRuns gridLevel::parentsOf(const cellRuns& cells) const
{
    std::vector<cellRuns::run> parents;
    for (const cellRuns::run& r : cells.runs())
    {
        const latticeIndex p = {parent_[0][r.first[0]], parent_[1][r.first[1]],
                                parent_[2][r.first[2]]};
        parents.push_back({p, parent_[0][r.first[0] + r.length - 1] - p[0] + 1, 0});
    }
    return cellRuns(std::move(parents));
}

//- A parent belongs to the rank that owns the first of its children.
cellRuns gridLevel::ownedParents() const
{
    const auto isFirstChild = [&](const latticeRow& row, int i)
    {
        const latticeIndex p = {row.first[0] + i, row.first[1], row.first[2]};
        const auto isSibling = [&](int axis, int move)
        {
            const int at = p[axis] + move;
            return at >= 0 && at < axes[axis].size() && parent_[axis][at] == parent_[axis][p[axis]];
        };

        // The 13 positions of the block about the cell that come before it.
        for (int n = 12; n >= 0; --n)
            if (isSibling(2, n / 9 - 1) && isSibling(1, n / 3 % 3 - 1) && isSibling(0, n % 3 - 1) &&
                exists_[row.start(2, n / 9 - 1, 1, n / 3 % 3 - 1, 0, n % 3 - 1) + i])
                return false;
        return true;
    };
    std::vector<cellRuns::run> firstChildren;
    for (const latticeRow& row : rows)
        for (int i = 0; i < row.length; ++i)
            if (isFirstChild(row, i))
                firstChildren.push_back({{row.first[0] + i, row.first[1], row.first[2]}, 1, 0});
    return parentsOf(cellRuns(std::move(firstChildren)));
}

void gridLevel::listChildren(const cellRuns::run& row, const gridLevel& coarse)
{
    const std::vector<int>& parent = parent_[0];
    const int end = row.first[0] + row.length;
    const auto startsPair = [&](int i) { return i + 1 < end && parent[i] == parent[i + 1]; };
    for (latticeIndex p = row.first; p[0] < end; p[0] += children_.back().length)
    {
        const bool paired = startsPair(p[0]);
        int next = p[0];
        while (next < end && startsPair(next) == paired)
            next += paired ? 2 : 1;
        const latticeIndex above = {parent[p[0]], parent_[1][p[1]], parent_[2][p[2]]};
        children_.push_back({p, next - p[0], slots.find(p), coarse.slots.find(above), paired});
    }
}

std::unique_ptr<gridLevel> gridLevel::makeCoarser()
{
    if (std::max({axes[0].size(), axes[1].size(), axes[2].size()}) == 1)
        return nullptr;
    std::array<axisCells, 3> coarseAxes;
    for (int axis = 0; axis < 3; ++axis)
    {
        const double thinnest =
            std::min(thinnestPair(axes[(axis + 1) % 3]), thinnestPair(axes[(axis + 2) % 3]));
        parent_[axis] = pairUp(axes[axis], widestMerged * thinnest);
        const int n = parent_[axis].back() + 1;
        coarseAxes[axis] = {std::vector<double>(n), axes[axis].periodic, std::vector<bool>(n)};
        for (int i = 0; i < axes[axis].size(); ++i)
        {
            coarseAxes[axis].width[parent_[axis][i]] += axes[axis].width[i];
            if (axes[axis].walled[i])
                coarseAxes[axis].walled[parent_[axis][i]] = true;
        }
    }

    const cellRuns near = nearOwned();
    auto coarse = std::make_unique<gridLevel>(dims, coarseAxes, ownedParents(), parentsOf(near));
    for (const cellRuns::run& r : near.runs())
        listChildren(r, *coarse);
    return coarse;
}

void gridLevel::completeMatrix()
{
    std::fill(anchor.begin(), anchor.end(), 0.0F);
    if (!inertia.empty())
    {
        ghosts.sync(inertia);
        anchor = inertia;
    }
    for (int axis = 0; axis < dims; ++axis)
    {
        // A single periodic cell is its own neighbour.
        if (axes[axis].size() == 1)
            std::fill(coupling[axis].begin(), coupling[axis].end(), 0.0F);
        ghosts.sync(coupling[axis]);
        if (anchors[axis].empty())
            continue;
        ghosts.sync(anchors[axis]);
        for (std::size_t s = 0; s < anchor.size(); ++s)
            anchor[s] += anchors[axis][s];
    }
    for (const latticeRow& row : rows)
    {
        float* d = &inverseDiagonal[row.start()];
        std::copy_n(&anchor[row.start()], row.length, d);
        for (int axis = 0; axis < dims; ++axis)
        {
            const float* low = &coupling[axis][row.start()];
            const float* high = &coupling[axis][row.start(axis, 1)];
            for (int i = 0; i < row.length; ++i)
                d[i] += low[i] + high[i];
        }

        // The inverse is zero in a cell with no neighbour, whose pressure is free.
        for (int i = 0; i < row.length; ++i)
            d[i] = float(d[i] != 0) / (d[i] + std::numeric_limits<float>::min());
    }
}

void gridLevel::addToParents(const levelField& values, int axis, const std::vector<float>& factor,
                             levelField& sums) const
{
    std::fill(sums.begin(), sums.end(), 0.0F);
    for (const childRow& row : children_)
    {
        const float* scale = &factor[row.first[axis]];
        const float* child = &values[row.start];
        float* sum = &sums[row.parentStart];
        if (axis == 0)
            addChildren(sum, row.length, row.paired, [=](int i) { return scale[i] * child[i]; });
        else if (const float same = *scale; same != 0)
            addChildren(sum, row.length, row.paired, [=](int i) { return same * child[i]; });
    }
}

//- A coarse face has the summed area over mass of its parts, and its own distance between centres.
void gridLevel::restrictMatrix(gridLevel& coarse) const
{
    coarse.inertia.resize(inertia.empty() ? 0 : coarse.anchor.size());
    if (!inertia.empty())
        addToParents(inertia, 0, std::vector<float>(axes[0].size(), 1), coarse.inertia);
    for (int axis = 0; axis < dims; ++axis)
    {
        const std::vector<double>& fine = axes[axis].width;
        const std::vector<double>& wide = coarse.axes[axis].width;
        const std::vector<int>& parent = parent_[axis];
        const int n = int(fine.size());
        std::vector<float> ofCoupling(n);
        std::vector<float> ofAnchor(n);
        for (int i = 0; i < n; ++i)
        {
            const int below = (i + n - 1) % n;
            if (parent[below] != parent[i])
                ofCoupling[i] =
                    float((fine[below] + fine[i]) / (wide[parent[below]] + wide[parent[i]]));
            ofAnchor[i] = float(fine[i] / wide[parent[i]]);
        }
        addToParents(coupling[axis], axis, ofCoupling, coarse.coupling[axis]);
        coarse.anchors[axis].resize(anchors[axis].empty() ? 0 : coarse.anchor.size());
        if (!anchors[axis].empty())
            addToParents(anchors[axis], axis, ofAnchor, coarse.anchors[axis]);
    }
}

void gridLevel::restrictResidual(gridLevel& coarse) const
{
    std::fill(coarse.b.begin(), coarse.b.end(), 0.0F);
    for (const childRow& row : children_)
        addChildren(&coarse.b[row.parentStart], row.length, row.paired,
                    [child = &y[row.start]](int i) { return child[i]; });
}

void gridLevel::addCorrection(const gridLevel& coarse)
{
    for (const childRow& row : children_)
    {
        const float* parent = &coarse.x[row.parentStart];
        float* child = &x[row.start];
        if (!row.paired)
        {
            std::transform(child, child + row.length, parent, child, std::plus<>());
            continue;
        }
        INDEPENDENT
        for (std::ptrdiff_t i = 0; i < row.length / 2; ++i)
        {
            child[2 * i] += parent[i];
            child[2 * i + 1] += parent[i];
        }
    }
}

} // namespace twoVelocity
