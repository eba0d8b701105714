// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/aggregateMultigrid.H"

#include <numeric>
#include <utility>

namespace twoVelocity
{

namespace
{

//- A row is paired only along a coupling that has this share of its strongest.
constexpr double strong = 0.25;

//- A row whose anchor is this many times its couplings needs no coarser level.
constexpr double dominant = 2;

//- Levels are added until all ranks together have so few rows.
constexpr double fewestRows = 40;

//- A constant over an aggregate is stiffer than the smooth error that it stands for.
constexpr double overCorrection = 1.7;

//- Levels up to this one call on the next twice, but for the finest. That keeps the cycle positive
//  with the over-correction, which the levels below them do without.
constexpr int lastDoubled = 3;

} // namespace

aggregateMultigrid::aggregateMultigrid(const cellGrid& grid)
    : grid_(grid), rowOf_(grid.nCells(), -1), slotOf_(grid.nCells(), -1)
{
    std::vector<halo::request> homes(grid.nCells());
    for (int row = 0; row < int(grid.owned.size()); ++row)
    {
        rowOf_[grid.owned[row]] = row;
        homes[grid.owned[row]] = {0, ranks::self(), grid.owned[row], 0};
    }
    grid.cellHalo.sync(homes);

    std::vector<int> ghosts;
    for (const int c : grid.owned)
        for (const cellSide side : grid.sides[c])
            if (const int other = grid.across(side); other >= 0 && rowOf_[other] < 0)
            {
                ghosts.push_back(other);
                if (slotOf_[c] >= 0)
                    continue;
                slotOf_[c] = int(rim_.size());
                rim_.push_back(c);
            }
    std::vector<halo::request> requests;
    for (const int c : ghosts)
        if (slotOf_[c] < 0)
        {
            homes[c].ghost = slotOf_[c] = int(rim_.size() + requests.size());
            requests.push_back(homes[c]);
        }
    slots_.resize(rim_.size() + requests.size());
    exchange_ = halo(requests, [&](int cell, int) { return slotOf_[cell]; });
    layOutFinest();
}

//- Puts each row's couplings to earlier rows first.
void aggregateMultigrid::level::splitRows()
{
    middle.assign(start.begin(), start.end() - 1);
    for (int i = 0; i < size(); ++i)
        for (int e = start[i]; e < start[i + 1]; ++e)
            if (column[e] < i)
            {
                std::swap(column[e], column[middle[i]]);
                std::swap(k[e], k[middle[i]++]);
            }
}

//- Call when the couplings and anchors are there.
void aggregateMultigrid::level::complete()
{
    const int n = size();
    perDiagonal = anchor;
    for (const link& to : links)
        perDiagonal[to.row] += to.k;
    for (int i = 0; i < n; ++i)
    {
        const double sum =
            std::accumulate(k.data() + start[i], k.data() + start[i + 1], perDiagonal[i]);
        perDiagonal[i] = sum > 0 ? 1 / sum : 0;
    }
}

//- A row with no free partner joins the pair of its strongest neighbour. Returns their number.
int aggregateMultigrid::level::findPairs(std::vector<int>& pairOf) const
{
    constexpr int dropped = -1;
    constexpr int single = -2;
    pairOf.resize(size());
    for (int i = 0; i < size(); ++i)
        pairOf[i] = perDiagonal[i] == 0 || anchor[i] * perDiagonal[i] > dominant / (1 + dominant)
                        ? dropped
                        : single;
    int count = 0;
    for (int i = 0; i < size(); ++i)
    {
        if (pairOf[i] != single)
            continue;
        std::pair<double, int> strongest{0, -1};
        std::pair<double, int> free{0, -1};
        for (int e = start[i]; e < start[i + 1]; ++e)
        {
            // Round-off must not choose among equal couplings.
            constexpr double margin = 1.01;
            if (pairOf[column[e]] != dropped && k[e] > margin * strongest.first)
                strongest = {k[e], column[e]};
            if (pairOf[column[e]] == single && k[e] > margin * free.first)
                free = {k[e], column[e]};
        }
        if (free.second >= 0 && free.first >= strong * strongest.first)
            pairOf[i] = pairOf[free.second] = count++;
        else
            pairOf[i] = strongest.second >= 0 ? pairOf[strongest.second] : count++;
    }
    return count;
}

//- The sums of the rows and columns of each aggregate.
void aggregateMultigrid::level::join(const std::vector<int>& into, int nJoined, level& joined) const
{
    std::vector<int> first(nJoined, -1);
    std::vector<int> next(size());
    for (int i = size() - 1; i >= 0; --i)
        if (into[i] >= 0)
            next[i] = std::exchange(first[into[i]], i);

    joined.anchor.assign(nJoined, 0);
    joined.start.assign(1, 0);
    joined.column.clear();
    joined.k.clear();
    std::vector<int> entryOf(nJoined, -1);
    for (int row = 0; row < nJoined; ++row)
    {
        for (int i = first[row]; i >= 0; i = next[i])
        {
            joined.anchor[row] += anchor[i];
            for (int e = start[i]; e < start[i + 1]; ++e)
            {
                const int to = into[column[e]];
                if (to < 0)
                    joined.anchor[row] += k[e];
                else if (to != row && entryOf[to] >= joined.start[row])
                    joined.k[entryOf[to]] += k[e];
                else if (to != row)
                {
                    entryOf[to] = int(joined.k.size());
                    joined.column.push_back(to);
                    joined.k.push_back(k[e]);
                }
            }
        }
        joined.start.push_back(int(joined.k.size()));
    }

    joined.links.clear();
    for (const link& to : links)
        if (into[to.row] >= 0)
            joined.links.push_back({into[to.row], to.slot, to.k});
    joined.rimRow.clear();
    for (const int row : rimRow)
        joined.rimRow.push_back(row >= 0 ? into[row] : row);
    joined.complete();
}

void aggregateMultigrid::layOutFinest()
{
    level& finest = levels_.emplace_back();
    finest.start.assign(1, 0);
    std::vector<int> ofLinks;
    for (const int c : grid_.owned)
    {
        const auto addRows = [&](int from, int to, std::vector<int>& ends)
        {
            for (const cellSide side : grid_.sides[c])
                if (const int other = grid_.across(side);
                    other >= 0 && rowOf_[other] >= from && rowOf_[other] < to)
                {
                    finest.column.push_back(rowOf_[other]);
                    faceOf_.push_back(side.face());
                }
            ends.push_back(int(faceOf_.size()));
        };
        addRows(0, rowOf_[c], finest.middle);
        addRows(rowOf_[c], grid_.nCells(), finest.start);
        for (const cellSide side : grid_.sides[c])
            if (const int other = grid_.across(side); other >= 0 && rowOf_[other] < 0)
            {
                finest.links.push_back({rowOf_[c], slotOf_[other], 0});
                ofLinks.push_back(side.face());
            }
    }
    finest.k.resize(faceOf_.size());
    finest.anchor.resize(grid_.owned.size());
    faceOf_.insert(faceOf_.end(), ofLinks.begin(), ofLinks.end());
    for (const int c : rim_)
        finest.rimRow.push_back(rowOf_[c]);
}

void aggregateMultigrid::setFinest(const std::vector<double>& anchor,
                                   const std::vector<double>& coupling)
{
    level& finest = levels_[0];
    for (int row = 0; row < finest.size(); ++row)
        finest.anchor[row] = anchor[grid_.owned[row]];
    const int* face = faceOf_.data();
    for (double& k : finest.k)
        k = coupling[*face++];
    for (link& to : finest.links)
        to.k = coupling[*face++];
    finest.complete();
}

void aggregateMultigrid::setMatrix(const std::vector<double>& anchor,
                                   const std::vector<double>& coupling)
{
    setFinest(anchor, coupling);
    std::vector<int> second;
    double rows = ranks::sum(levels_[0].size());
    for (nLevels_ = 1; rows > fewestRows; ++nLevels_)
    {
        levels_.resize(std::max<std::size_t>(levels_.size(), nLevels_ + 1));
        level& fine = levels_[nLevels_ - 1];
        fine.join(fine.coarse, fine.findPairs(fine.coarse), pairs_);
        pairs_.join(second, pairs_.findPairs(second), levels_[nLevels_]);
        levels_[nLevels_].splitRows();
        for (int& row : fine.coarse)
            row = row >= 0 ? second[row] : row;

        // A rank, and a region that is cut off from the others, keeps a row at least.
        const double before = std::exchange(rows, ranks::sum(levels_[nLevels_].size()));
        if (rows == before)
            break;
    }
    for (level& each : levels_)
        for (std::vector<double>* values : {&each.source, &each.solution, &each.work})
            values->resize(each.size());
    factorLast();
}

void aggregateMultigrid::factorLast()
{
    const level& last = levels_[nLevels_ - 1];
    std::vector<double> sizes(ranks::count(), 0);
    sizes[ranks::self()] = last.size();
    ranks::combine(sizes, sizes.size());
    firstRow_ = int(std::accumulate(sizes.begin(), sizes.begin() + ranks::self(), 0.0));
    const int n = int(std::accumulate(sizes.begin(), sizes.end(), 0.0));

    for (std::size_t i = 0; i < rim_.size(); ++i)
        slots_[i] = last.rimRow[i] >= 0 ? firstRow_ + last.rimRow[i] : -1;
    exchange_.sync(slots_);
    std::vector<double> matrix(std::size_t(n) * n, 0);
    const auto entry = [&](int row, int column) -> double&
    { return matrix[std::size_t(row) * n + column]; };
    for (int i = 0; i < last.size(); ++i)
    {
        entry(firstRow_ + i, firstRow_ + i) = last.perDiagonal[i] > 0 ? 1 / last.perDiagonal[i] : 0;
        for (int e = last.start[i]; e < last.start[i + 1]; ++e)
            entry(firstRow_ + i, firstRow_ + last.column[e]) -= last.k[e];
    }
    for (const link& to : last.links)
        if (slots_[to.slot] >= 0)
            entry(firstRow_ + to.row, int(slots_[to.slot])) -= to.k;
    std::vector<double> scale(n, 0);
    for (int i = 0; i < last.size(); ++i)
        scale[firstRow_ + i] = last.perDiagonal[i] > 0 ? 1 / last.perDiagonal[i] : 0;
    matrix.insert(matrix.end(), scale.begin(), scale.end());
    ranks::combine(matrix, matrix.size());

    // The last pivot of a closed region is round-off, and its row is given the value zero. Each
    // row ends with one over its pivot.
    factors_.resize(n);
    double largest = 0;
    for (int i = 0; i < n; ++i)
        largest = std::max(largest, entry(n, i));
    for (int i = 0; i < n; ++i)
    {
        std::vector<double>& row = factors_[i];
        row.resize(i + 1);
        double pivot = entry(i, i);
        for (int j = 0; j < i; ++j)
        {
            for (int m = 0; m < j; ++m)
                entry(i, j) -= entry(i, m) * factors_[j][m];
            row[j] = entry(i, j) * factors_[j][j];
            pivot -= row[j] * entry(i, j);
        }
        row[i] = pivot > 1e-11 * entry(n, i) + 1e-14 * largest ? 1 / pivot : 0;
    }
}

void aggregateMultigrid::solveLast(level& last)
{
    const int n = int(factors_.size());
    std::vector<double> x(n, 0);
    std::copy(last.source.begin(), last.source.end(), x.begin() + firstRow_);
    ranks::combine(x, x.size());
    for (int i = 0; i < n; ++i)
        for (int j = 0; j < i; ++j)
            x[i] -= factors_[i][j] * x[j];
    for (int i = 0; i < n; ++i)
        x[i] *= factors_[i][i];
    for (int i = n - 1; i >= 0; --i)
        for (int j = 0; j < i; ++j)
            x[j] -= factors_[i][j] * x[i];
    std::copy_n(x.begin() + firstRow_, last.size(), last.solution.begin());
}

void aggregateMultigrid::addLinks(const level& at, const std::vector<double>& x,
                                  std::vector<double>& sums)
{
    for (std::size_t i = 0; i < rim_.size(); ++i)
        slots_[i] = at.rimRow[i] >= 0 ? x[at.rimRow[i]] : 0;
    exchange_.sync(slots_);
    for (const link& to : at.links)
        sums[to.row] += to.k * slots_[to.slot];
}

//- From a level's source to its solution, starting from zero.
void aggregateMultigrid::cycle(int depth)
{
    level& at = levels_[depth];
    if (depth == nLevels_ - 1)
    {
        solveLast(at);
        return;
    }
    level& next = levels_[depth + 1];
    const int n = at.size();
    double* x = at.solution.data();
    const auto sumOf = [x, k = at.k.data(), column = at.column.data()](int from, int to)
    {
        double sum = 0;
        for (int e = from; e < to; ++e)
            sum += k[e] * x[column[e]];
        return sum;
    };

    // After a forward sweep, a row's residual is what its later neighbours and its links give.
    for (int i = 0; i < n; ++i)
        x[i] = at.perDiagonal[i] * (at.source[i] + sumOf(at.start[i], at.middle[i]));
    for (int i = 0; i < n; ++i)
        at.work[i] = sumOf(at.middle[i], at.start[i + 1]);

    const int visits = depth > 0 && depth <= lastDoubled ? 2 : 1;
    const double factor = depth <= lastDoubled ? overCorrection : 1;
    for (int visit = 0; visit < visits; ++visit)
    {
        for (int i = 0; i < n && visit > 0; ++i)
            at.work[i] = at.source[i] + sumOf(at.start[i], at.start[i + 1]) -
                         (at.perDiagonal[i] > 0 ? x[i] / at.perDiagonal[i] : 0);
        addLinks(at, at.solution, at.work);
        std::fill(next.source.begin(), next.source.end(), 0.0);
        for (int i = 0; i < n; ++i)
            if (at.coarse[i] >= 0)
                next.source[at.coarse[i]] += at.work[i];
        cycle(depth + 1);
        for (int i = 0; i < n; ++i)
            if (at.coarse[i] >= 0)
                x[i] += factor * next.solution[at.coarse[i]];
    }

    at.work = at.source;
    addLinks(at, at.solution, at.work);
    for (int i = n - 1; i >= 0; --i)
        x[i] = at.perDiagonal[i] * (at.work[i] + sumOf(at.start[i], at.start[i + 1]));
}

double aggregateMultigrid::apply(const std::vector<double>& source, std::vector<double>& estimate)
{
    const std::vector<int>& owned = grid_.owned;
    for (std::size_t row = 0; row < owned.size(); ++row)
        levels_[0].source[row] = source[owned[row]];
    cycle(0);
    double product = 0;
    for (std::size_t row = 0; row < owned.size(); ++row)
    {
        estimate[owned[row]] = levels_[0].solution[row];
        product += levels_[0].source[row] * levels_[0].solution[row];
    }
    return product;
}

} // namespace twoVelocity
