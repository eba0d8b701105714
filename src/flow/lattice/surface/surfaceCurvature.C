// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/lattice/surface/surfaceCurvature.H"

#include "flow/lattice/surface/cellsAbout.H"
#include "flow/curvature/circleFit.H"
#include "flow/ramp.H"
#include "settings/tolerances.H"

#include <utility>

namespace twoVelocity
{

namespace
{

//- The curvature times a cell's size at which, in 3D, the pieces begin to take over from the
//  heights, and at which they have. These are spheres of 7 and 6 cells' radius.
constexpr double fineCurvature = 0.28;
constexpr double coarseCurvature = 0.33;

//- In 3D, heights count along each axis on which the normal has this share of its largest part.
constexpr double nearlyAsFlat = 0.6;

//- Below this curvature times a cell's size, a quadric is as good as a circle.
constexpr double flattestCircle = 0.02;

//- A piece whose alpha (1 - alpha) is below this is a sliver.
constexpr double sliverWeight = 0.1;

//- See dampFlutter(). A curvature that changes by more than the second over a cell's size in a step
//  belongs to an interface that moves, and gets nothing.
constexpr double stepsAhead = 0.08;
constexpr double flutter = 0.02;

} // namespace

//- In 3D, a mean over the axes that are nearly as good as the best. A jump from one to the next
//  would feed ripples along the line between them.
surfaceCurvature::estimate surfaceCurvature::fromHeights(int place) const
{
    // Steepness counts in cells. A tie goes to the first axis, whatever the round-off.
    vec3 flatness{};
    for (int axis = 0; axis < grid_.dims; ++axis)
        flatness[axis] = std::abs(surface_.pieces[place].normal[axis]) *
                         grid_.width(surface_.cells[place], axis) * (1 - axis * tolerance::tie);
    const double least =
        (grid_.dims == 3 ? nearlyAsFlat : 1) * *std::max_element(flatness.x, flatness.x + 3);
    double sum = 0;
    double weights = 0;
    for (int tried = 0; tried < grid_.dims; ++tried)
    {
        const int axis = int(std::max_element(flatness.x, flatness.x + 3) - flatness.x);
        const double weight = std::exchange(flatness[axis], -1) - least;
        if (weight <= 0 && weights > 0)
            break;
        if (const std::optional<double> kappa = heights_.curvature(place, axis))
        {
            if (weight <= 0)
                return {*kappa, source::heights};
            sum += weight * *kappa;
            weights += weight;
        }
    }
    return weights > 0 ? estimate{sum / weights, source::heights} : estimate{0, source::none};
}

//- The quadric gives the first guess, and stands where no circle is found.
surfaceCurvature::estimate surfaceCurvature::fromCircle(int place) const
{
    const int cell = surface_.cells[place];
    const estimate guess = fromPieces(place);
    if (guess.from == source::contact || std::abs(guess.value) * sizeOf(cell) < flattestCircle ||
        std::abs(guess.value) > largestAt(place))
        return guess;
    const surfacePiece& own = surface_.pieces[place];
    circleFit fit;
    cellsAbout<1>(grid_, cell)
        .forEach(
            [&](const cellImage& other, const latticeIndex& moves)
            {
                if (const int p = surface_.place(other.cell);
                    p >= 0 && isSameSurface(other.of(surface_.pieces[p].normal), own.normal) &&
                    surface_.pieces[p].area > 0)
                    fit.add(offsetOf(grid_, cell, moves), grid_.size<3>(other.cell),
                            surface_.mixture.liquid[other.cell],
                            std::exp(-(moves[0] * moves[0] + moves[1] * moves[1])));
            });
    const std::optional<double> kappa = fit.curvature(own.centroid, own.normal, guess.value);
    return kappa ? estimate{*kappa, source::circle} : guess;
}

surfaceCurvature::estimate surfaceCurvature::fromNeighbours(int place) const
{
    double sum = 0;
    double weights = 0;
    cellsAbout<1>(grid_, surface_.cells[place])
        .forEach(
            [&](const cellImage& other, const latticeIndex&)
            {
                const int p = surface_.place(other.cell);
                if (p < 0 ||
                    (found_[p].from != source::heights && found_[p].from != source::circle) ||
                    dot(other.of(surface_.pieces[p].normal), surface_.pieces[place].normal) <= 0)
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
    if (grid_.beside({cell, 0}, axis, up).cell >= 0)
        return false;
    bool wet = false;
    bool dry = false;
    cellsAbout<1>(grid_, cell)
        .forEach(
            [&](const cellImage& other, const latticeIndex& moves)
            {
                if (moves[axis] != 0 || grid_.beside(other, axis, up).cell >= 0)
                    return;
                const double share = surface_.wetted(grid_.face(other.cell, axis, up));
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
    quadricFit fit = fitPieces(surface_, place);
    const source from = addContacts(place, fit) ? source::contact : source::pieces;
    fit.solve();
    return {fit.curvature(), from};
}

void surfaceCurvature::findOnCurves()
{
    for (int p = 0; p < surface_.nOwned; ++p)
        if (found_[p].from == source::none)
            found_[p] = fromCircle(p);

    // Where no circle fits, as about a sliver, the neighbours know better than a quadric.
    surface_.sync(found_);
    for (int p = 0; p < surface_.nOwned; ++p)
        if (found_[p].from == source::pieces && !grid_.touchesBoundary(surface_.cells[p]))
            if (const estimate mean = fromNeighbours(p); mean.from != source::none)
                found_[p] = mean;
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
//  drop.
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
                [&](const cellImage& other, const latticeIndex&)
                {
                    if (const int q = surface_.place(other.cell); q >= 0)
                    {
                        sum += surface_.pieces[q].weight * own[q].value;
                        weights += surface_.pieces[q].weight;
                    }
                });
        found_[p].value = trusted * own[p].value + (1 - trusted) * sum / weights;
    }
    surface_.sync(found_);
}

//- In 3D the errors of the heights may feed a ripple of a few cells, by a small part of its
//  frequency. A force that is taken a little ahead in time damps it. So each curvature gets a part
//  of its last change, less the neighbours' mean of that, which spares the longer waves.
void surfaceCurvature::dampFlutter()
{
    std::vector<double> change(found_.size(), 0);
    for (const auto& [cell, before] : last_)
        if (const int p = surface_.place(cell); p >= 0 && found_[p].from == source::heights)
        {
            const double whole = found_[p].value - before;
            change[p] = whole * (1 - ramp(std::abs(whole) * sizeOf(cell), 0.5 * flutter, flutter));
        }
    last_.clear();
    for (int p = 0; p < int(found_.size()); ++p)
        if (found_[p].from == source::heights)
            last_.emplace_back(surface_.cells[p], found_[p].value);
    for (int p = 0; p < surface_.nOwned; ++p)
    {
        double sum = surface_.pieces[p].weight * change[p];
        double weights = surface_.pieces[p].weight;
        for (int side = 0; side < 6 && change[p] != 0; ++side)
            if (const int q =
                    surface_.place(grid_.beside({surface_.cells[p], 0}, side / 2, side % 2).cell);
                q >= 0)
            {
                sum += surface_.pieces[q].weight * change[q];
                weights += surface_.pieces[q].weight;
            }
        found_[p].value += stepsAhead * (change[p] - sum / weights);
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

    for (int p = 0; p < surface_.nOwned; ++p)
    {
        const double most = largestAt(p);
        found_[p].value = std::clamp(found_[p].value, -most, most);
    }
    surface_.sync(found_);
    calmSlivers();
    if (grid_.dims == 3)
        dampFlutter();
}

} // namespace twoVelocity
