// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/polyhedral/polySurface.H"

#include "flow/ramp.H"

namespace twoVelocity
{

namespace
{

constexpr double leastWeight = 1e-14;

//- A slanting line crosses a box more often than its waves can be told apart.
constexpr double spacingPerWidth = 1.2;

//- The area of a piece and its first two moments, about a point near it.
class pieceMoments
{
    vec3 about_;
    double area_ = 0;
    vec3 first_{};
    vec3 second_[3] = {};

    void add(const vec3& point, double weight)
    {
        const vec3 d = point - about_;
        area_ += weight;
        first_ += weight * d;
        for (int i = 0; i < 3; ++i)
            second_[i] += (weight * d[i]) * d;
    }

public:
    explicit pieceMoments(const vec3& about) : about_(about) {}

    //- By Simpson's rule. The thickness is measured from the cell's centre.
    void addSegment(const vec3& a, const vec3& b, const meshThickness& thickness)
    {
        const vec3 middle = 0.5 * (a + b);
        const double sixth = length(b - a) / 6;
        add(a, sixth * std::abs(thickness.at(a)));
        add(b, sixth * std::abs(thickness.at(b)));
        add(middle, 4 * sixth * std::abs(thickness.at(middle)));
    }

    //- By the middles of its edges. Its area has the sign of its turn about the normal.
    void addTriangle(const vec3& a, const vec3& b, const vec3& c, const vec3& normal)
    {
        const double third = dot(cross(b - a, c - a), normal) / 6;
        for (const vec3& twice : {a + b, b + c, c + a})
            add(0.5 * twice, third);
    }

    void give(polyPiece& piece) const
    {
        const double perArea = std::abs(area_) > 1e-200 ? 1 / area_ : 0;
        const vec3 mean = perArea * first_;
        piece.area = std::abs(area_);
        piece.centroid = about_ + mean;
        for (int i = 0; i < 3; ++i)
            piece.spread[i] = perArea * second_[i] - mean[i] * mean;
    }
};

//- Of the part of an edge below a plane. Adds the point where it crosses.
wetPart cutEdge(const std::vector<vec3>& ends, const halfSpace<3>& plane,
                const meshThickness& thickness, std::vector<vec3>& crossings)
{
    const bool firstIsLow = plane.height(ends[0]) <= plane.height(ends[1]);
    const vec3& low = ends[firstIsLow ? 0 : 1];
    const vec3& high = ends[firstIsLow ? 1 : 0];
    const double t = fractionBelow(vec<2>{{plane.height(low), plane.height(high)}});
    const vec3 rim = low + t * (high - low);
    if (plane.height(low) <= 0 && plane.height(high) > 0)
        crossings.push_back(rim);
    const double whole = std::abs(thickness.at(low)) + std::abs(thickness.at(high));
    const double part = std::abs(thickness.at(low)) + std::abs(thickness.at(rim));
    if (part == 0 || whole == 0)
        return {t, 0.5 * (low + rim), rim};
    return {t * part / whole, low + ((1 + std::abs(thickness.at(rim)) / part) / 3) * (rim - low),
            rim};
}

//- The same for a polygon. Adds where it leaves the liquid and where it comes back, in pairs.
wetPart cutPolygon(const std::vector<vec3>& outline, const halfSpace<3>& plane, const vec3& area,
                   std::vector<vec3>& crossings)
{
    const std::size_t n = outline.size();
    std::size_t first = 0;
    while (first < n && plane.height(outline[first]) > 0)
        ++first;
    if (first == n)
        return {};
    const vec3& hub = outline[first];
    vec3 last = hub;
    wetPart part{};
    const auto lineTo = [&](const vec3& next)
    {
        const double share =
            0.5 * dot(cross(last - hub, next - hub), area) / (dot(area, area) + 1e-300);
        part.share += share;
        part.centre += (share / 3) * (last + next - 2 * hub);
        last = next;
    };
    int nCrossings = 0;
    for (std::size_t i = first; i < first + n; ++i)
    {
        const vec3& a = outline[i % n];
        const vec3& b = outline[(i + 1) % n];
        const double heights[2] = {plane.height(a), plane.height(b)};
        if ((heights[0] > 0) != (heights[1] > 0))
        {
            crossings.push_back(a + (heights[0] / (heights[0] - heights[1])) * (b - a));
            part.rim += (1.0 / ++nCrossings) * (crossings.back() - part.rim);
            lineTo(crossings.back());
        }
        if (heights[1] <= 0)
            lineTo(b);
    }
    part.centre = std::abs(part.share) > 1e-12 ? hub + (1 / part.share) * part.centre : hub;
    part.share = nCrossings == 0 ? 1 : std::clamp(std::abs(part.share), 0.0, 1.0);
    return part;
}

} // namespace

polySurface::polySurface(const interfaceState& state, const transportSettings& settings,
                         const cellMetrics& m)
    : state_(state), place_(m.grid.nCells(), -1), touched_(place_.size()),
      neighbourhoods_(m.grid.nCells()), metrics(m), grid(m.grid), liquidPhase(settings.liquid()),
      rhoLiquid(settings.rho[liquidPhase]), rhoGas(settings.rho[1 - liquidPhase]),
      liquid(place_.size()), density(place_.size())
{
}

void polySurface::listCells(const interfaceBand& band)
{
    for (const int c : cells)
    {
        place_[c] = -1;
        touched_[c] = 0;
    }
    cells.clear();
    for (const phaseSet phases : {bothPhases, only(0), only(1)})
        for (const int c : band.touched(phases))
            if (grid.layer[c] == 0)
            {
                cells.push_back(c);
                touched_[c] = 1;
            }
    std::sort(cells.begin(), cells.end());
    nOwned = int(cells.size());
    grid.cellHalo.sync(touched_);
    std::copy_if(grid.ghosts.begin(), grid.ghosts.end(), std::back_inserter(cells),
                 [&](int c) { return touched_[c] != 0; });
    for (int p = 0; p < int(cells.size()); ++p)
        place_[cells[p]] = p;
}

//- Adds the wet parts of a mixed cell's sides, and returns its piece.
polyPiece polySurface::cutCell(int cell)
{
    const vec3 centre = grid.centre(cell);
    const meshThickness thickness = grid.thickness.from(grid.corner(cell) + centre);
    const halfSpace<3>& own = state_.planes[cell];
    const double scale = (liquidPhase == 0 ? 1 : -1) / length(own.normal);
    const halfSpace<3> plane{scale * own.normal, -scale * own.height(centre)};

    std::vector<vec3> crossings;
    const std::size_t first = wet_.items.size();
    for (int s = metrics.firstSide(cell); s < metrics.endSide(cell); ++s)
    {
        grid.faceOutline(cell, grid.sides.items[s], outline_);
        for (vec3& point : outline_)
            point = point - centre;
        if (metrics.outward(s) < 0)
            std::reverse(outline_.begin(), outline_.end());
        wet_.items.push_back(grid.dims == 2
                                 ? cutEdge(outline_, plane, thickness, crossings)
                                 : cutPolygon(outline_, plane, metrics.sides[s].area, crossings));
    }

    polyPiece piece{};
    piece.normal = plane.normal;
    piece.weight = std::max(liquid[cell] * (1 - liquid[cell]), leastWeight);
    const vec3 along = {{-plane.normal[1], plane.normal[0], 0}};
    if (grid.dims == 2)
        std::sort(crossings.begin(), crossings.end(),
                  [&](const vec3& a, const vec3& b) { return dot(a - b, along) < 0; });
    pieceMoments moments(crossings.empty() ? vec3{} : crossings[0]);
    for (std::size_t i = 0; i + 1 < crossings.size(); i += 2)
        grid.dims == 2
            ? moments.addSegment(crossings[i], crossings[i + 1], thickness)
            : moments.addTriangle(crossings[0], crossings[i + 1], crossings[i], plane.normal);
    moments.give(piece);

    // The liquid is the cones from the piece's centroid to the wet parts.
    double volume = 0;
    vec3 moment{};
    for (int s = metrics.firstSide(cell); s < metrics.endSide(cell); ++s)
    {
        const wetPart& part = wet_.items[first + s - metrics.firstSide(cell)];
        const double cone =
            std::max(part.share * dot(metrics.sides[s].area, part.centre - piece.centroid), 0.0);
        volume += cone;
        moment += cone * (part.centre - piece.centroid);
    }
    piece.ofLiquid = piece.centroid + (grid.dims / ((grid.dims + 1) * volume + 1e-300)) * moment;
    return piece;
}

//- The same for a cell with one phase. It has half of each face beyond which is the other.
polyPiece polySurface::coverCell(int cell)
{
    const vec3 centre = grid.centre(cell);
    polyPiece piece{};
    piece.weight = leastWeight;
    pieceMoments moments({});
    for (int s = metrics.firstSide(cell); s < metrics.endSide(cell); ++s)
    {
        const cellMetrics::side& side = metrics.sides[s];
        wet_.items.push_back({liquid[cell], side.toFace, {}});
        if (side.other < 0 || liquid[side.other] != 1 - liquid[cell] || length(side.area) == 0)
            continue;

        // The first counts a little more, so that a sheet one cell thick has a normal too.
        piece.normal = 1.001 * piece.normal + (2 * liquid[cell] - 1) * side.area;
        grid.faceOutline(cell, grid.sides.items[s], outline_);
        if (grid.dims == 2)
            moments.addSegment(outline_[0] - centre, outline_[1] - centre,
                               grid.thickness.from(grid.corner(cell) + centre));
        for (std::size_t i = 2; i < outline_.size(); ++i)
            moments.addTriangle(outline_[0] - centre, outline_[i - 1] - centre,
                                outline_[i] - centre, metrics.outward(s) * unit(side.area));
    }
    moments.give(piece);
    piece.area *= 0.5;
    piece.normal = length(piece.normal) > 0 ? unit(piece.normal) : vec3{{1, 0, 0}};
    return piece;
}

//- A drop inside one cell has one centroid. Its push would be that of a pressure, and it would not
//  fall. So the centroid counts only where there is a full cell on one side and an empty one on the
//  other, or where the piece goes on in its neighbours, as it does in shallow water.
double polySurface::findResolved(int place) const
{
    const int cell = cells[place];
    if (!isMixed(cell))
        return 0;
    double wettest = 0;
    double driest = 1;
    for (const int v : grid.cellVertices[cell])
        for (const int c : grid.vertexCells[v])
        {
            wettest = std::max(wettest, liquid[c]);
            driest = std::min(driest, liquid[c]);
        }
    double gaps = 0;
    for (int s = metrics.firstSide(cell); s < metrics.endSide(cell); ++s)
        if (const cellMetrics::side& side = metrics.sides[s]; side.other >= 0)
            gaps +=
                length(side.area) * std::abs(wet(cell, s).share - wet(side.other, side.twin).share);
    return std::max(ramp(wettest - driest, 0.5, 0.9),
                    1 - ramp(gaps / (pieces[place].area + 1e-300), 0.2, 0.8));
}

//- An arm that slants ties its side to the cell's others, which the pressure's preconditioner does
//  not know. In a sliver or a flat cell that tie is strong, and the solver would be slow.
double polySurface::findFollowed(int cell) const
{
    constexpr double most = 0.8;
    constexpr double strongestTie = 0.5;
    double squared = 1e-100;
    for (int s = metrics.firstSide(cell); s < metrics.endSide(cell); ++s)
    {
        const vec3 shift = (1 / grid.volume[cell]) * (cutArm(cell, s, 1) - metrics.sides[s].toFace);
        double sum = 0;
        for (int j = metrics.firstSide(cell); j < metrics.endSide(cell); ++j)
            if (const cellMetrics::side& other = metrics.sides[j]; other.conductance > 0)
                sum += std::pow(dot(other.area, shift), 2) / other.conductance;
        squared = std::max(squared, metrics.sides[s].conductance * sum);
    }
    return std::min(most, strongestTie / std::sqrt(squared));
}

void polySurface::update(const interfaceBand& band)
{
    for (int c = 0; c < grid.nCells(); ++c)
    {
        liquid[c] = state_.fraction(c, liquidPhase);
        density[c] = rhoGas + liquid[c] * (rhoLiquid - rhoGas);
    }
    neighbourhoods_.trim(0);
    listCells(band);
    wet_.clear();
    pieces.clear();
    for (const int c : cells)
    {
        pieces.push_back(isMixed(c) ? cutCell(c) : coverCell(c));
        wet_.endList();
    }
    for (int p = 0; p < nOwned; ++p)
    {
        pieces[p].resolved = findResolved(p);
        pieces[p].followed =
            pieces[p].resolved > 0 ? pieces[p].resolved * findFollowed(cells[p]) : 0;
    }
    findSpacings();
    sync(pieces);
    arms_.clear();
    for (int p = 0; p < int(cells.size()); ++p)
        for (int s = metrics.firstSide(cells[p]); s < metrics.endSide(cells[p]); ++s)
            arms_.push_back(cutArm(cells[p], s, pieces[p].followed));
}

vec3 polySurface::cutArm(int cell, int side, double share) const
{
    const polyPiece& piece = pieces[place_[cell]];
    const vec3& toFace = metrics.sides[side].toFace;
    const wetPart part = wet(cell, side);
    const vec3 byMass =
        (1 / density[cell]) *
        (rhoGas * toFace + ((rhoLiquid - rhoGas) * part.share) * (part.centre - piece.centroid));
    return toFace + share * (byMass - toFace);
}

double polySurface::cutInertia(int cell, int side) const
{
    // A wet side of a sliver is not given all the weight that it has, or the solver would be slow.
    constexpr double heaviest = 2;
    const cellMetrics::side& s = metrics.sides[side];
    const double own = (rhoGas + wet(cell, side).share * (rhoLiquid - rhoGas)) / density[cell];
    const double along = length(arm(cell, side)) / (length(s.toFace) + 1e-100);
    return std::max(std::min(1 + pieces[place_[cell]].followed * (own - 1), heaviest), along);
}

template<class ValueOf>
double polySurface::agreed(int cell, int side, const ValueOf& valueOf) const
{
    const cellMetrics::side& s = metrics.sides[side];
    if (s.other < 0)
        return wet(cell, side).share;
    const auto weightOf = [&](int c) { return place_[c] >= 0 ? pieces[place_[c]].weight : 0; };
    const double weights[2] = {weightOf(cell), weightOf(s.other)};
    if (weights[0] + weights[1] == 0)
        return liquid[cell];
    return (weights[1] * valueOf(cell, side) + weights[0] * valueOf(s.other, s.twin)) /
           (weights[0] + weights[1]);
}

double polySurface::aperture(int cell, int side) const
{
    return agreed(cell, side, [&](int c, int s) { return wet(c, s).share; });
}

double polySurface::fractionAt(int cell, int side) const
{
    return agreed(cell, side, [&](int c, int) { return liquid[c]; });
}

double polySurface::ownSpacing(int place) const
{
    const vec3& n = pieces[place].normal;
    const int cell = cells[place];
    const vec3 first = unit(cross(n, std::abs(n[2]) > 0.7 ? vec3{{1, 0, 0}} : vec3{{0, 0, 1}}));
    const vec3 second = cross(n, first);
    double most = metrics.inWidths(cell, first);
    for (int i = 1; i < 4 && grid.dims == 3; ++i)
        most = std::max(most, metrics.inWidths(cell, std::cos(i * M_PI / 4) * first +
                                                         std::sin(i * M_PI / 4) * second));
    return spacingPerWidth / std::sqrt(most);
}

//- A narrow cell among wide ones carries no wave of its own, and must not set the step.
void polySurface::findSpacings()
{
    constexpr double leastOfMean = 0.7;
    std::vector<double> own(cells.size());
    for (int p = 0; p < int(cells.size()); ++p)
        own[p] = ownSpacing(p);
    for (int p = 0; p < nOwned; ++p)
    {
        double sum = pieces[p].area * own[p];
        double areas = pieces[p].area + 1e-300;
        for (int s = metrics.firstSide(cells[p]); s < metrics.endSide(cells[p]); ++s)
            if (const int q = place(metrics.across[s]); q >= 0)
            {
                sum += pieces[q].area * own[q];
                areas += pieces[q].area;
            }
        pieces[p].spacing = std::max(own[p], leastOfMean * sum / areas);
        pieces[p].isWidened = pieces[p].spacing > own[p];
    }
}

double polySurface::inWidths(int place, const vec3& d) const
{
    const polyPiece& piece = pieces[place];
    const double own = metrics.inWidths(cells[place], d);
    return piece.isWidened ? std::min(own, std::pow(spacingPerWidth / piece.spacing, 2) * dot(d, d))
                           : own;
}

} // namespace twoVelocity
