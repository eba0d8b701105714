// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/polyhedral/pressure/hybridPressure.H"

namespace twoVelocity
{

namespace
{

//- The solver's single precision is trusted to reduce a residual by this much. It is then found
//  anew.
constexpr double trustedReduction = 1e-6;
constexpr int mostPasses = 4;

} // namespace

hybridPressure::hybridPressure(const polySurface& surface,
                               const std::vector<boundaryCondition>& conditions)
    : surface_(surface), metrics_(surface.metrics), grid_(surface.grid), conditions_(conditions),
      solver_(metrics_, coupled_), kinds_(grid_.nCells()), mobility_(grid_.nCells()),
      k_(metrics_.sides.size()), sides_(k_.size()), residual_(hybridField::zero(grid_)),
      change_(residual_)
{
}

void hybridPressure::setCell(int cell, const vec3& mobility, const std::vector<double>& resistance,
                             double duration)
{
    const vec3& K = mobility;
    const int first = metrics_.firstSide(cell);
    const int end = metrics_.endSide(cell);
    const auto hasSheet = [&](int s)
    {
        return duration * resistance[metrics_.sides[s].face] > 0 && metrics_.outward(s) > 0 &&
               metrics_.sides[s].conductance > 0;
    };
    const bool isotropic = K[0] == K[1] && K[1] == K[2];
    bool isTwoPoint = metrics_.isOrthogonal[cell] && isotropic && !surface_.isMixed(cell);
    for (int s = first; s < end && !resistance.empty(); ++s)
        isTwoPoint = isTwoPoint && !hasSheet(s);
    mobility_[cell] = K;
    if (isTwoPoint)
    {
        kinds_[cell] = cellKind::twoPoint;
        for (int s = first; s < end; ++s)
            k_[s] = K[0] * metrics_.sides[s].perArm;
        return;
    }

    const bool isMixed = surface_.isMixed(cell);
    coupledCell& made = scratch_;
    made.index = cell;
    made.perVolume = 1 / grid_.volume[cell];
    made.mobility = K;
    made.sides.resize(end - first);
    made.sheets.clear();
    for (int s = first; s < end; ++s)
    {
        const cellMetrics::side& side = metrics_.sides[s];
        const vec3& S = side.area;
        k_[s] = side.perArm * (isotropic ? K[0] : dot(S, times(K, S)) / (dot(S, S) + 1e-300));
        if (isMixed)
            k_[s] /= surface_.inertia(cell, s);
        made.sides[s - first] = {S, surface_.arm(cell, s), k_[s], side.face};
        if (!resistance.empty() && hasSheet(s))
        {
            const double series = duration * resistance[side.face] / length(S);
            made.sheets.emplace_back(s - first, series);
            k_[s] /= 1 + series * k_[s];
        }
    }
    kinds_[cell] = !made.sheets.empty() ? cellKind::withSheets
                   : isMixed            ? cellKind::mixed
                                        : cellKind::skewed;
    coupled_.add(made);
}

//- Turns a coupled cell's d into its outward F, and returns -K G.
vec3 hybridPressure::respond(int cell, double* d)
{
    if (kinds_[cell] == cellKind::withSheets)
        return coupled_.withSheets.at(cell).respond(d);
    const int first = metrics_.firstSide(cell);
    const int n = metrics_.endSide(cell) - first;
    const cellMetrics::side* sides = &metrics_.sides[first];
    const double* k = &k_[first];
    struct sideView
    {
        const vec3& area;
        const vec3& arm;
        double k;
    };
    const double perVolume = 1 / grid_.volume[cell];
    const vec3* arms = kinds_[cell] == cellKind::mixed ? &surface_.arm(cell, first) : nullptr;
    return coupledCell::respond(
        n,
        [=](int i) {
            return sideView{sides[i].area, arms ? arms[i] : sides[i].toFace, k[i]};
        },
        perVolume, mobility_[cell], d);
}

void hybridPressure::setMatrix(const std::vector<vec3>& mobility,
                               const std::vector<double>& resistance, double duration)
{
    coupled_.clear();
    for (const int c : metrics_.near)
        setCell(c, mobility[c], resistance, duration);
    if (!resistance.empty() &&
        ranks::any(std::any_of(coupled_.withSheets.begin(), coupled_.withSheets.end(),
                               [](const auto& cell)
                               { return cell.second.sheets.size() > coupledCell::mostSheets; })))
        throw failure("a cell has more than " + std::to_string(coupledCell::mostSheets) +
                      " faces on porous baffles");

    solver_.clear();
    for (const cellMetrics::faceSide& face : metrics_.innerFaces)
    {
        const int other = metrics_.across[face.side];
        const double k[2] = {k_[face.side], k_[face.twin]};
        const double perSum = k[0] + k[1] > 0 ? 1 / (k[0] + k[1]) : 0;
        solver_.addFace({face.face, {face.cell, other}, {k[0] * perSum, k[1] * perSum}, perSum}, k,
                        {isCoupled(face.cell), isCoupled(other)}, false);
    }
    for (const cellMetrics::faceSide& face : metrics_.boundaryFaces)
    {
        const cellMetrics::side& side = metrics_.sides[face.side];
        const bool isShut = !isOpen(side) && k_[face.side] > 0;
        solver_.addFace({side.face,
                         {face.cell, face.cell},
                         {double(isShut), 0},
                         isShut ? 1 / k_[face.side] : 0},
                        {k_[face.side], 0}, {isCoupled(face.cell), false},
                        conditions_[cellGrid::boundaryCode(side.other)].body >= 0);
    }
    solver_.complete();
}

//- Sets F on the sides of the near cells, from difference(cell, side). With a `take`, that gets
//  each cell and its acceleration.
template<class Difference, class Take>
void hybridPressure::findFluxes(const Difference& difference, const Take& take)
{
    for (const int c : metrics_.near)
    {
        const int first = metrics_.firstSide(c);
        const int end = metrics_.endSide(c);
        if (!isCoupled(c))
        {
            vec3 gradient{};
            for (int s = first; s < end; ++s)
            {
                const double d = difference(c, s);
                sides_[s] = -k_[s] * d;
                if constexpr (!std::is_null_pointer_v<Take>)
                    gradient += d * metrics_.sides[s].area;
            }
            if constexpr (!std::is_null_pointer_v<Take>)
                take(c, (-mobility_[c][0] / grid_.volume[c]) * gradient);
            continue;
        }
        for (int s = first; s < end; ++s)
            sides_[s] = difference(c, s);
        const vec3 acceleration = respond(c, &sides_[first]);
        if constexpr (!std::is_null_pointer_v<Take>)
            take(c, acceleration);
    }
}

//- Sets the residual to a factor times what leaves each owned cell, and times what its faces lose
//  between their two sides. That of other cells and faces means nothing.
void hybridPressure::gather(double factor)
{
    std::fill(residual_.faces.begin(), residual_.faces.end(), 0.0);
    for (const int c : metrics_.near)
    {
        double sum = 0;
        for (int s = metrics_.firstSide(c); s < metrics_.endSide(c); ++s)
        {
            sum += sides_[s];
            residual_.faces[grid_.sides.items[s].face()] -= factor * sides_[s];
        }
        residual_.cells[c] = factor * sum;
    }
}

//- Each face goes by the F of its heavier side, which an error of p_f changes less.
void hybridPressure::store(std::vector<double>& onFaces) const
{
    for (const cellMetrics::faceSide& face : metrics_.innerFaces)
    {
        const int own = face.side;
        const int twin = face.twin;
        onFaces[face.face] =
            (k_[twin] * sides_[own] - k_[own] * sides_[twin]) / (k_[own] + k_[twin] + 1e-300);
    }
    for (const cellMetrics::faceSide& face : metrics_.boundaryFaces)
    {
        if (conditions_[cellGrid::boundaryCode(metrics_.across[face.side])].open)
            onFaces[face.face] = face.outward * sides_[face.side];
    }
}

//- Returns the round-off of its terms. No solve aims below that, since in a closed region no
//  pressure removes it.
double hybridPressure::findResidual(const hybridField& p, const forcing& forces,
                                    const std::vector<double>& flux, double duration)
{
    findFluxes([&](int c, int s)
               { return p.faces[grid_.sides.items[s].face()] - p.cells[c] - forces.on(s); },
               nullptr);
    gather(-duration);
    if (!forces.ofBodies.empty())
        bodies.addOutflow(plus(bodyVector(forces.ofBodies.size()), -duration,
                               plus(forces.ofBodies, 1, bodies.rateFor(p.faces))),
                          residual_.faces);
    double terms = 0;
    for (const int c : grid_.owned)
    {
        double size = 0;
        double leaving = 0;
        for (int s = metrics_.firstSide(c); s < metrics_.endSide(c); ++s)
        {
            const double through = flux[grid_.sides.items[s].face()];
            leaving += metrics_.outward(s) * through;
            size += 10 * std::abs(through) +
                    duration * k_[s] * (std::abs(p.cells[c]) + std::abs(forces.on(s)));
        }
        residual_.cells[c] -= leaving;
        terms = std::max(terms, size / grid_.volume[c]);
    }
    return 2e-15 * ranks::maximum(terms);
}

solveReport hybridPressure::project(hybridField& p, const forcing& forces,
                                    const std::vector<double>& flux, double duration,
                                    hybridGoal enough, flowRates& rates)
{
    const bool movesBodies = !forces.ofBodies.empty();
    grid_.cellHalo.sync(p.cells);
    grid_.faceHalo.sync(p.faces);
    solveReport report;
    for (int pass = 0; pass < mostPasses && !report.capped; ++pass)
    {
        enough.target = std::max(enough.target, findResidual(p, forces, flux, duration));
        const hybridSolver::outcome done =
            solver_.solve(residual_,
                          {enough.target, std::max(enough.reduction, trustedReduction),
                           enough.maxIterations - report.iterations, enough.onlyFaces},
                          movesBodies ? &bodies : nullptr, change_);
        report += done.report;
        for (const auto part : {&hybridField::cells, &hybridField::faces})
            for (std::size_t i = 0; i < (p.*part).size(); ++i)
                (p.*part)[i] += (change_.*part)[i] / duration;
        enough.target = std::max(enough.target, enough.reduction * done.first);
        enough.reduction = 0;
        if (trustedReduction * done.first <= enough.target)
            break;
    }

    const auto difference = [&](int c, int s)
    { return p.faces[grid_.sides.items[s].face()] - p.cells[c] - forces.on(s); };
    rates.cells.resize(grid_.nCells());
    findFluxes(difference, [&](int c, const vec3& acceleration) { rates.cells[c] = acceleration; });
    rates.faces.assign(grid_.nFaces(), 0);
    store(rates.faces);
    rates.bodies = movesBodies ? plus(forces.ofBodies, 1, bodies.rateFor(p.faces)) : bodyVector();
    for (std::size_t i = 0; i < bodies.walls.size() && movesBodies; ++i)
    {
        const bodyWalls::wall& wall = bodies.walls[i];
        rates.faces[wall.face] = dot(grid_.faces[wall.face].area, wall.velocity(rates.bodies));
    }
    return report;
}

void hybridPressure::reconcile(const std::vector<double>& own, hybridGoal enough,
                               std::vector<double>& flux)
{
    sides_ = own;
    for (const cellMetrics::faceSide& face : metrics_.boundaryFaces)
        sides_[face.side] -= face.outward * flux[face.face];
    gather(-1);
    solver_.solve(residual_, enough, nullptr, change_);
    findFluxes([&](int, int s) { return change_.faces[grid_.sides.items[s].face()]; }, nullptr);
    std::transform(own.begin(), own.end(), sides_.begin(), sides_.begin(), std::plus<>());
    store(flux);
}

void hybridPressure::relax(hybridField& p, const std::vector<double>& push,
                           const std::vector<int>& cells) const
{
    for (const int c : cells)
        for (int s = metrics_.firstSide(c); s < metrics_.endSide(c); ++s)
        {
            const cellMetrics::side& side = metrics_.sides[s];
            const double own = p.cells[c] + push[s];
            if (side.other >= 0 && k_[s] > 0)
                p.faces[side.face] = own + (p.cells[side.other] + push[side.twin] - own) *
                                               k_[side.twin] / (k_[s] + k_[side.twin]);
            else if (side.other < cellGrid::noCell && !isOpen(side))
                p.faces[side.face] = own;
        }
}

void hybridPressure::raise(hybridField& p, std::vector<double> more) const
{
    grid_.cellHalo.sync(more);
    for (const int c : grid_.owned)
        p.cells[c] += more[c];
    solver_.interpolate(more, p.faces);
}

} // namespace twoVelocity
