// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/lattice/surface/surfaceCurvature.H"

#include "flow/lattice/surface/cellsAbout.H"
#include "flow/curvature/parabolaFit.H"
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

//- A piece whose alpha (1 - alpha) is below this is a sliver.
constexpr double sliverWeight = 0.1;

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
                if (p < 0 ||
                    (found_[p].from != source::heights &&
                     found_[p].from != source::fittedHeights) ||
                    dot(surface_.pieces[p].normal, surface_.pieces[place].normal) <= 0)
                    return;
                sum += surface_.pieces[p].weight * found_[p].value;
                weights += surface_.pieces[p].weight;
            });
    return weights > 0 ? estimate{sum / weights, source::neighbours} : estimate{0, source::none};
}

//- Whether the boundary at a side of a cell, with that of its neighbours, is both wet and dry.
bool surfaceCurvature::hasContactLine(int cell, int side) const
{
    const int axis = side / 2;
    const bool up = side % 2;
    if (grid_.reach(cell, axis, up) >= 0)
        return false;
    bool wet = false;
    bool dry = false;
    cellsAbout<1>(grid_, cell)
        .forEach(
            [&](int other, const latticeIndex& moves)
            {
                if (moves[axis] != 0 || grid_.reach(other, axis, up) >= 0)
                    return;
                const double share = surface_.wetted(grid_.face(other, axis, up));
                wet = wet || share > 0;
                dry = dry || share < 1;
            });
    return wet && dry;
}

bool surfaceCurvature::addContacts(int place, quadricFit& fit) const
{
    const int cell = surface_.cells[place];
    const surfacePiece& piece = surface_.pieces[place];
    bool any = false;
    for (int side = 0; side < 2 * grid_.dims && grid_.touchesBoundary(cell); ++side)
    {
        if (!hasContactLine(cell, side))
            continue;

        // From the centroid along the piece to the wall, but no further than the neighbours are.
        const int axis = side / 2;
        vec3 inwards{};
        inwards[axis] = side % 2 ? -1 : 1;
        const double height = 0.5 * grid_.width(cell, axis) + dot(piece.centroid, inwards);
        const double cosine = dot(piece.normal, inwards);
        const vec3 along = piece.normal - cosine * inwards;
        const double scale =
            1 / std::max({dot(along, along), height * length(along) / (1.5 * sizeOf(cell)), 1e-30});
        const vec3 point = piece.centroid - height * inwards + (height * cosine * scale) * along;
        const int index = grid_.boundaryIndex(grid_.sides[cell][side].face());
        fit.addContact(point, inwards, std::cos(surface_.mixture.conditions[index].contactAngle));
        any = true;
    }
    return any;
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
                fit.add(offsetOf(cell, moves) + piece.centroid, piece.spread, piece.area);
            });
    const source from = addContacts(place, fit) ? source::contact : source::pieces;
    return {fit.curvature(), from};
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
        const int cell = surface_.cells[p];
        const double coarse =
            ramp(std::abs(found_[p].value) * sizeOf(cell), fineCurvature, coarseCurvature);
        if (found_[p].from == source::none)
            found_[p] = fromPieces(p);
        else if (coarse > 0)
            found_[p].value += coarse * (fromPieces(p).value - found_[p].value);
    }
}

//- A sliver's plane says little of where the wall is met. Its fit would draw a film out of the
// drop.
void surfaceCurvature::calmSlivers()
{
    const std::vector<estimate> own = found_;
    for (int p = 0; p < surface_.nOwned; ++p)
    {
        const double trusted = ramp(surface_.pieces[p].weight, 0, sliverWeight);
        if (trusted == 1 || own[p].from != source::contact)
            continue;
        double sum = 0;
        double weights = 0;
        cellsAbout<1>(grid_, surface_.cells[p])
            .forEach(
                [&](int other, const latticeIndex&)
                {
                    if (const int q = surface_.place(other); q >= 0)
                    {
                        sum += surface_.pieces[q].weight * own[q].value;
                        weights += surface_.pieces[q].weight;
                    }
                });
        found_[p].value = trusted * own[p].value + (1 - trusted) * sum / weights;
    }
    surface_.sync(found_);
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
    calmSlivers();
}

double surfaceCurvature::at(const cutFace& f) const
{
    if (grid_.dims == 2 && f.place[0] >= 0 && f.place[1] >= 0)
    {
        const estimate& below = found_[f.place[0]];
        const estimate& above = found_[f.place[1]];
        if (below.from != above.from && std::max(below.from, above.from) > source::contact)
            return (below.from < above.from ? below : above).value;
    }
    return surface_.meanAt(f, [&](int p) { return found_[p].value; });
}

} // namespace twoVelocity
