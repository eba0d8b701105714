// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A region's donors where all cells at its face's vertices are boxes, as in most of a refined or
// snapped mesh. As on a lattice, the region is then split along the planes between the donors.
// Those planes form a tree, which ends wherever only one phase is left.
#pragma once

#include "geometry/donatingRegion.H"
#include "grid/polyhedral/cellBox.H"
#include "regions/donorCuts.H"
#include "regions/vertexConstraint.H"

namespace twoVelocity
{

template<int D>
class boxDonors
{
public:
    struct donor
    {
        int cell;

        //- Its box, within that of the region, and its plane. Both are in the region's frame.
        vec<D> low;
        vec<D> high;
        halfSpace<D> plane;

        //- Those that the region may meet in it.
        phaseSet phases;

        //- The region's volume in it, and how much of that is phase 0.
        double whole;
        double below;
    };

private:
    //- A set of donors, one bit each.
    using donorSet = std::uint64_t;

    //- A leaf has no axis, and its donor is next[0].
    struct node
    {
        int axis;
        double level;
        int next[2];
    };

    //- The cells at a vertex, measured from it.
    struct block
    {
        static constexpr int most = 1 << D;

        double low[D][most] = {};
        double high[D][most] = {};
        double thinnest = std::numeric_limits<double>::max();
        bool allBoxes = false;

        //- A bit for each cell that has more than `least` in common with a box, along every axis.
        unsigned overlapping(const vec<D>& from, const vec<D>& to, double least) const
        {
            using pair = double __attribute__((vector_size(16)));
            unsigned bits = 0;
            for (int k = 0; k < most; k += 2)
            {
                pair common = {thinnest, thinnest};
                for (int i = 0; i < D; ++i)
                {
                    const pair a = {low[i][k], low[i][k + 1]};
                    const pair b = {high[i][k], high[i][k + 1]};
                    const pair width = (b < to[i] ? b : to[i]) - (a > from[i] ? a : from[i]);
                    common = width < common ? width : common;
                }
                bits |= (unsigned(common[0] > least) | unsigned(common[1] > least) << 1) << k;
            }
            return bits;
        }
    };

    const polyGrid& grid_;
    const interfaceState& state_;
    lazyTable<cellBox<D>> boxes_;
    lazyTable<block> blocks_;
    indexSet seen_;
    std::vector<donor> donors_;
    std::vector<node> tree_;
    donorCuts<D> cuts_;

    //- Boxes that overlap by less than this only touch.
    double margin_ = 0;

    void makeBlock(int vertex, block& made)
    {
        const listView<int> cells = grid_.vertexCells[vertex];
        made = {};
        made.allBoxes = cells.size() <= block::most;
        for (int k = 0; k < cells.size() && made.allBoxes; ++k)
        {
            const cellBox<D>& box = boxes_.get(cells[k], [&](cellBox<D>& own)
                                               { own = cellBox<D>::of(grid_, cells[k]); });
            const vec3 corner = grid_.between(vertex, grid_.cornerVertex(cells[k]));
            made.allBoxes = box.filled;
            for (int i = 0; i < D; ++i)
            {
                made.low[i][k] = corner[i] + box.low[i];
                made.high[i][k] = corner[i] + box.high[i];
                made.thinnest = std::min(made.thinnest, box.high[i] - box.low[i]);
            }
        }
    }

    const block& blockAt(int vertex)
    {
        return blocks_.get(vertex, [&](block& made) { makeBlock(vertex, made); });
    }

    phaseSet phasesMet(const donor& d, const donatingRegion<D>& region) const
    {
        double lowest = -d.plane.shift;
        double highest = lowest;
        for (int i = 0; i < D; ++i)
        {
            lowest += std::min(d.plane.normal[i] * d.low[i], d.plane.normal[i] * d.high[i]);
            highest += std::max(d.plane.normal[i] * d.low[i], d.plane.normal[i] * d.high[i]);
        }
        if (lowest >= 0 || highest <= 0)
            return only(lowest >= 0);
        phaseSet found = 0;
        for (const vec<D>& p : region.points())
            found |= only(d.plane.height(p) >= 0);
        return found;
    }

    //- The donors that reach below a level, and those that reach above it.
    std::array<donorSet, 2> sidesOf(donorSet set, int axis, double level) const
    {
        std::array<donorSet, 2> sides{};
        for (; set != 0; set &= set - 1)
        {
            const int i = __builtin_ctzll(set);
            sides[0] |= donorSet(donors_[i].low[axis] < level - margin_) << i;
            sides[1] |= donorSet(donors_[i].high[axis] > level + margin_) << i;
        }
        return sides;
    }

    int growTree(donorSet set, bool byDonor)
    {
        const int place = int(tree_.size());
        tree_.push_back({-1, 0, {__builtin_ctzll(set), 0}});
        phaseSet phases = 0;
        for (donorSet rest = set; rest != 0; rest &= rest - 1)
            phases |= donors_[__builtin_ctzll(rest)].phases;
        if (phases != bothPhases && !byDonor)
            return place;

        // The low side of a donor that has another wholly below it, and best one that cuts none.
        node chosen = tree_[place];
        std::array<donorSet, 2> parts = {~donorSet(0), ~donorSet(0)};
        for (donorSet rest = set; rest != 0 && (parts[0] & parts[1]); rest &= rest - 1)
            for (int axis = 0; axis < D && (parts[0] & parts[1]); ++axis)
            {
                const double level = donors_[__builtin_ctzll(rest)].low[axis];
                const std::array<donorSet, 2> sides = sidesOf(set, axis, level);
                if (sides[0] != 0 && sides[1] != 0 && sides[0] != set && sides[1] != set)
                {
                    chosen = {axis, level, {}};
                    parts = sides;
                }
            }
        for (int side = 0; side < 2 && chosen.axis >= 0; ++side)
            chosen.next[side] = growTree(parts[side], byDonor);
        tree_[place] = chosen;
        return place;
    }

    void share(const simplex<D>& s, const node& at)
    {
        if (at.axis < 0)
        {
            donor& d = donors_[at.next[0]];
            d.whole += grid_.thickness.constant * s.volume;
            if (d.phases == bothPhases)
                cuts_.add(donors_, at.next[0], s, 1, grid_.thickness);
            return;
        }
        heights<D> h;
        for (int v = 0; v <= D; ++v)
            h[v] = s.v[v][at.axis] - at.level;

        // A vertex of the face is on the plane, but for the round-off in the mesh's points.
        for (double& height : h.x)
            height =
                std::abs(height) > tolerance::touching / tolerance::flat * margin_ ? height : 0;
        split(s, h,
              [&](const simplex<D>& part, bool above) { share(part, tree_[at.next[above]]); });
    }

public:
    boxDonors(const polyGrid& grid, const interfaceState& state)
        : grid_(grid), state_(state), boxes_(grid.nCells()), blocks_(grid.nVertices()),
          seen_(grid.nCells())
    {
    }

    void newStep()
    {
        boxes_.trim(grid_.shapeVersion);
        blocks_.trim(grid_.shapeVersion);
    }

    bool suits(int face, const stepFlux& flux)
    {
        const listView<int> loop = grid_.faceVertices[face];
        for (const int v : loop)
        {
            if (!blockAt(v).allBoxes)
                return false;

            // On an outlet a region may leave the boxes.
            for (const int index : grid_.vertexBoundary[v])
                if (constraintOf(state_, index, flux) != vertexConstraint::heldInPlane)
                    return false;
        }
        return loop.size() * block::most <= std::numeric_limits<donorSet>::digits;
    }

    //- Finds the donors that the region's bounding box reaches, and returns their phases. A region
    //  too thin to reach any is the upwind cell's.
    phaseSet find(int face, int upwind, const donatingRegion<D>& region)
    {
        vec<D> low = region.points()[0];
        vec<D> high = low;
        for (const vec<D>& p : region.points())
            for (int i = 0; i < D; ++i)
            {
                low[i] = std::min(low[i], p[i]);
                high[i] = std::max(high[i], p[i]);
            }
        const listView<int> loop = grid_.faceVertices[face];
        margin_ = tolerance::flat * blockAt(loop[0]).thinnest;

        phaseSet found = 0;
        const auto take = [&](donor d, int v)
        {
            d.phases = state_.phases[d.cell];
            if (d.phases == bothPhases)
            {
                const vec<D> corner =
                    region.points()[v] +
                    resized<D>(grid_.between(loop[v], grid_.cornerVertex(d.cell)));
                d.plane = resized<D>(state_.planes[d.cell]);
                d.plane.shift += dot(d.plane.normal, corner);
                d.phases = phasesMet(d, region);
            }
            found |= d.phases;
            seen_.insert(d.cell);
            donors_.push_back(d);
        };
        donors_.clear();
        seen_.clear();
        for (int v = 0; v < loop.size(); ++v)
        {
            const block& near = blockAt(loop[v]);
            const vec<D> vertex = region.points()[v];
            for (unsigned met = near.overlapping(low - vertex, high - vertex, 2 * margin_);
                 met != 0; met &= met - 1)
            {
                const int k = __builtin_ctz(met);
                donor d{grid_.vertexCells[loop[v]][k], {}, {}, {}, 0, 0, 0};
                if (seen_.has(d.cell))
                    continue;
                for (int i = 0; i < D; ++i)
                {
                    d.low[i] = std::max(vertex[i] + near.low[i][k], low[i]);
                    d.high[i] = std::min(vertex[i] + near.high[i][k], high[i]);
                }
                take(d, v);
            }
        }
        if (donors_.empty())
            take({upwind, low, high, {}, 0, 0, 0}, 0);
        return found;
    }

    //- Shares the region out among the donors that find() has given.
    const std::vector<donor>& cut(const donatingRegion<D>& region, bool byDonor)
    {
        tree_.clear();
        growTree(~donorSet(0) >> (std::numeric_limits<donorSet>::digits - donors_.size()), byDonor);

        // Simplices that fan out from a vertex on the tree's planes are split into the fewest
        // parts.
        int tip = 0;
        int most = 0;
        for (int v = 0; v < region.nVertices(); ++v)
        {
            int count = 0;
            for (const node& at : tree_)
                count +=
                    at.axis >= 0 && std::abs(region.points()[v][at.axis] - at.level) <= margin_;
            tip = count > most ? v : tip;
            most = std::max(most, count);
        }
        region.forSimplices(tip, [&](const simplex<D>& s, const auto&) { share(s, tree_[0]); });
        cuts_.finish(donors_);
        return donors_;
    }
};

} // namespace twoVelocity
