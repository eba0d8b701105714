// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/polyhedral/pressure/coupledCells.H"

#include "geometry/leastSquares.H"

#include <algorithm>

namespace twoVelocity
{

//- A sheet adds z F to the d of its side, with z its resistance. If F = -W d, these additions y
//  solve (W + 1/z) y = F(d) over the sheets.
vec3 coupledCell::respond(double* d) const
{
    const auto withoutSheets = [&](double* values)
    {
        return respond(
            int(sides.size()), [&](int i) -> const coupledSide& { return sides[i]; }, perVolume,
            mobility, values);
    };
    if (sheets.empty())
        return withoutSheets(d);
    std::vector<double> trial(d, d + sides.size());
    leastSquares<mostSheets> system;
    withoutSheets(trial.data());
    for (int i = 0; i < int(sheets.size()); ++i)
        system.right[i] = trial[sheets[i].first];
    for (int i = 0; i < int(sheets.size()); ++i)
    {
        std::fill(trial.begin(), trial.end(), 0.0);
        trial[sheets[i].first] = -1;
        withoutSheets(trial.data());
        for (int j = 0; j < int(sheets.size()); ++j)
            system.matrix[i][j] = trial[sheets[j].first] + (i == j ? 1 / sheets[i].second : 0);
    }
    const vec<mostSheets> added = system.solve(0);
    for (int i = 0; i < int(sheets.size()); ++i)
        d[sheets[i].first] += added[i];
    return withoutSheets(d);
}

void coupledCells::clear()
{
    groups_.clear();
    nSides_ = 0;
    filling_.clear();
    withSheets.clear();
}

void coupledCells::add(const coupledCell& cell)
{
    if (!cell.sheets.empty())
    {
        withSheets[cell.index] = cell;
        return;
    }
    const int n = int(cell.sides.size());
    filling_.resize(std::max<std::size_t>(filling_.size(), n + 1), -1);
    if (filling_[n] < 0 || groups_[filling_[n]].nCells == width)
    {
        filling_[n] = int(groups_.size());
        const int c = cell.index;
        groups_.push_back({{}, {c, c, c, c}, nSides_, n, 0});
        sides_.resize(std::max<std::size_t>(sides_.size(), nSides_ + n));
        for (const coupledSide& side : cell.sides)
        {
            sides_[nSides_] = sideLanes();
            std::fill_n(sides_[nSides_++].face, width, side.face);
        }
    }
    cellLanes& group = groups_[filling_[n]];
    const int lane = group.nCells++;
    group.cell[lane] = cell.index;
    for (int axis = 0; axis < 3; ++axis)
        group.mobility[axis][lane] = float(cell.mobility[axis] / cell.perVolume);
    for (int i = 0; i < n; ++i)
    {
        const coupledSide& side = cell.sides[i];
        sideLanes& lanes = sides_[group.firstSide + i];
        for (int axis = 0; axis < 3; ++axis)
        {
            lanes.area[axis][lane] = float(cell.perVolume * side.area[axis]);
            lanes.arm[axis][lane] = float(side.arm[axis]);
        }
        lanes.k[lane] = float(side.k);
        lanes.face[lane] = side.face;
    }
}

//- This is coupledCell::respond. N is the number of sides, or zero for any.
template<int N>
[[gnu::always_inline]] inline void
coupledCells::addImage(const cellLanes& group, const double* inCells, const double* onFaces,
                       double scale, floats* d, double* ofCells, double* ofFaces) const
{
    using doubles = double __attribute__((vector_size(8 * width)));
    const auto product = [](const floats* a, const floats* b)
    { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; };
    const int n = N > 0 ? N : group.nSides;
    const sideLanes* sides = &sides_[group.firstSide];
    const int* cell = group.cell;
    const doubles own = {inCells[cell[0]], inCells[cell[1]], inCells[cell[2]], inCells[cell[3]]};
    floats gradient[3] = {};
    for (int i = 0; i < n; ++i)
    {
        const int* face = sides[i].face;
        const doubles on = {onFaces[face[0]], onFaces[face[1]], onFaces[face[2]], onFaces[face[3]]};
        d[i] = __builtin_convertvector(scale * (on - own), floats);
        for (int axis = 0; axis < 3; ++axis)
            gradient[axis] += d[i] * sides[i].area[axis];
    }
    floats across[3];
    for (int axis = 0; axis < 3; ++axis)
        across[axis] = -group.mobility[axis] * gradient[axis];
    for (int i = 0; i < n; ++i)
    {
        d[i] = sides[i].k * (d[i] - product(gradient, sides[i].arm));
        for (int axis = 0; axis < 3; ++axis)
            across[axis] += d[i] * sides[i].arm[axis];
    }
    const double perScale = 1 / scale;
    doubles leaving = {};
    for (int i = 0; i < n; ++i)
    {
        const doubles F =
            perScale * __builtin_convertvector(product(sides[i].area, across) - d[i], doubles);
        leaving += F;
        for (int lane = 0; lane < width; ++lane)
            ofFaces[sides[i].face[lane]] -= F[lane];
    }
    for (int lane = 0; lane < width; ++lane)
        ofCells[cell[lane]] += leaving[lane];
}

void coupledCells::addImage(const std::vector<double>& inCells, const std::vector<double>& onFaces,
                            double scale, std::vector<double>& ofCells,
                            std::vector<double>& ofFaces) const
{
    std::vector<floats> many(filling_.size());
    for (const cellLanes& group : groups_)
    {
        floats few[6];
        const double* p = inCells.data();
        const double* pf = onFaces.data();
        if (group.nSides == 6)
            addImage<6>(group, p, pf, scale, few, ofCells.data(), ofFaces.data());
        else if (group.nSides == 4)
            addImage<4>(group, p, pf, scale, few, ofCells.data(), ofFaces.data());
        else
            addImage<0>(group, p, pf, scale, many.data(), ofCells.data(), ofFaces.data());
    }

    std::vector<double> d;
    for (const auto& [c, cell] : withSheets)
    {
        d.clear();
        for (const coupledSide& side : cell.sides)
            d.push_back(onFaces[side.face] - inCells[c]);
        cell.respond(d.data());
        for (std::size_t i = 0; i < d.size(); ++i)
        {
            ofCells[c] += d[i];
            ofFaces[cell.sides[i].face] -= d[i];
        }
    }
}

} // namespace twoVelocity
