// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "grid/lattice/latticeGrid.H"

#include "geometry/boxCut.H"
#include "grid/lattice/slotOwners.H"

namespace twoVelocity
{

latticeGrid::latticeGrid(int dimensions, double thickness2D, std::array<axisLayout, 3> layout,
                         const std::vector<cellInput>& cells)
    : layout_(std::move(layout))
{
    dims = dimensions;
    if (dims == 2)
    {
        thickness = {thickness2D, 0};
        layout_[2] = {{0, thickness2D}, false};
    }
    for (int axis = 0; axis < 3; ++axis)
    {
        const std::vector<double>& planes = layout_[axis].planes;
        for (int i = -padding; i < nAlong(axis) + padding; ++i)
        {
            const int inside = std::clamp(wrapped(axis, i), 0, nAlong(axis) - 1);
            const double before = widths_[axis].empty() ? 0 : widths_[axis].back();
            widths_[axis].push_back(planes[inside + 1] - planes[inside]);
            inverseWidths_[axis].push_back(1 / widths_[axis].back());
            inverseGaps_[axis].push_back(2 / (before + widths_[axis].back()));
        }
    }

    std::vector<cellRuns::run> single;
    single.reserve(cells.size());
    for (const cellInput& c : cells)
        single.push_back({c.index, 1, 0});
    ownedRuns_ = cellRuns(std::move(single));
    if (ranks::any(ownedRuns_.size() != int(cells.size())))
        throw failure("two cells overlap");

    makeSlots();
    std::vector<std::array<faceKind, 6>> kinds(nCells());
    std::size_t hint = 0;
    for (const cellInput& c : cells)
        kinds[slots_.find(c.index, hint)] = c.kinds;
    const std::vector<halo::request> ghostCells = findGhosts(kinds);
    makeFaces(kinds);
    connect(ghostCells);
}

int latticeGrid::wrapped(int axis, int i) const
{
    const int n = nAlong(axis);
    return layout_[axis].periodic ? (i % n + n) % n : i;
}

//- Every slot within the ghost layers gets its layer here, until findGhosts() shows which are gaps.
void latticeGrid::makeSlots()
{
    // One more on the high side, for the high faces of the last ghosts.
    slots_ = ownedRuns_.grown(ghostLayers, ghostLayers + 1, dims);
    const int spare = slots_.size();
    slot_.assign(spare + padding, {{0, 0, 0}, 63, 0, {{spare, spare}, {spare, spare}}});
    layer.assign(slot_.size(), outside);

    std::size_t hints[2][2] = {};
    for (const cellRuns::run& r : slots_.runs())
        for (int i = 0; i < r.length; ++i)
        {
            slot& s = slot_[r.start + i];
            s.index = {r.first[0] + i, r.first[1], r.first[2]};
            for (int axis = 1; axis < dims; ++axis)
                for (int up = 0; up < 2; ++up)
                {
                    latticeIndex p = s.index;
                    p[axis] += 2 * up - 1;
                    const int found = slots_.find(p, hints[axis - 1][up]);
                    s.next[axis - 1][up] = found < 0 ? spare : found;
                }
        }

    for (int n = ghostLayers; n >= 0; --n)
    {
        const cellRuns within = ownedRuns_.grown(n, n, dims);
        for (const cellRuns::run& r : within.runs())
            std::fill_n(layer.begin() + slots_.find(r.first), r.length, n);
    }
}

//- Tells the ghosts from the gaps, and fetches the kinds of the ghosts' faces.
std::vector<halo::request> latticeGrid::findGhosts(std::vector<std::array<faceKind, 6>>& kinds)
{
    const std::vector<std::uint8_t> distance = layer;
    std::vector<wantedSlot> wanted;
    for (int c = 0; c < nCells(); ++c)
        if (layer[c] != 0 && layer[c] != outside)
        {
            const latticeIndex& p = index(c);
            wanted.push_back({c, {wrapped(0, p[0]), wrapped(1, p[1]), wrapped(2, p[2])}});
            layer[c] = outside;
        }
    std::vector<halo::request> found = findOwners(ownedRuns_, slots_, wanted);
    for (const halo::request& r : found)
        layer[r.ghost] = distance[r.ghost];
    halo(found, [](int cell, int) { return cell; }).sync(kinds);
    return found;
}

void latticeGrid::makeFaces(const std::vector<std::array<faceKind, 6>>& kinds)
{
    const auto isBaffle = [&](int c, int axis)
    { return kinds[c][2 * axis + 1] != faceKind::inner && layer[step(c, axis, true)] != outside; };

    int nextBaffle = dims * nCells();
    std::size_t nAll = nextBaffle;
    for (int c = 0; c < nCells(); ++c)
        for (int axis = 0; axis < dims && layer[c] != outside; ++axis)
            nAll += isBaffle(c, axis);
    owner.assign(nAll, noCell);
    neighbour.assign(nAll, noCell);
    volume.assign(nCells(), 0);
    sides.items.reserve(2 * nAll);
    sides.start.reserve(nCells() + 1);

    for (int c = 0; c < nCells(); ++c)
    {
        if (layer[c] != outside)
        {
            volume[c] = width(c, 0) * width(c, 1) * width(c, 2);
            slot_[c].blocked = 0;
            for (int side = 0; side < 2 * dims; ++side)
            {
                const int axis = side / 2;
                const bool low = side % 2 == 0;
                const int f = low                 ? lowFace(c, axis)
                              : isBaffle(c, axis) ? nextBaffle++
                                                  : lowFace(step(c, axis, true), axis);
                attach(c, f, low, kinds[c][side]);
                slot_[c].blocked |= int(kinds[c][side] != faceKind::inner) << side;
                slot_[c].mirrors |= int(kinds[c][side] == faceKind::symmetry) << side;
            }
        }
        sides.endList();
    }
}

void latticeGrid::addSurroundings(const std::vector<int>& seeds, int lastLayer,
                                  indexSet& cells) const
{
    const auto addRow = [&](int middle)
    {
        for (int c = std::max(middle - 1, 0); c <= middle + 1; ++c)
            if (!cells.has(c) && layer[c] <= lastLayer)
                cells.insert(c);
    };
    const auto addSheet = [&](int middle)
    {
        addRow(step(middle, 1, false));
        addRow(middle);
        addRow(step(middle, 1, true));
    };
    for (const int seed : seeds)
    {
        addSheet(seed);
        if (dims == 3)
        {
            addSheet(step(seed, 2, false));
            addSheet(step(seed, 2, true));
        }
    }
}

vec3 latticeGrid::corner(int cell) const
{
    vec3 p{};
    for (int axis = 0; axis < dims; ++axis)
        p[axis] = layout_[axis].planes[wrapped(axis, index(cell)[axis])];
    return p;
}

faceShape latticeGrid::shape(int face) const
{
    const int axis = axisOf(face);
    const int above = slotAbove(face, axis);
    faceShape s{};
    s.area[axis] = 1 / inverseArea(above, axis);
    s.fromCentre[0][axis] = 0.5 * widths(axis)[index(above)[axis] - 1];
    s.fromCentre[1][axis] = -0.5 * width(above, axis);
    return s;
}

void latticeGrid::gradientStencil(int cell, std::vector<std::pair<int, vec3>>& stencil) const
{
    stencil.clear();
    for (int axis = 0; axis < dims; ++axis)
        for (const bool up : {false, true})
        {
            const int other = reach(cell, axis, up);
            if (other >= 0)
            {
                vec3 offset{};
                offset[axis] = (up ? 0.5 : -0.5) * (width(cell, axis) + width(other, axis));
                stencil.emplace_back(other, offset);
            }
        }
}

void latticeGrid::cellBody(int cell, body<2>& parts) const
{
    parts = boxBody(size<2>(cell));
}

void latticeGrid::cellBody(int cell, body<3>& parts) const
{
    parts = boxBody(size<3>(cell));
}

void latticeGrid::faceOutline(int cell, cellSide side, std::vector<vec3>& points) const
{
    const int axis = axisOf(side.face());
    const int b = (axis + 1) % dims;
    const int c = (axis + 2) % 3;
    points.assign(dims == 2 ? 2 : 4, vec3{});
    for (vec3& p : points)
        p[axis] = side.isNeighbour() ? 0 : width(cell, axis);
    if (dims == 2)
    {
        points[1 - axis][b] = width(cell, b);
        return;
    }
    points[1][b] = points[2][b] = width(cell, b);
    points[2][c] = points[3][c] = width(cell, c);
}

} // namespace twoVelocity
