// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "reconstruction/connectedDrops.H"

#include "reconstruction/interfaceGeometry.H"

#include <map>
#include <utility>

namespace twoVelocity
{

namespace
{

//- Two shifts are the same if they differ by less than this fraction of a cell.
constexpr double sameShift = 0.01;

//- What a rank has of a drop. The vectors are integrals over its volume.
struct part
{
    double volume = 0;
    double area = 0;
    vec3 moment{};
    vec3 motion{};
};

struct partName
{
    int rank;
    int index;
};

//- Moved by `shift`, the second part touches the first.
struct link
{
    partName from;
    partName to;
    vec3 shift;
    double tolerance;
};

//- What a ghost learns of its source.
struct cellAtHome
{
    partName name = {-1, -1};
    vec3 position{};
};

template<class Visit>
void forJoined(const interfaceState& state, int cell, int phase, const Visit& visit)
{
    for (const cellSide side : state.grid.sides[cell])
        if (const int other = state.grid.across(side);
            state.holds(other, phase) && apertureAt(state, side.face(), phase) > state.uniform)
            visit(other, side);
}

std::vector<part> findParts(const interfaceState& state, int phase,
                            const std::function<vec3(int)>& velocityIn,
                            std::vector<cellAtHome>& cells)
{
    const cellGrid& grid = state.grid;
    std::vector<part> parts;
    std::vector<int> pending;
    const auto take = [&](int c)
    {
        if (grid.layer[c] > 0 || cells[c].name.index >= 0)
            return;
        cells[c] = {{ranks::self(), int(parts.size())}, grid.position(c)};
        pending.push_back(c);
    };
    for (const int seed : grid.owned)
    {
        if (!state.holds(seed, phase) || cells[seed].name.index >= 0)
            continue;
        interfacePolygons shape;
        vec3 motion{};
        for (take(seed); !pending.empty();)
        {
            const int c = pending.back();
            pending.pop_back();
            addCell(state, c, phase, shape);
            motion += (grid.volume[c] * state.fraction(c, phase)) * velocityIn(c);
            forJoined(state, c, phase, [&](int other, cellSide) { take(other); });
        }
        parts.push_back({shape.volume[phase], shape.area, shape.moment[phase], motion});
    }
    return parts;
}

std::vector<link> findLinks(const interfaceState& state, int phase,
                            const std::vector<cellAtHome>& cells)
{
    const cellGrid& grid = state.grid;
    std::map<std::array<int, 3>, std::vector<vec3>> known;
    std::vector<link> links;
    for (const int c : grid.owned)
    {
        const auto addLink = [&](int other, cellSide side)
        {
            if (grid.layer[other] == 0)
                return;
            const faceShape face = grid.shape(side.face());
            const vec3 step = side.outward() * (face.fromCentre[0] - face.fromCentre[1]);
            const link found = {cells[c].name, cells[other].name,
                                grid.meshVector(cells[c].position + step - cells[other].position),
                                sameShift * length(step)};
            std::vector<vec3>& shifts = known[{found.from.index, found.to.rank, found.to.index}];
            for (const vec3& shift : shifts)
                if (length(shift - found.shift) < found.tolerance)
                    return;
            shifts.push_back(found.shift);
            links.push_back(found);
        };
        if (state.holds(c, phase))
            forJoined(state, c, phase, addLink);
    }
    return links;
}

//- Less its components along directions of unit length that are at right angles.
vec3 across(vec3 v, const std::vector<vec3>& directions)
{
    for (const vec3& direction : directions)
        v = v - dot(v, direction) * direction;
    return v;
}

class dropJoiner
{
    struct node
    {
        part sums;
        std::vector<link> links;
        bool isPlaced = false;
        vec3 shift{};
    };
    std::vector<std::vector<node>> nodes_;

    node& at(partName name) { return nodes_[name.rank][name.index]; }

    //- A film or a jet may meet itself a period further on. Along such a direction it has no
    //  middle, and its parts stay where they are.
    drop join(node& first, const vec3& middle)
    {
        std::vector<node*> members = {&first};
        std::vector<vec3> endless;
        first.isPlaced = true;
        for (std::size_t i = 0; i < members.size(); ++i)
            for (const link& joint : members[i]->links)
            {
                node& next = at(joint.to);
                const vec3 shift = members[i]->shift + joint.shift;
                if (!std::exchange(next.isPlaced, true))
                {
                    next.shift = shift;
                    members.push_back(&next);
                }
                if (const vec3 gap = across(shift - next.shift, endless);
                    length(gap) > joint.tolerance)
                    endless.push_back(unit(gap));
            }

        part whole;
        for (node* member : members)
        {
            member->shift = across(member->shift, endless);
            whole.volume += member->sums.volume;
            whole.area += member->sums.area;
            whole.moment += member->sums.moment + member->sums.volume * member->shift;
            whole.motion += member->sums.motion;
        }
        const double perVolume = whole.volume > 0 ? 1 / whole.volume : 0;
        drop found = {whole.volume, whole.area, perVolume * whole.moment, perVolume * whole.motion};
        for (const node* member : members)
            if (const vec3 image = perVolume * whole.moment - member->shift;
                length(image - middle) < length(found.centroid - middle))
                found.centroid = image;
        return found;
    }

public:
    dropJoiner(const std::vector<std::vector<part>>& parts,
               const std::vector<std::vector<link>>& links)
    {
        for (const std::vector<part>& ofRank : parts)
        {
            nodes_.emplace_back();
            for (const part& sums : ofRank)
                nodes_.back().push_back({sums, {}});
        }
        for (const std::vector<link>& ofRank : links)
            for (const link& joint : ofRank)
            {
                at(joint.from).links.push_back(joint);
                at(joint.to).links.push_back(
                    {joint.to, joint.from, -1.0 * joint.shift, joint.tolerance});
            }
    }

    std::vector<drop> joinAll(const vec3& middle)
    {
        std::vector<drop> drops;
        for (std::vector<node>& ofRank : nodes_)
            for (node& first : ofRank)
                if (!first.isPlaced)
                    drops.push_back(join(first, middle));
        return drops;
    }
};

template<class T>
std::vector<std::vector<T>> toFirstRank(std::vector<T> mine)
{
    std::vector<std::vector<T>> out(ranks::count());
    out[0] = std::move(mine);
    return ranks::deliver(out);
}

} // namespace

std::vector<drop> findDrops(const interfaceState& state, int phase,
                            const std::function<vec3(int cell)>& velocityIn, const vec3& middle)
{
    std::vector<cellAtHome> cells(state.grid.nCells());
    const auto parts = toFirstRank(findParts(state, phase, velocityIn, cells));
    state.grid.cellHalo.sync(cells);
    const auto links = toFirstRank(findLinks(state, phase, cells));

    std::vector<drop> drops = dropJoiner(parts, links).joinAll(middle);
    std::stable_sort(drops.begin(), drops.end(),
                     [](const drop& a, const drop& b) { return a.volume > b.volume; });
    return drops;
}

} // namespace twoVelocity
