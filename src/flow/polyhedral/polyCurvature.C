// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/polyhedral/polyCurvature.H"

#include "flow/curvature/connectedPieces.H"
#include "flow/ramp.H"

#include <utility>

namespace twoVelocity
{

namespace
{

//- Two faces belong to one wall if the cosine between them is above this.
constexpr double sameWall = 0.7;

//- A piece with less than this share of its cell's section takes its normal from its neighbours.
constexpr double sliver = 0.3;

//- What suits the fit in a cell of one shape. A line crosses triangles and tetrahedra more often
//  than their pieces are long.
struct fitRule
{
    //- A piece's weight is exp(-perSquare d^2), with d its distance in cells, and a contact's
    //  likewise. With more the fit follows the noise of the planes, and with less it gives the
    //  shortest ripples the wrong sign. Either way a still drop begins to stir.
    double perSquare;
    double contactPerSquare;

    //- Those ripples get this times their height over the fit, over h^2, so none is left without a
    //  force.
    double localStiffness;

    //- On boxes ripples grow from about 20. On the other shapes this has a like margin.
    double slowerRipples;
    bool sharpens;
};

const fitRule& ruleFor(const polyGrid& grid, int cell)
{
    static constexpr fitRule polygon{0.45, 4, 0.1, 5, true};
    static constexpr fitRule polyhedron{0.5, 4, 0.2, 5, true};
    static constexpr fitRule triangle{0.16, 2.25, 0.06, 40, false};
    static constexpr fitRule prism{0.26, 2.3, 0.1, 20, false};
    static constexpr fitRule tetrahedron{0.2, 1.2, 0.1, 60, false};
    const int missing = 2 * grid.dims - grid.sides[cell].size();
    if (grid.dims == 2)
        return missing > 0 ? triangle : polygon;
    return missing > 1 ? tetrahedron : missing == 1 ? prism : polyhedron;
}

} // namespace

double polyCurvature::slowerRipples(const polyGrid& grid, int cell)
{
    return ruleFor(grid, cell).slowerRipples;
}

//- Two rings of pieces, with the one in their middle first.
void polyCurvature::gather(int place)
{
    stencil_.assign(1, place);
    seenBy_[place] = place;
    for (std::size_t from = 0, ring = 0; ring < 2; ++ring)
        for (const std::size_t end = stencil_.size(); from < end; ++from)
            for (const int p : neighbours_[stencil_[from]])
                if (std::exchange(seenBy_[p], place) != place)
                    stencil_.push_back(p);
}

//- Where a piece crosses a wall. The planes of two cells need not meet, so the wall may also turn
//  from wet to dry at one of its vertices.
void polyCurvature::findContacts(int place)
{
    const polyGrid& grid = surface_.grid;
    const int cell = surface_.cells[place];
    const auto add = [&](const vec3& point, int index)
    {
        const boundaryFace& b = grid.boundary[index];
        if (!conditions_[index].open)
            contacts_.items.push_back(
                {point, -b.outward * grid.normal(b.face), conditions_[index].contactAngle});
    };
    const auto wetAt = [&](int index)
    { return surface_.wet(grid.boundary[index].cell, metrics_.sideOf(grid.boundary[index])); };
    for (int s = metrics_.firstSide(cell); s < metrics_.endSide(cell); ++s)
        if (const wetPart wet = surface_.wet(cell, s);
            metrics_.sides[s].other < cellGrid::noCell && wet.share > 0 && wet.share < 1)
            add(wet.rim, cellGrid::boundaryCode(metrics_.sides[s].other));
    for (const int v : grid.cellVertices[cell])
        for (const int wet : grid.vertexBoundary[v])
            for (const int dry : grid.vertexBoundary[v])
                if (wetAt(wet).share == 1 && wetAt(dry).share == 0 &&
                    grid.boundary[wet].outward * grid.boundary[dry].outward *
                            dot(grid.normal(grid.boundary[wet].face),
                                grid.normal(grid.boundary[dry].face)) >
                        sameWall)
                    add(grid.between(grid.cornerVertex(cell), v) - grid.centre(cell), wet);
}

//- The nearest contact with each wall, among this piece and its neighbours.
void polyCurvature::addContacts(int place, quadricFit& fit) const
{
    std::vector<std::pair<double, contact>> found;
    const int cell = surface_.cells[place];
    for (int i = 0; i <= neighbours_[place].size(); ++i)
        for (contact each : contacts_[stencil_[i]])
        {
            each.point += metrics_.between(cell, surface_.cells[stencil_[i]]);
            found.emplace_back(
                metrics_.inWidths(cell, each.point - surface_.pieces[place].centroid), each);
        }
    std::stable_sort(found.begin(), found.end(),
                     [](const auto& a, const auto& b) { return a.first < b.first; });
    for (auto each = found.begin(); each != found.end(); ++each)
        if (const contact& own = each->second;
            std::none_of(found.begin(), each,
                         [&](const auto& nearer)
                         { return dot(nearer.second.inwards, own.inwards) > sameWall; }))
            fit.addContact(own.point, own.inwards, std::cos(own.angle),
                           std::exp(-ruleFor(surface_.grid, cell).contactPerSquare * each->first));
}

double polyCurvature::fit(int place)
{
    const int cell = surface_.cells[place];
    const polyPiece& own = surface_.pieces[place];
    const double size = surface_.spacing(place);
    gather(place);

    // A sliver's own normal may point anywhere.
    const auto shareOf = [&](int p) {
        return surface_.pieces[p].area * surface_.spacing(p) /
               surface_.grid.volume[surface_.cells[p]];
    };
    vec3 normal = own.area * own.normal;
    const double share = std::min(shareOf(place), 1.0);
    for (const int p : neighbours_[place])
        normal +=
            ((1 - ramp(share, 0, sliver)) * surface_.pieces[p].area) * surface_.pieces[p].normal;
    normal = length(normal) > 0 ? unit(normal) : own.normal;

    const fitRule& rule = ruleFor(surface_.grid, cell);
    quadricFit fit(surface_.grid.dims, own.centroid, normal, {{1e100, 1e100, 1e100}}, size);
    for (const int p : stencil_)
    {
        const int c = surface_.cells[p];
        const polyPiece& piece = surface_.pieces[p];
        const vec3 point = metrics_.between(cell, c) + piece.centroid;
        const vec3 d = point - own.centroid;
        const double squared = std::sqrt(surface_.inWidths(place, d) * surface_.inWidths(p, d));

        // The far side of a film is another surface.
        const double facing = ramp(dot(piece.normal, normal), -0.2, 0.2);
        const double perThickness =
            metrics_.isWedge() ? 1 / (std::abs(metrics_.radius(c, piece.centroid)) + 1e-3 * size)
                               : 1;
        const double weight =
            facing * perThickness * piece.area * (std::exp(-rule.perSquare * squared) + 1e-6);
        fit.add(point, piece.spread, weight);
        shares_.items.push_back({p, weight});
    }
    shares_.endList();
    addContacts(place, fit);
    fit.solve();

    ripples_[place] =
        rule.localStiffness * share * fit.heightOf(own.centroid, own.spread) / (size * size);
    const bool staysSmooth = fit.hasContacts() || !rule.sharpens;
    sharpness_[place] = staysSmooth ? 0 : 1 - ramp(std::abs(fit.curvature()) * size, 0.7, 1);
    double curvature = fit.curvature();
    if (metrics_.isWedge())
    {
        // On the axis the two curvatures are one.
        const double radius = metrics_.radius(cell, own.centroid);
        const double away = ramp(std::abs(radius) / size, 0.3, 1);
        curvature +=
            (1 - away) * fit.curvature() + (away > 0 ? away * fit.normal()[1] / radius : 0);
    }
    const double most = (metrics_.isWedge() ? 2 : surface_.grid.dims - 1) / size;
    return std::clamp(curvature, -most, most);
}

//- A fit smooths the curvature as the mean with its weights would. What that mean takes off once
//  more is added back.
void polyCurvature::sharpen()
{
    surface_.sync(values);
    const std::vector<double> fitted = values;
    for (int place = 0; place < surface_.nOwned; ++place)
    {
        double excess = 0;
        double weights = 1e-300;
        for (const auto& [other, weight] : shares_[place])
        {
            excess += weight * (fitted[place] - fitted[other]);
            weights += weight;
        }
        values[place] += sharpness_[place] * excess / weights + ripples_[place];
    }
}

void polyCurvature::removeResultants()
{
    struct resultant
    {
        leastSquares<3> tension;

        //- The normals of the mirrors that it meets, as a matrix, and the count of other boundary
        //  faces.
        leastSquares<3> mirrors;
        double walls = 0;

        void operator+=(const resultant& other)
        {
            tension.add(other.tension, 1);
            mirrors.add(other.mirrors, 1);
            walls += other.walls;
        }
    };
    const connectedPieces connected(
        surface_, [&](int place, const auto& visit)
        { std::for_each(neighbours_[place].begin(), neighbours_[place].end(), visit); });
    std::vector<resultant> sums(connected.nParts());
    std::vector<vec3> directions(surface_.nOwned);
    for (int p = 0; p < surface_.nOwned; ++p)
    {
        const int c = surface_.cells[p];
        resultant& sum = sums[connected.partOf(p)];
        vec3 area{};
        for (int s = metrics_.firstSide(c); s < metrics_.endSide(c); ++s)
            area += (surface_.fractionAt(c, s) - surface_.liquid[c]) * metrics_.sides[s].area;
        for (const int v : surface_.grid.cellVertices[c])
            for (const int index : surface_.grid.vertexBoundary[v])
            {
                const boundaryCondition& given = conditions_[index];
                sum.walls +=
                    given.open || given.contactAngle != M_PI / 2 || given.velocity != 0 ? 1 : 0;
                sum.mirrors.add(surface_.grid.normal(surface_.grid.boundary[index].face), 0);
            }
        area[1] *= metrics_.isWedge() ? 0 : 1;
        directions[p] = (1 / (surface_.pieces[p].area + length(area) + 1e-300)) * area;
        sum.tension.add(directions[p], values[p], surface_.pieces[p].area + length(area));
    }
    connected.addUp(sums);

    // A direction in which a mirror holds the surface, or along which all of it lies, is left out.
    std::vector<vec3> lambdas;
    for (resultant& sum : sums)
    {
        const auto traceOf = [](const leastSquares<3>& m)
        { return m.matrix[0][0] + m.matrix[1][1] + m.matrix[2][2]; };
        const double scale = traceOf(sum.tension);
        if (traceOf(sum.mirrors) > 0)
            sum.tension.add(sum.mirrors, 1e8 * scale / traceOf(sum.mirrors));
        const double weak = 0.02 * scale / (traceOf(sum.tension) + 1e-300);
        lambdas.push_back(sum.walls > 0 ? vec3{} : sum.tension.solve(weak));
    }
    for (int p = 0; p < surface_.nOwned; ++p)
        values[p] -= dot(lambdas[connected.partOf(p)], directions[p]);
}

void polyCurvature::update()
{
    const int n = int(surface_.cells.size());
    neighbours_.clear();
    contacts_.clear();
    for (int place = 0; place < n; ++place)
    {
        if (surface_.grid.layer[surface_.cells[place]] <= 1)
            surface_.forNeighbours(place, [&](int p) { neighbours_.items.push_back(p); });
        if (surface_.grid.layer[surface_.cells[place]] <= 1)
            findContacts(place);
        neighbours_.endList();
        contacts_.endList();
    }
    seenBy_.assign(n, -1);
    values.resize(n);
    ripples_.resize(n);
    sharpness_.resize(n);
    shares_.clear();
    for (int place = 0; place < surface_.nOwned; ++place)
        values[place] = fit(place);
    sharpen();
    removeResultants();
    surface_.sync(values);
}

} // namespace twoVelocity
