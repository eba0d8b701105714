// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "grid/polyhedral/cellMetrics.H"

#include "geometry/leastSquares.H"

#include <utility>

namespace twoVelocity
{

namespace
{

//- r counts as along S up to this angle, which covers points that were written with six digits.
constexpr double squareAngle = 1e-4;

//- A centre may lie in the plane of a face, or beyond it. Its distance is then taken as this
//  fraction of the cell's width that way.
constexpr double leastDistance = 0.05;

//- The weight with which a boundary face says that nothing changes across it.
constexpr double boundaryWeight = 0.1;

//- A gradient changes the value at a face by at most this times the differences that it is fitted
//  to. One from neighbours that lie nearly in a line would else feed itself.
constexpr double mostGain = 1;

} // namespace

cellMetrics::cellMetrics(const polyGrid& g)
    : gradientWeights_(g.sides.items.size()), shapeVersion_(g.shapeVersion), grid(g),
      sides(g.sides.items.size()), across(sides.size()), near(g.owned), isOrthogonal(g.nCells(), 1)
{
    std::vector<int> firstOf(grid.nFaces(), -1);
    for (int c = 0; c < grid.nCells(); ++c)
    {
        for (int s = firstSide(c); s < endSide(c); ++s)
        {
            sides[s].face = grid.sides.items[s].face();
            across[s] = sides[s].other = grid.across(grid.sides.items[s]);
            sides[s].twin = std::exchange(firstOf[sides[s].face], s);
            if (sides[s].twin >= 0)
                sides[sides[s].twin].twin = s;
        }
        measureSides(c);
    }

    const auto isOwned = [&](int cell) { return cell >= 0 && grid.layer[cell] == 0; };
    for (int c = 0; c < grid.nCells(); ++c)
    {
        bool isNear = false;
        for (int s = firstSide(c); s < endSide(c); ++s)
        {
            isNear = isNear || isOwned(sides[s].other);
            if (sides[s].other < 0 && isOwned(c))
                boundaryFaces.push_back({c, s, -1, sides[s].face, outward(s)});
            else if (outward(s) > 0 && (isOwned(c) || isOwned(sides[s].other)))
                innerFaces.push_back({c, s, sides[s].twin, sides[s].face, 1});
        }
        if (isNear && !isOwned(c))
            near.push_back(c);
    }
    for (const int c : near)
        fitGradient(c);
}

void cellMetrics::followShapes()
{
    const int seen = std::exchange(shapeVersion_, grid.shapeVersion);
    const auto hasChanged = [&](int cell) { return cell >= 0 && grid.measuredAt[cell] > seen; };
    for (int c = 0; c < grid.nCells(); ++c)
        if (hasChanged(c))
            measureSides(c);
    for (const int c : near)
        if (hasChanged(c) || std::any_of(&sides[firstSide(c)], sides.data() + endSide(c),
                                         [&](const side& s) { return hasChanged(s.other); }))
            fitGradient(c);
}

void cellMetrics::measureSides(int cell)
{
    const vec3 centre = grid.centre(cell);
    isOrthogonal[cell] = 1;
    for (int s = firstSide(cell); s < endSide(cell); ++s)
    {
        const cellSide own = grid.sides.items[s];
        const polyGrid::faceGeometry& shape = grid.faces[own.face()];
        const listView<int> loop = grid.faceVertices[own.face()];
        vec3 toFace = grid.between(grid.cornerVertex(cell), loop[0]) + shape.centre - centre;
        if (length(cross(toFace, shape.area)) >
            squareAngle * own.outward() * dot(toFace, shape.area))
            isOrthogonal[cell] = 0;
        if (isWedge() && length(shape.area) > 0)
        {
            const vec3 edge = grid.between(loop[0], loop[1]);
            toFace +=
                (edge[1] * length(edge) * grid.thickness.slope / (12 * length(shape.area))) * edge;
        }
        sides[s].area = own.outward() * shape.area;
        sides[s].toFace = toFace;
        sides[s].conductance = 0;
        sides[s].perArm = length(shape.area) / (length(toFace) + 1e-100);
    }
    for (int s = firstSide(cell); s < endSide(cell); ++s)
    {
        side& own = sides[s];
        const double size = length(own.area);
        if (size == 0)
            continue;
        const vec3 normal = (1 / size) * own.area;
        const double distance = dot(normal, own.toFace);
        own.conductance =
            size / std::max(distance, leastDistance / std::sqrt(inWidths(cell, normal)));
    }
}

double cellMetrics::inWidths(int cell, const vec3& d) const
{
    // Each side counts by its area, so a face that is split into four counts as it did whole.
    double sum = 0;
    for (int s = firstSide(cell); s < endSide(cell); ++s)
        sum += std::abs(dot(sides[s].area, d));
    return std::pow(0.5 * sum / grid.volume[cell], 2);
}

void cellMetrics::fitGradient(int cell)
{
    leastSquares<3> fit;
    for (int s = firstSide(cell); s < endSide(cell); ++s)
    {
        const bool isInner = sides[s].other >= 0;
        const vec3 d = isInner ? line(sides[s]) : grid.normal(sides[s].face);
        if (dot(d, d) > 0)
            fit.add(d, 0, (isInner ? 1 : boundaryWeight) / dot(d, d));
    }
    const vectorGradient inverse = inverseOf(fit, 1e-8);
    for (int s = firstSide(cell); s < endSide(cell); ++s)
        if (sides[s].other >= 0)
        {
            const vec3 d = line(sides[s]);
            gradientWeights_[s] = inverse.along((1 / (dot(d, d) + 1e-300)) * d);
        }

    double gain = 0;
    for (int s = firstSide(cell); s < endSide(cell); ++s)
    {
        double sum = 0;
        for (int j = firstSide(cell); j < endSide(cell); ++j)
            sum += std::abs(dot(gradientWeights_[j], sides[s].toFace));
        gain = std::max(gain, sum);
    }
    for (int s = firstSide(cell); s < endSide(cell) && gain > mostGain; ++s)
        gradientWeights_[s] = (mostGain / gain) * gradientWeights_[s];
}

} // namespace twoVelocity
