// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "grid/polyhedral/gridMotion.H"

#include "geometry/donatingRegion.H"
#include "settings/tolerances.H"

namespace twoVelocity
{

namespace
{

//- A ghost cell lists its vertices in the order in which its source does.
halo linkVertices(const polyGrid& grid)
{
    std::vector<std::array<int, 2>> source(grid.nCells());
    std::vector<bool> known(grid.nVertices(), false);
    for (const int c : grid.owned)
    {
        source[c] = {ranks::self(), c};
        for (const int v : grid.cellVertices[c])
            known[v] = true;
    }
    grid.cellHalo.sync(source);

    std::vector<halo::request> requests;
    for (const int c : grid.ghosts)
        for (int i = 0; i < grid.cellVertices[c].size(); ++i)
            if (const int v = grid.cellVertices[c][i]; !known[v])
            {
                known[v] = true;
                requests.push_back({v, source[c][0], source[c][1], i});
            }
    return {requests, [&](int cell, int i) { return grid.cellVertices[cell][i]; }};
}

} // namespace

gridMotion::gridMotion(polyGrid& grid)
    : grid_(grid), vertexHalo_(linkVertices(grid)), faces_(grid.nFaces())
{
    for (int v = 0; v < grid.nVertices(); ++v)
        built_.push_back(grid.base(v));
}

std::vector<vec3> gridMotion::displaced(std::vector<vec3> displacements) const
{
    vertexHalo_.sync(displacements);
    for (std::size_t v = 0; v < built_.size(); ++v)
        displacements[v] += built_[v];
    return displacements;
}

void gridMotion::place(std::vector<vec3> displacements)
{
    grid_.moveVertices(displaced(std::move(displacements)));
    grid_.growth.assign(grid_.nCells(), 0);
    planned_ = {};
}

void gridMotion::setStep(std::vector<vec3> from, std::vector<vec3> to, double deltaT)
{
    start_ = displaced(std::move(from));
    end_ = displaced(std::move(to));
    deltaT_ = deltaT;
    planned_ = {};
    goToStart();
    plan(deltaT);
}

void gridMotion::goToStart()
{
    grid_.moveVertices(start_);
    elapsed_ = 0;
}

template<int D>
void gridMotion::sweepFaces(double duration)
{
    donatingRegion<D> region;
    std::vector<vec<D>> before;
    std::vector<vec<D>> after;
    std::vector<vec3> outline;
    for (int f = 0; f < grid_.nFaces(); ++f)
    {
        const listView<int> loop = grid_.faceVertices[f];
        const polyGrid::faceGeometry& now = grid_.faces[f];
        if (std::all_of(loop.begin(), loop.end(),
                        [&](int v) { return dot(path(v), path(v)) == 0; }))
        {
            faces_[f] = {now.area, {}, 0};
            continue;
        }

        const vec3 first = path(loop[0]);
        before.clear();
        after.clear();
        outline.clear();
        for (const int v : loop)
        {
            const vec3 p = grid_.between(loop[0], v);
            before.push_back(resized<D>(p));
            after.push_back(resized<D>(p + path(v)));
            outline.push_back(p + (path(v) - first));
        }
        const meshThickness thickness = grid_.thicknessAt(loop[0]);
        const polyGrid::faceGeometry next = grid_.measureFace(outline, thickness.from(first));
        const vec<D> centre = resized<D>(now.centre);
        region.build(loop.size(), before.data(), after.data(), loop.begin(),
                     now.flat ? nullptr : &centre, thickness);
        const vec3 apexShift = first + next.centre - resized<3>(region.points()[2 * before.size()]);
        region.moveApex(resized<D>(apexShift));
        faces_[f] = {next.area, apexShift, -region.volume() / duration};
    }
}

void gridMotion::plan(double duration)
{
    if (planned_[0] == elapsed_ && planned_[1] == duration)
        return;
    planned_ = {elapsed_, duration};
    next_ = end_;
    if (const double reached = (elapsed_ + duration) / deltaT_; reached < 1 - tolerance::tie)
        for (std::size_t v = 0; v < next_.size(); ++v)
            next_[v] = start_[v] + reached * (end_[v] - start_[v]);

    grid_.dims == 2 ? sweepFaces<2>(duration) : sweepFaces<3>(duration);
    for (int c = 0; c < grid_.nCells(); ++c)
    {
        grid_.growth[c] = 0;
        for (const cellSide side : grid_.sides[c])
            grid_.growth[c] += side.outward() * faces_[side.face()].flux;
    }
}

void gridMotion::finishPart()
{
    grid_.moveVertices(next_);
    elapsed_ += planned_[1];
}

} // namespace twoVelocity
