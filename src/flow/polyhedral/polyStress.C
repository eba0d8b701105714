// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/polyhedral/polyStress.H"

#include "flow/leastViscosity.H"
#include "flow/polyhedral/polyCurvature.H"
#include "geometry/leastSquares.H"

#include <utility>

namespace twoVelocity
{

namespace
{

//- Stands in for a viscosity of zero in a resistance.
constexpr double noViscosity = 1e-60;

//- A cell with a neighbour this much thinner looks beyond its faces for its gradient.
constexpr double thinner = 0.5;

//- Those neighbours may hardly span a direction. Below this share of the fit it has no gradient.
constexpr double weakDirection = 1e-3;

//- The fit of the curvature is rougher than a lattice's, and is damped by this much more.
constexpr double moreDamping = 2;

} // namespace

polyStress::polyStress(const polySurface& surface, const fluidProperties& fluids,
                       const std::vector<boundaryCondition>& conditions)
    : surface_(surface), metrics_(surface.metrics), grid_(surface.grid), fluids_(fluids),
      conditions_(conditions), inCells_(grid_.nCells()), outerMu_(grid_.boundary.size()),
      weights_(metrics_.sides.size()), plainAt_(grid_.nCells(), -1), outer_(grid_.boundary.size()),
      gradients_(grid_.nCells()), onBoundary_(grid_.boundary.size()), coupling(grid_.nFaces())
{
}

layeredViscosity polyStress::layersIn(int cell) const
{
    return {surface_.rhoLiquid, surface_.rhoGas,
            surface_.rhoLiquid * fluids_.nuIn(cell, surface_.liquidPhase) + noViscosity,
            surface_.rhoGas * fluids_.nuIn(cell, 1 - surface_.liquidPhase) + noViscosity};
}

//- Where either has a piece of the interface.
double polyStress::betweenCells(int cell, const cellMetrics::side& side) const
{
    const double w = metrics_.weight(side);
    layeredViscosity layers{surface_.rhoLiquid, surface_.rhoGas, 0, 0};
    const vec3 line = metrics_.line(side);
    double across = 0;
    double areas = 1e-300;
    double least = 0;
    double eddy = 0;
    const double lighter = std::min(surface_.density[cell], surface_.density[side.other]);
    for (const auto& [c, share] : {std::pair(cell, w), std::pair(side.other, 1 - w)})
    {
        layers.muLiquid += share * layersIn(c).muLiquid;
        layers.muGas += share * layersIn(c).muGas;
        eddy += share * surface_.density[c] * fluids_.eddyNuIn(c);
        if (const int p = surface_.place(c); p >= 0)
        {
            across += surface_.pieces[p].area * std::pow(dot(surface_.pieces[p].normal, line), 2) /
                      dot(line, line);
            areas += surface_.pieces[p].area;
            least = std::max({least, calming_[p], coarse_[p] * lighter / surface_.density[c]});
        }
    }
    const double first = surface_.liquid[cell];
    const double second = surface_.liquid[side.other];
    return eddy +
           std::max(least, 1 / layers.resistance(first, second, across / areas,
                                                 layers.heldByLiquid(0.5 * (first + second))));
}

double polyStress::atBoundary(int cell, int side) const
{
    const layeredViscosity layers = layersIn(cell);
    const double eddy = surface_.density[cell] * std::max(conditionAt(side).eddyNu, 0.0);
    if (!surface_.isMixed(cell))
        return eddy + (surface_.liquid[cell] > 0 ? layers.muLiquid : layers.muGas);
    const double cosine =
        dot(surface_.pieces[surface_.place(cell)].normal, grid_.normal(metrics_.sides[side].face));
    return eddy +
           layers.atWall(surface_.liquid[cell], surface_.wet(cell, side).share, cosine * cosine);
}

//- A given value belongs at the face's centre, and a given gradient on the normal through the
//  cell's. True if that place has changed.
bool polyStress::measureOuter(int side)
{
    const boundaryCondition& given = conditionAt(side);
    const double fixed =
        std::min({given.shearDrag[0], given.shearDrag[1], given.shearDrag[2]}) / given.perDistance;
    outerFace& face = outer_[cellGrid::boundaryCode(metrics_.across[side])];
    if (face.fixed == fixed && face.shapeVersion == grid_.shapeVersion)
        return false;
    const cellMetrics::side& s = metrics_.sides[side];
    const vec3 normal = metrics_.outward(side) * grid_.normal(s.face);
    const vec3 foot =
        s.conductance > 0 ? (1 / s.conductance) * s.area : dot(s.toFace, normal) * normal;
    face = {normal, foot + fixed * (s.toFace - dot(s.toFace, normal) * normal), fixed,
            grid_.shapeVersion};
    return true;
}

//- The velocity there, less the cell's. `given` is 1 with the boundary's own values, and else 0.
vec3 polyStress::toBoundary(int cell, int side, const vec3& u, double given) const
{
    const boundaryCondition& condition = conditionAt(side);
    vec3 source = given * condition.shearSource;
    if (metrics_.isWedge() && source[2] != 0)
        source[2] /= metrics_.radius(cell, metrics_.sides[side].toFace);
    const vec3 change = (1 / condition.perDistance) * (source - times(condition.shearDrag, u));
    if (condition.open)
        return change;
    const vec3& normal = outerAt(side).normal;
    return change +
           (given * metrics_.outward(side) * condition.velocity - dot(normal, u + change)) * normal;
}

void polyStress::fitGradient(int cell)
{
    const int firstSide = metrics_.firstSide(cell);
    const int endSide = metrics_.endSide(cell);
    bool atInterface = surface_.place(cell) >= 0;
    bool hasChanged = false;
    bool isWide = false;
    for (int s = firstSide; s < endSide; ++s)
    {
        const int other = metrics_.across[s];
        hasChanged = (other < 0 && measureOuter(s)) || hasChanged;
        atInterface =
            atInterface || (other >= 0 && surface_.liquid[other] != surface_.liquid[cell]);
        isWide = isWide || (other >= 0 && inCells_[other] < thinner * inCells_[cell]);
    }
    isWide = isWide && surface_.place(cell) >= 0;
    const int version = atInterface ? -1 : grid_.shapeVersion;
    if (std::exchange(plainAt_[cell], version) == version && version >= 0 && !hasChanged)
        return;

    leastSquares<3> fit;
    const auto add = [&](int other, const vec3& d)
    {
        const double weight =
            (other >= 0 && atInterface ? std::min(inCells_[other] / inCells_[cell], 1.0) : 1) /
            (dot(d, d) + 1e-300);
        fit.add(d, 0, weight);
        return weight * d;
    };
    for (int s = firstSide; s < endSide; ++s)
    {
        const cellMetrics::side& side = metrics_.sides[s];
        weights_[s] = side.other < 0 ? add(side.other, outerAt(s).toValue)
                      : isWide       ? vec3{}
                                     : add(side.other, metrics_.line(side));
    }
    const std::size_t firstTerm = terms_.items.size();
    if (isWide)
    {
        for (const int c : surface_.neighbourhood(cell))
            terms_.items.push_back({c, add(c, metrics_.between(cell, c))});
        terms_.endList();
        wide_.push_back(cell);
    }

    const double trace = fit.matrix[0][0] + fit.matrix[1][1] + fit.matrix[2][2];
    for (int i = 0; i < 3; ++i)
        fit.matrix[i][i] += weakDirection * trace * isWide;
    const vectorGradient inverse = inverseOf(fit, 1e-8);
    for (int s = firstSide; s < endSide; ++s)
        weights_[s] = inverse.along(weights_[s]);
    for (std::size_t t = firstTerm; t < terms_.items.size(); ++t)
        terms_.items[t].weight = inverse.along(terms_.items[t].weight);
}

void polyStress::measureFaces()
{
    if (std::exchange(facesAt_, grid_.shapeVersion) == grid_.shapeVersion)
        return;
    faces_.resize(metrics_.innerFaces.size());
    for (std::size_t i = 0; i < faces_.size(); ++i)
    {
        const cellMetrics::side& side = metrics_.sides[metrics_.innerFaces[i].side];
        innerFace& face = faces_[i];
        face.index = side.face;
        face.cell[0] = metrics_.innerFaces[i].cell;
        face.cell[1] = side.other;
        face.linear = metrics_.weight(side);
        face.perArea = side.conductance * (1 - face.linear) / (dot(side.area, side.area) + 1e-300);
        face.line = metrics_.line(side);
        face.area = side.area;
    }
}

void polyStress::findMatrix()
{
    anchor.assign(grid_.nCells(), {});
    for (const cellMetrics::faceSide& face : metrics_.boundaryFaces)
    {
        const cellMetrics::side& side = metrics_.sides[face.side];
        if (side.conductance == 0)
            continue;
        const boundaryCondition& given = conditionAt(face.side);
        const vec3& normal = outerAt(face.side).normal;
        const double mu = outerMu_[cellGrid::boundaryCode(side.other)] =
            atBoundary(face.cell, face.side);
        for (int i = 0; i < 3; ++i)
        {
            const double fixed = given.shearDrag[i] / given.perDistance;
            const double squared = normal[i] * normal[i];
            anchor[face.cell][i] +=
                mu * side.conductance *
                (fixed * (1 - squared) + 2 * squared * (given.open ? fixed : 1));
        }
    }
    for (const int c : grid_.owned)
        for (int i = 1; i < 3 && metrics_.isWedge(); ++i)
            anchor[c][i] +=
                (3 - i) * inCells_[c] * grid_.volume[c] / std::pow(metrics_.radius(c), 2);

    diagonal = anchor;
    measureFaces();
    for (std::size_t i = 0; i < faces_.size(); ++i)
    {
        innerFace& face = faces_[i];
        const auto [first, second] = face.cell;
        const double ofFirst = face.linear * inCells_[first];
        const double mean = ofFirst + (1 - face.linear) * inCells_[second];
        face.share = ofFirst / mean;
        face.mu = surface_.place(first) < 0 && surface_.place(second) < 0
                      ? mean
                      : betweenCells(first, metrics_.sides[metrics_.innerFaces[i].side]);
        const vec3 squares = (face.mu * face.perArea) * times(face.area, face.area);
        const double k = coupling[face.index] = squares[0] + squares[1] + squares[2];
        diagonal[first] += vec3{{k, k, k}} + squares;
        diagonal[second] += vec3{{k, k, k}} + squares;
    }
}

void polyStress::update(double duration)
{
    calming_.assign(surface_.cells.size(), 0);
    coarse_ = calming_;
    for (int p = 0; p < int(coarse_.size()) && fluids_.sigma > 0; ++p)
    {
        const int c = surface_.cells[p];
        const double h = surface_.spacing(p);
        calming_[p] = calmingViscosity(layersIn(c), fluids_.sigma, h, duration,
                                       polyCurvature::slowerRipples(grid_, c));
        coarse_[p] =
            moreDamping * coarseViscosity(layersIn(c), fluids_.sigma, h, surface_.liquid[c]);
    }
    for (int c = 0; c < grid_.nCells(); ++c)
    {
        const layeredViscosity layers = layersIn(c);
        const double liquid = surface_.liquid[c];
        inCells_[c] = liquid * layers.muLiquid + (1 - liquid) * layers.muGas +
                      surface_.density[c] * fluids_.eddyNuIn(c);
    }
    wide_.clear();
    terms_.clear();
    for (const int c : metrics_.near)
        fitGradient(c);
    findMatrix();
}

void polyStress::addInner(std::vector<vec3>& force) const
{
    const bool isWedge = metrics_.isWedge();
    for (std::size_t f = 0; f < faces_.size(); ++f)
    {
        const innerFace& face = faces_[f];
        const auto [first, second] = face.cell;
        vectorGradient mean;
        for (int i = 0; i < 3; ++i)
            mean.of[i] =
                face.share * gradients_[first].of[i] + (1 - face.share) * gradients_[second].of[i];
        mean.add(rates_[second] - rates_[first] - mean.along(face.line), face.perArea * face.area);
        vec3 traction = face.mu * (mean.along(face.area) + mean.transposed(face.area));
        if (isWedge)
            traction[2] *= std::pow(
                metrics_.radius(first, metrics_.sides[metrics_.innerFaces[f].side].toFace), 2);
        force[first] += traction;
        force[second] += -1 * traction;
    }
}

void polyStress::findGradients(double given)
{
    for (const int c : metrics_.near)
    {
        vectorGradient sum{};
        for (int s = metrics_.firstSide(c); s < metrics_.endSide(c); ++s)
        {
            const int other = metrics_.across[s];
            sum.add(other >= 0 ? rates_[other] - rates_[c] : toBoundary(c, s, rates_[c], given),
                    weights_[s]);
        }
        gradients_[c] = sum;
    }
    for (int i = 0; i < terms_.size(); ++i)
        for (const term& each : terms_[i])
            gradients_[wide_[i]].add(rates_[each.other] - rates_[wide_[i]], each.weight);
}

void polyStress::addBoundary(double given, std::vector<vec3>& force)
{
    for (const cellMetrics::faceSide& face : metrics_.boundaryFaces)
    {
        const cellMetrics::side& side = metrics_.sides[face.side];
        if (side.conductance == 0)
            continue;
        vectorGradient own = gradients_[face.cell];
        own.add(toBoundary(face.cell, face.side, rates_[face.cell], given) -
                    own.along(outerAt(face.side).toValue),
                (side.conductance / dot(side.area, side.area)) * side.area);
        vec3 traction = outerMu_[cellGrid::boundaryCode(side.other)] *
                        (own.along(side.area) + own.transposed(side.area));

        // A wall on which the fluid slides has no shear.
        const boundaryCondition& condition = conditionAt(face.side);
        if (!condition.open &&
            dot(condition.shearDrag, condition.shearDrag) +
                    dot(condition.shearSource, condition.shearSource) ==
                0 &&
            (condition.velocity == 0 || condition.moves))
            traction = (dot(traction, side.area) / dot(side.area, side.area)) * side.area;
        if (metrics_.isWedge())
            traction[2] *= std::pow(metrics_.radius(face.cell, side.toFace), 2);
        force[face.cell] += traction;
        if (given != 0)
            onBoundary_[cellGrid::boundaryCode(side.other)] = traction;
    }
}

vec3 polyStress::wallDrag(int side, const vec3& velocity) const
{
    const cellMetrics::side& s = metrics_.sides[side];
    const boundaryCondition& given = conditionAt(side);
    const vec3 across = (dot(velocity, s.area) / (dot(s.area, s.area) + 1e-300)) * s.area;
    return (outerMu_[cellGrid::boundaryCode(s.other)] * s.conductance) *
           (2 * across + (given.shearDrag[0] / given.perDistance) * (velocity - across));
}

void polyStress::findForce(const std::vector<vec3>& u, bool withValues, std::vector<vec3>& force)
{
    const double given = withValues;
    rates_ = u;
    for (std::size_t i = 0; i < grid_.owned.size() && metrics_.isWedge(); ++i)
        rates_[grid_.owned[i]][2] /= metrics_.radius(grid_.owned[i]);
    grid_.cellHalo.sync(rates_);
    findGradients(given);
    force.assign(grid_.nCells(), {});
    addInner(force);
    addBoundary(given, force);
    for (std::size_t i = 0; i < grid_.owned.size() && metrics_.isWedge(); ++i)
    {
        const int c = grid_.owned[i];
        const double radius = metrics_.radius(c);
        force[c][1] -= 2 * inCells_[c] * grid_.volume[c] * u[c][1] / (radius * radius);
        force[c][2] /= radius;
    }
}

} // namespace twoVelocity
