// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/lattice/surface/liquidSurface.H"

#include "reconstruction/interfaceGeometry.H"

namespace twoVelocity
{

namespace
{

//- The weight of a full or an empty cell. That of any mixed cell is far larger.
constexpr double leastWeight = 1e-30;

bool isTrace(double share)
{
    return std::min(share, 1 - share) <= traceOfPhase;
}

//- The section of the box [0, size] by a plane. Seen along the axis on which the plane is flattest,
//  it is the part of a rectangle where the plane is between the box's bottom and its top.
void findSection(const halfSpace<3>& plane, const vec3& size, surfacePiece& piece)
{
    int up = 0;
    for (int i = 1; i < 3; ++i)
        up = std::abs(plane.normal[i] * size[i]) > std::abs(plane.normal[up] * size[up]) ? i : up;
    const int a = (up + 1) % 3;
    const int b = (up + 2) % 3;
    vec3 points[8] = {};
    int n = 4;
    for (int i = 0; i < n; ++i)
    {
        points[i][a] = i == 1 || i == 2 ? size[a] : 0;
        points[i][b] = i >= 2 ? size[b] : 0;
        points[i][up] = -plane.height(points[i]) / plane.normal[up];
    }
    for (const bool top : {false, true})
    {
        const auto beyond = [&](const vec3& p) { return top ? p[up] - size[up] : -p[up]; };
        vec3 kept[8];
        int count = 0;
        for (int i = 0; i < n; ++i)
        {
            const vec3& p = points[i];
            const vec3& q = points[(i + 1) % n];
            if (beyond(p) <= 0)
                kept[count++] = p;
            if ((beyond(p) <= 0) != (beyond(q) <= 0))
                kept[count++] = p + (beyond(p) / (beyond(p) - beyond(q))) * (q - p);
        }
        n = count > 0 ? int(std::copy_n(kept, count, points) - points) : n;
    }

    vec3 moment{};
    vec3 second[3] = {};
    double area = 0;
    for (int i = 2; i < n; ++i)
    {
        const vec3 u = points[i - 1] - points[0];
        const vec3 v = points[i] - points[0];
        const double part = 0.5 * length(cross(u, v));
        area += part;
        moment += (part / 3) * (u + v);
        for (int k = 0; k < 3; ++k)
            second[k] += (part / 12) * ((2 * u[k] + v[k]) * u + (2 * v[k] + u[k]) * v);
    }
    const double perArea = area > 0 ? 1 / area : 0;
    const vec3 mean = perArea * moment;
    piece.area = area;
    piece.centroid = points[0] + mean - 0.5 * size;
    for (int k = 0; k < 3; ++k)
        piece.spread[k] = perArea * second[k] - mean[k] * mean;
}

} // namespace

liquidSurface::liquidSurface(const interfaceState& state, const faceMixture& m)
    : state_(state), place_(m.grid.nCells(), -1), touched_(m.grid.nCells(), 0), mixture(m),
      grid(m.grid)
{
}

void liquidSurface::listCells(const interfaceBand& band)
{
    for (const int c : cells)
    {
        place_[c] = -1;
        touched_[c] = 0;
    }
    cells.clear();
    const auto add = [&](int c)
    {
        place_[c] = int(cells.size());
        touched_[c] = 1;
        cells.push_back(c);
    };
    for (const phaseSet phases : {bothPhases, only(0), only(1)})
        for (const int c : band.touched(phases))
            if (grid.layer[c] == 0)
                add(c);
    nOwned = int(cells.size());

    // The last ghosts cannot see all their neighbours, so their owners tell them.
    grid.cellHalo.sync(touched_);
    for (const int c : grid.ghosts)
        if (touched_[c])
            add(c);
}

surfacePiece liquidSurface::pieceOf(int cell) const
{
    const vec3 size = grid.size<3>(cell);
    const double liquid = mixture.liquid[cell];
    surfacePiece piece{{}, {}, 0, {}, liquid * (1 - liquid) + leastWeight};
    if (isMixed(cell))
    {
        const halfSpace<3>& plane = state_.planes[cell];
        findSection(plane, size, piece);
        piece.normal = (mixture.liquidPhase == 0 ? 1 : -1) * unit(plane.normal);

        // A trace may lie flat across its whole cell. Unless it lines the other phase it must count
        // for nothing, as the cell would without it.
        bool lines = !isTrace(liquid);
        for (int side = 0; side < 2 * grid.dims && !lines; ++side)
            if (const int other = grid.reach(cell, side / 2, side % 2); other >= 0)
                lines = std::abs(mixture.liquid[other] - liquid) >= 1 - 2 * traceOfPhase;
        piece.area *= lines ? 1 : 0;
        return piece;
    }

    // The interface is the faces towards the other phase. Each has half its area from either side.
    vec3 towards{};
    vec3 last{};
    for (int side = 0; side < 2 * grid.dims; ++side)
    {
        const int axis = side / 2;
        const int other = grid.reach(cell, axis, side % 2);
        if (other < 0 || mixture.liquid[other] != 1 - liquid)
            continue;
        last = {};
        last[axis] = 0.5 / grid.inverseArea(cell, axis) * (side % 2 ? 1 : -1);
        towards += last;
        piece.area += std::abs(last[axis]);
        piece.centroid[axis] += 0.5 * size[axis] * last[axis];
    }
    piece.centroid = (1 / piece.area) * piece.centroid;
    piece.normal = (2 * liquid - 1) * unit(dot(towards, towards) > 0 ? towards : last);
    return piece;
}

//- The paper's aperture, but that a full cell wets all its faces and an empty one none. So the flux
//  of the mixture is that of a phase wherever the phase is alone.
double liquidSurface::apertureOf(const cutFace& f) const
{
    const auto [least, most] =
        std::minmax(mixture.liquid[f.cellBelow()], mixture.liquid[f.cellAbove()]);
    if (most == 1 || least == 0)
        return most == 1;
    return apertureAt(state_, f.face, mixture.liquidPhase);
}

double liquidSurface::spacing(int place) const
{
    double perLength = 1e300;
    double crossings = 0;
    for (int axis = 0; axis < grid.dims; ++axis)
    {
        const double perWidth = 1 / grid.width(cells[place], axis);
        const double squared = 1 - std::pow(pieces[place].normal[axis], 2);
        perLength = std::min(perLength, perWidth);
        crossings = std::max(crossings, pieces[place].area > 0 ? squared * perWidth * perWidth : 0);
    }
    return 1 / std::max(perLength, std::sqrt(crossings));
}

double liquidSurface::wetted(int face) const
{
    const double inCell = mixture.liquid[grid.boundary[grid.boundaryIndex(face)].cell];
    const double share = isTrace(inCell) ? inCell : apertureAt(state_, face, mixture.liquidPhase);
    return isTrace(share) ? std::round(share) : share;
}

cutFace liquidSurface::describe(int face, int axis) const
{
    const int below = grid.owner[face];
    const int above = grid.neighbour[face];
    cutFace f{face, axis, {below, above}, {place(below), place(above)}, 0};
    f.aperture = apertureOf(f);
    return f;
}

void liquidSurface::listFaces()
{
    faces.clear();
    const auto isOwned = [&](int c) { return c >= 0 && grid.layer[c] == 0; };
    for (const int c : cells)
        for (int side = 0; side < 2 * grid.dims && grid.layer[c] <= 1; ++side)
        {
            const int face = grid.sides[c][side].face();
            const bool isListedAbove = side % 2 == 1 && place(grid.neighbour[face]) >= 0;
            if (!isListedAbove && mixture.isFree(face) &&
                (isOwned(grid.owner[face]) || isOwned(grid.neighbour[face])))
                faces.push_back(describe(face, side / 2));
        }
}

void liquidSurface::update(const interfaceBand& band)
{
    listCells(band);
    pieces.resize(cells.size());
    for (int p = 0; p < nOwned; ++p)
        pieces[p] = pieceOf(cells[p]);
    sync(pieces);
    listFaces();
}

} // namespace twoVelocity
