// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/polyhedral/pressure/hybridPressure.H"

namespace twoVelocity
{

hybridPressure::hybridPressure(const polySurface& surface,
                               const std::vector<boundaryCondition>& conditions)
    : surface_(surface), metrics_(surface.metrics), grid_(surface.grid), conditions_(conditions),
      solver_(metrics_, coupled_), place_(grid_.nCells(), -1), mobility_(grid_.nCells()),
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
    if (isTwoPoint)
    {
        place_[cell] = -1;
        mobility_[cell] = K[0];
        for (int s = first; s < end; ++s)
            k_[s] = K[0] * metrics_.sides[s].perArm;
        return;
    }

    place_[cell] = int(coupled_.cells.size());
    coupled_.cells.push_back({cell, 1 / grid_.volume[cell], K});
    for (int s = first; s < end; ++s)
    {
        const cellMetrics::side& side = metrics_.sides[s];
        const vec3& S = side.area;
        k_[s] = side.perArm * (isotropic ? K[0] : dot(S, times(K, S)) / (dot(S, S) + 1e-300));
        if (surface_.isMixed(cell))
            k_[s] /= surface_.inertia(cell, s);
        coupled_.sides.items.push_back({S, surface_.arm(cell, s), k_[s], side.face});
        if (!resistance.empty() && hasSheet(s))
        {
            const double series = duration * resistance[side.face] / length(S);
            coupled_.sheets[place_[cell]].emplace_back(s - first, series);
            k_[s] /= 1 + series * k_[s];
        }
    }
    coupled_.sides.endList();
}

void hybridPressure::setMatrix(const std::vector<vec3>& mobility,
                               const std::vector<double>& resistance, double duration)
{
    coupled_.clear();
    for (const int c : metrics_.near)
        setCell(c, mobility[c], resistance, duration);
    if (!resistance.empty() &&
        ranks::any(std::any_of(coupled_.sheets.begin(), coupled_.sheets.end(),
                               [](const auto& cell)
                               { return cell.second.size() > coupledCells::mostSheets; })))
        throw failure("a cell has more than " + std::to_string(coupledCells::mostSheets) +
                      " faces on porous baffles");

    solver_.clear();
    for (const cellMetrics::faceSide& face : metrics_.innerFaces)
    {
        const cellMetrics::side& side = metrics_.sides[face.side];
        const double k[2] = {k_[face.side], k_[side.twin]};
        const double perSum = k[0] + k[1] > 0 ? 1 / (k[0] + k[1]) : 0;
        solver_.addFace(
            {side.face, {face.cell, side.other}, {k[0] * perSum, k[1] * perSum}, perSum}, k,
            {place_[face.cell] >= 0, place_[side.other] >= 0}, false);
    }
    for (const cellMetrics::faceSide& face : metrics_.boundaryFaces)
    {
        const cellMetrics::side& side = metrics_.sides[face.side];
        const bool isShut = !isOpen(side) && k_[face.side] > 0;
        solver_.addFace({side.face,
                         {face.cell, face.cell},
                         {double(isShut), 0},
                         isShut ? 1 / k_[face.side] : 0},
                        {k_[face.side], 0}, {place_[face.cell] >= 0, false},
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
        if (place_[c] < 0)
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
                take(c, (-mobility_[c] / grid_.volume[c]) * gradient);
            continue;
        }
        for (int s = first; s < end; ++s)
            sides_[s] = difference(c, s);
        const vec3 acceleration = coupled_.respond(place_[c], &sides_[first]);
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
        const int twin = metrics_.sides[own].twin;
        onFaces[grid_.sides.items[own].face()] =
            (k_[twin] * sides_[own] - k_[own] * sides_[twin]) / (k_[own] + k_[twin] + 1e-300);
    }
    for (const cellMetrics::faceSide& face : metrics_.boundaryFaces)
    {
        const cellMetrics::side& side = metrics_.sides[face.side];
        if (isOpen(side))
            onFaces[side.face] = face.outward * sides_[face.side];
    }
}

solveReport hybridPressure::project(hybridField& p, const forcing& forces,
                                    const std::vector<double>& flux, double duration,
                                    hybridGoal enough, flowRates& rates)
{
    const auto pushOn = [&](int s) { return forces.push.empty() ? 0 : forces.push[s]; };
    const auto difference = [&](int c, int s)
    { return p.faces[grid_.sides.items[s].face()] - p.cells[c] - pushOn(s); };
    const bool movesBodies = !forces.ofBodies.empty();
    grid_.cellHalo.sync(p.cells);
    grid_.faceHalo.sync(p.faces);
    findFluxes(difference, nullptr);
    gather(-duration);
    if (movesBodies)
        bodies.addOutflow(plus(bodyVector(forces.ofBodies.size()), -duration,
                               plus(forces.ofBodies, 1, bodies.rateFor(p.faces))),
                          residual_.faces);

    // No solve aims below the round-off of its terms, which in a closed region no pressure removes.
    double terms = 0;
    for (const int c : grid_.owned)
    {
        double size = 0;
        for (int s = metrics_.firstSide(c); s < metrics_.endSide(c); ++s)
        {
            const double through = flux[grid_.sides.items[s].face()];
            residual_.cells[c] -= metrics_.outward(s) * through;
            size += 10 * std::abs(through) +
                    duration * k_[s] * (std::abs(p.cells[c]) + std::abs(pushOn(s)));
        }
        terms = std::max(terms, size / grid_.volume[c]);
    }
    enough.target = std::max(enough.target, 2e-15 * ranks::maximum(terms));

    const solveReport report =
        solver_.solve(residual_, enough, movesBodies ? &bodies : nullptr, change_);
    for (const auto part : {&hybridField::cells, &hybridField::faces})
        for (std::size_t i = 0; i < (p.*part).size(); ++i)
            (p.*part)[i] += (change_.*part)[i] / duration;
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
        sides_[face.side] -= face.outward * flux[metrics_.sides[face.side].face];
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
    solver_.forFaces(
        [&](const hybridFace& f)
        { p.faces[f.face] += f.share[0] * more[f.cell[0]] + f.share[1] * more[f.cell[1]]; });
}

} // namespace twoVelocity
