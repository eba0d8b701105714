// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/lattice/surface/surfaceCurvature.H"

#include "flow/lattice/surface/cellsAbout.H"
#include "flow/curvature/parabolaFit.H"
#include "flow/curvature/quadricFit.H"
#include "flow/ramp.H"
#include "settings/tolerances.H"

namespace twoVelocity
{

namespace
{

//- The curvature times a cell's size at which, in 3D, the pieces begin to take over from the
//  heights, and at which they have. These are spheres of 9 and 7 cells' radius.
constexpr double fineCurvature = 0.22;
constexpr double coarseCurvature = 0.28;

//- A column that is more aslant to the normal than this cosine says little.
constexpr double steepestColumn = 0.25;

} // namespace

double surfaceCurvature::sizeOf(int cell) const
{
    return std::max(
        {grid_.width(cell, 0), grid_.width(cell, 1), grid_.width(cell, grid_.dims - 1)});
}

vec3 surfaceCurvature::offsetOf(int cell, const latticeIndex& moves) const
{
    vec3 offset{};
    for (int axis = 0; axis < grid_.dims; ++axis)
        offset[axis] = distanceAlong(grid_, cell, axis, moves[axis]);
    return offset;
}

surfaceCurvature::estimate surfaceCurvature::fromHeights(int place) const
{
    // Steepness counts in cells. A tie goes to the first axis, whatever the round-off.
    vec3 flatness{};
    for (int axis = 0; axis < grid_.dims; ++axis)
        flatness[axis] = std::abs(surface_.pieces[place].normal[axis]) *
                         grid_.width(surface_.cells[place], axis) * (1 - axis * tolerance::tie);
    for (int tried = 0; tried < grid_.dims; ++tried)
    {
        const int axis = int(std::max_element(flatness.x, flatness.x + 3) - flatness.x);
        if (const std::optional<double> kappa = heights_.curvature(place, axis))
            return {*kappa, source::heights};
        flatness[axis] = -1;
    }
    return {0, source::none};
}

surfaceCurvature::estimate surfaceCurvature::fromFittedHeights(int place) const
{
    const int cell = surface_.cells[place];
    const surfacePiece& own = surface_.pieces[place];
    if (grid_.touchesBoundary(cell))
        return {0, source::none};

    // Each column is centred where the interface crosses it.
    columnShape columns[18];
    int n = 0;
    int nApart = 0;
    const auto add = [&](const columnShape& column)
    {
        // The cells of one column all have its height. Points that are less than a cell apart say
        // little more than one of them.
        double nearest = 1;
        for (int i = 0; i < n; ++i)
        {
            vec3 apart = columns[i].centre - column.centre;
            for (int k = 0; k < grid_.dims; ++k)
                apart[k] /= column.width[k];
            nearest = std::min(nearest, dot(apart, apart));
        }
        if (nearest > 1e-6)
            columns[n++] = column;
        nApart += nearest > 0.99;
    };
    cellsAbout<1>(grid_, cell)
        .forEach(
            [&](int other, const latticeIndex& moves)
            {
                const int p = surface_.place(other);
                for (int axis = 0; axis < grid_.dims && p >= 0; ++axis)
                    if (const int toGas = heights_.at(p).toGas[axis];
                        toGas * own.normal[axis] > steepestColumn)
                    {
                        vec3 point = offsetOf(cell, moves);
                        point[axis] += heights_.at(p).position[axis];
                        add({point, grid_.size<3>(other), axis, toGas});
                    }
            });
    if (nApart < 3)
        return {0, source::none};

    const auto fitTo = [&](const osculatingSphere* sphere)
    {
        parabolaFit fit(own.centroid, own.normal, sizeOf(cell));
        for (int i = 0; i < n; ++i)
        {
            vec3 point = columns[i].centre;
            point[columns[i].axis] +=
                sphere ? columns[i].toGas * sphere->meanHeight(columns[i]) : 0;
            fit.add(point);
        }
        return fit.surface();
    };
    return {correctedCurvature(grid_.dims, sizeOf(cell), fitTo(nullptr),
                               [&](const osculatingSphere& sphere) { return fitTo(&sphere); }),
            source::fittedHeights};
}

surfaceCurvature::estimate surfaceCurvature::fromNeighbours(int place) const
{
    double sum = 0;
    double weights = 0;
    cellsAbout<1>(grid_, surface_.cells[place])
        .forEach(
            [&](int other, const latticeIndex&)
            {
                const int p = surface_.place(other);
                if (p < 0 || found_[p].from > source::fittedHeights ||
                    dot(surface_.pieces[p].normal, surface_.pieces[place].normal) <= 0)
                    return;
                sum += surface_.pieces[p].weight * found_[p].value;
                weights += surface_.pieces[p].weight;
            });
    return weights > 0 ? estimate{sum / weights, source::neighbours} : estimate{0, source::none};
}

//- Where a piece would go on to, half a cell beyond a boundary that it meets at the contact angle.
std::optional<vec3> surfaceCurvature::beyondContactLine(int place, int side) const
{
    const int cell = surface_.cells[place];
    const int axis = side / 2;
    const int index = grid_.boundaryIndex(grid_.sides[cell][side].face());
    if (index < 0)
        return {};
    const surfacePiece& piece = surface_.pieces[place];
    vec3 toGas = piece.normal;
    toGas[axis] = 0;
    const double sine = length(toGas);
    if (sine < 1e-3)
        return {};
    toGas = (1 / sine) * toGas;

    // From the centroid along the piece to the boundary. It must get there within the cell.
    const double outward = side % 2 ? 1 : -1;
    const double half = 0.5 * grid_.width(cell, axis);
    const double depth = outward * half - piece.centroid[axis];
    vec3 point = piece.centroid + (-depth * piece.normal[axis] / sine) * toGas;
    if (length(point - piece.centroid) > sizeOf(cell))
        return {};
    const double theta = surface_.mixture.conditions[index].contactAngle;
    point += (half * std::cos(theta)) * toGas;
    point[axis] = outward * half * (1 + std::sin(theta));
    return point;
}

surfaceCurvature::estimate surfaceCurvature::fromPieces(int place) const
{
    const int cell = surface_.cells[place];
    const surfacePiece& own = surface_.pieces[place];
    quadricFit fit(grid_.dims, own.centroid, own.normal, grid_.size<3>(cell), sizeOf(cell));
    cellsAbout<1>(grid_, cell)
        .forEach(
            [&](int other, const latticeIndex& moves)
            {
                // The far side of a thin sheet is another surface.
                const int p = surface_.place(other);
                if (p < 0 || dot(surface_.pieces[p].normal, own.normal) < -0.2)
                    return;
                const surfacePiece& piece = surface_.pieces[p];
                const double weight = piece.area;
                const vec3 centre = offsetOf(cell, moves);
                fit.add(centre + piece.centroid, piece.spread, weight);
                for (int side = 0; side < 2 * grid_.dims && grid_.touchesBoundary(other); ++side)
                    if (const std::optional<vec3> point = beyondContactLine(p, side))
                        fit.add(centre + *point, piece.spread, weight);
            });
    return {fit.curvature(), source::pieces};
}

void surfaceCurvature::findOnCurves()
{
    for (int p = 0; p < surface_.nOwned; ++p)
        if (found_[p].from == source::none)
            found_[p] = fromFittedHeights(p);
    surface_.sync(found_);
    for (int p = 0; p < surface_.nOwned; ++p)
    {
        if (found_[p].from == source::none && !grid_.touchesBoundary(surface_.cells[p]))
            found_[p] = fromNeighbours(p);
        if (found_[p].from == source::none)
            found_[p] = fromPieces(p);
    }
}

void surfaceCurvature::findOnSurfaces()
{
    for (int p = 0; p < surface_.nOwned; ++p)
    {
        // At a wall the heights follow the contact angle best.
        const int cell = surface_.cells[p];
        const double coarse =
            ramp(std::abs(found_[p].value) * sizeOf(cell), fineCurvature, coarseCurvature);
        if (found_[p].from == source::none)
            found_[p] = fromPieces(p);
        else if (coarse > 0 && !grid_.touchesBoundary(cell))
            found_[p].value += coarse * (fromPieces(p).value - found_[p].value);
    }
}

void surfaceCurvature::update()
{
    heights_.update();
    found_.resize(surface_.cells.size());
    for (int p = 0; p < surface_.nOwned; ++p)
        found_[p] = fromHeights(p);
    if (grid_.dims == 2)
        findOnCurves();
    else
        findOnSurfaces();

    // No mesh resolves more than the curvature of a drop that fits in one cell.
    for (int p = 0; p < surface_.nOwned; ++p)
    {
        const double most = 2 * (grid_.dims - 1) / sizeOf(surface_.cells[p]);
        found_[p].value = std::clamp(found_[p].value, -most, most);
    }
    surface_.sync(found_);
}

double surfaceCurvature::at(const cutFace& f) const
{
    if (grid_.dims == 2 && f.place[0] >= 0 && f.place[1] >= 0)
    {
        const estimate& below = found_[f.place[0]];
        const estimate& above = found_[f.place[1]];
        if (below.from != above.from)
            return (below.from < above.from ? below : above).value;
    }
    return surface_.meanAt(f, [&](int p) { return found_[p].value; });
}

} // namespace twoVelocity
