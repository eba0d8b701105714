// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/polyhedral/hybridPressure.H"

#include "geometry/leastSquares.H"

namespace twoVelocity
{

namespace
{

constexpr int mostSheets = 12;

} // namespace

hybridPressure::hybridPressure(const polySurface& surface,
                               const std::vector<boundaryCondition>& conditions)
    : surface_(surface), metrics_(surface.metrics), grid_(surface.grid), conditions_(conditions),
      multigrid_(metrics_), k_(metrics_.sides.size()), arms_(k_.size()),
      isTwoPoint_(grid_.nCells()), share_(k_.size()), perFace_(grid_.nFaces()),
      coupling_(grid_.nFaces()), sides_(k_.size())
{
    for (field* each : {&residual_, &estimate_, &direction_, &image_, &change_})
        *each = zeroField();
    for (int f = 0; f < grid_.nFaces(); ++f)
        isOwned_.push_back(ownsFace(grid_, f));
}

void hybridPressure::setMatrix(const std::vector<vec3>& mobility,
                               const std::vector<double>& resistance, double duration)
{
    mobility_ = mobility;
    sheets_.clear();
    for (const int c : metrics_.near)
    {
        const vec3& K = mobility[c];
        const bool isotropic = K[0] == K[1] && K[1] == K[2];
        isTwoPoint_[c] = metrics_.isOrthogonal[c] && isotropic && !surface_.isMixed(c);
        for (int s = metrics_.firstSide(c); s < metrics_.endSide(c); ++s)
        {
            const cellMetrics::side& side = metrics_.sides[s];
            const vec3& S = side.area;
            arms_[s] = surface_.arm(c, s);

            // Over the distance from the face's plane, a side that slants would be so stiff that
            // the solver took four times as long.
            share_[s] = k_[s] = length(S) / (length(side.toFace) + 1e-100) /
                                surface_.inertia(c, s) *
                                (isotropic ? K[0] : dot(S, times(K, S)) / (dot(S, S) + 1e-300));
            if (!resistance.empty() && duration * resistance[side.face] > 0 &&
                metrics_.outward(s) > 0 && k_[s] > 0)
            {
                const double series = duration * resistance[side.face] / length(S);
                sheets_[c].emplace_back(s - metrics_.firstSide(c), series);
                share_[s] = k_[s] / (1 + series * k_[s]);
                isTwoPoint_[c] = 0;
            }
        }
    }
    if (!resistance.empty() &&
        ranks::any(std::any_of(sheets_.begin(), sheets_.end(),
                               [](const auto& cell) { return cell.second.size() > mostSheets; })))
        throw failure("a cell has more than " + std::to_string(mostSheets) +
                      " faces on porous baffles");

    for (const cellMetrics::faceSide& face : metrics_.innerFaces)
    {
        const cellMetrics::side& side = metrics_.sides[face.side];
        const double sum = share_[face.side] + share_[side.twin];
        perFace_[side.face] = sum > 0 ? 1 / sum : 0;
        coupling_[side.face] = share_[face.side] * share_[side.twin] * perFace_[side.face];
        share_[face.side] *= perFace_[side.face];
        share_[side.twin] *= perFace_[side.face];
    }
    std::vector<double>& anchor = estimate_.cells;
    std::fill(anchor.begin(), anchor.end(), 0.0);
    for (const cellMetrics::faceSide& face : metrics_.boundaryFaces)
    {
        const cellMetrics::side& side = metrics_.sides[face.side];
        const bool isFree = !isOpen(side) && k_[face.side] > 0;
        coupling_[side.face] = isOpen(side) ? k_[face.side] : 0;
        anchor[face.cell] += coupling_[side.face];
        perFace_[side.face] = isFree ? 1 / k_[face.side] : 0;
        share_[face.side] = isFree;
    }
    multigrid_.setMatrix(anchor, coupling_);
}

//- Turns a cell's d into its outward F, and returns -K G.
vec3 hybridPressure::respond(int cell, double* d) const
{
    const int first = metrics_.firstSide(cell);
    const int n = metrics_.endSide(cell) - first;
    const cellMetrics::side* sides = &metrics_.sides[first];
    const double* k = &k_[first];
    const double perVolume = 1 / grid_.volume[cell];
    vec3 gradient{};
    for (int i = 0; i < n; ++i)
        gradient += d[i] * sides[i].area;
    gradient = perVolume * gradient;
    vec3 moment{};
    for (int i = 0; i < n; ++i)
    {
        d[i] = k[i] * (d[i] - dot(gradient, arms_[first + i]));
        moment += d[i] * arms_[first + i];
    }
    const vec3 acceleration = -1 * times(mobility_[cell], gradient);
    const vec3 across = acceleration + perVolume * moment;
    for (int i = 0; i < n; ++i)
        d[i] = dot(sides[i].area, across) - d[i];
    return acceleration;
}

//- A sheet adds z F to the d of its side, with z its resistance. If F = -W d, these additions y
//  solve (W + 1/z) y = F(d) over the sheets.
vec3 hybridPressure::respondWithSheets(int cell, double* d) const
{
    const auto found = sheets_.find(cell);
    if (found == sheets_.end())
        return respond(cell, d);
    const std::vector<std::pair<int, double>>& sheets = found->second;
    std::vector<double> trial(d, d + grid_.sides[cell].size());
    leastSquares<mostSheets> system;
    respond(cell, trial.data());
    for (int i = 0; i < int(sheets.size()); ++i)
        system.right[i] = trial[sheets[i].first];
    for (int i = 0; i < int(sheets.size()); ++i)
    {
        std::fill(trial.begin(), trial.end(), 0.0);
        trial[sheets[i].first] = -1;
        respond(cell, trial.data());
        for (int j = 0; j < int(sheets.size()); ++j)
            system.matrix[i][j] = trial[sheets[j].first] + (i == j ? 1 / sheets[i].second : 0);
    }
    const vec<mostSheets> added = system.solve(0);
    for (int i = 0; i < int(sheets.size()); ++i)
        d[sheets[i].first] += added[i];
    return respond(cell, d);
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
        if (isTwoPoint_[c])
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
        const vec3 acceleration =
            sheets_.empty() ? respond(c, &sides_[first]) : respondWithSheets(c, &sides_[first]);
        if constexpr (!std::is_null_pointer_v<Take>)
            take(c, acceleration);
    }
}

//- What leaves each owned cell, and what its faces lose between their two sides. The sums of other
//  cells and faces mean nothing.
void hybridPressure::gather(field& sums) const
{
    std::fill(sums.faces.begin(), sums.faces.end(), 0.0);
    for (const int c : metrics_.near)
    {
        double sum = 0;
        for (int s = metrics_.firstSide(c); s < metrics_.endSide(c); ++s)
        {
            sum += sides_[s];
            sums.faces[grid_.sides.items[s].face()] -= sides_[s];
        }
        sums.cells[c] = sum;
    }
}

double hybridPressure::product(const field& a, const field& b) const
{
    double sum = 0;
    for (const int c : grid_.owned)
        sum += a.cells[c] * b.cells[c];
    for (std::size_t f = 0; f < isOwned_.size(); ++f)
        sum += isOwned_[f] ? a.faces[f] * b.faces[f] : 0;
    return ranks::sum(sum);
}

//- Hands each face's residual to its cells, as the two-point matrix would. That gives the
//  divergence of the mean flux. Returns the largest per volume.
double hybridPressure::condense(bool onlyFaces)
{
    double largest = 0;
    for (const int c : grid_.owned)
    {
        double sum = residual_.cells[c];
        double most = 0;
        for (int s = metrics_.firstSide(c); s < metrics_.endSide(c); ++s)
        {
            const double part = share_[s] * residual_.faces[grid_.sides.items[s].face()];
            sum += part;
            most = std::max(most, std::abs(part));
        }
        estimate_.cells[c] = sum = onlyFaces ? 0 : sum;
        largest = std::max(largest, std::max(std::abs(sum), 0.1 * most) / grid_.volume[c]);
    }
    return ranks::maximum(largest);
}

//- From that source to the two-point solution, in the cells and on the faces.
void hybridPressure::expand(bool onlyFaces)
{
    for (std::size_t f = 0; f < perFace_.size(); ++f)
        estimate_.faces[f] = perFace_[f] * residual_.faces[f];
    if (onlyFaces)
    {
        std::fill(estimate_.cells.begin(), estimate_.cells.end(), 0.0);
    }
    else
    {
        multigrid_.apply(estimate_.cells);
        grid_.cellHalo.sync(estimate_.cells);
        for (const int c : metrics_.near)
            for (int s = metrics_.firstSide(c); s < metrics_.endSide(c); ++s)
                estimate_.faces[grid_.sides.items[s].face()] += share_[s] * estimate_.cells[c];
    }
    grid_.faceHalo.sync(estimate_.faces);
}

//- From the residual to the change of duration times p.
solveReport hybridPressure::solve(goal enough)
{
    const auto combine = [](field& to, double kept, const field& from, double factor)
    {
        for (const auto part : {&field::cells, &field::faces})
            for (std::size_t i = 0; i < (to.*part).size(); ++i)
                (to.*part)[i] = kept * (to.*part)[i] + factor * (from.*part)[i];
    };
    combine(change_, 0, change_, 0);
    double divergence = condense(enough.onlyFaces);
    const double target = std::max({enough.target, enough.reduction * divergence, 1e-100});
    int iterations = 0;
    for (double lastOverlap = 0; divergence > target && iterations < enough.maxIterations;
         ++iterations)
    {
        expand(enough.onlyFaces);
        const double overlap = product(estimate_, residual_);
        combine(direction_, iterations == 0 ? 0 : overlap / lastOverlap, estimate_, 1);
        findFluxes([&](int c, int s)
                   { return direction_.faces[grid_.sides.items[s].face()] - direction_.cells[c]; },
                   nullptr);
        gather(image_);
        const double curvature = product(direction_, image_);

        // Only round-off that no pressure can remove is left.
        if (!(overlap > 0 && curvature > 0))
            break;
        combine(change_, 1, direction_, overlap / curvature);
        combine(residual_, 1, image_, -overlap / curvature);
        lastOverlap = overlap;
        divergence = condense(enough.onlyFaces);
    }
    return {iterations, divergence > target && iterations == enough.maxIterations};
}

//- Each face goes by the F of its heavier side, which an error of p_f changes less.
void hybridPressure::store(std::vector<double>& acceleration) const
{
    for (const cellMetrics::faceSide& face : metrics_.innerFaces)
    {
        const cellMetrics::side& side = metrics_.sides[face.side];
        acceleration[side.face] =
            share_[side.twin] * sides_[face.side] - share_[face.side] * sides_[side.twin];
    }
    for (const cellMetrics::faceSide& face : metrics_.boundaryFaces)
    {
        const cellMetrics::side& side = metrics_.sides[face.side];
        if (isOpen(side))
            acceleration[side.face] = face.outward * sides_[face.side];
    }
}

solveReport hybridPressure::project(field& p, const std::vector<double>& push,
                                    const std::vector<double>& flux, double duration, goal enough,
                                    std::vector<double>& onFaces, std::vector<vec3>& inCells)
{
    const auto difference = [&](int c, int s)
    { return p.faces[grid_.sides.items[s].face()] - p.cells[c] - push[s]; };
    grid_.cellHalo.sync(p.cells);
    grid_.faceHalo.sync(p.faces);
    findFluxes(difference, nullptr);
    gather(residual_);
    for (double& r : residual_.faces)
        r *= -duration;

    // No solve aims below the round-off of its terms, which in a closed region no pressure removes.
    double terms = 0;
    for (const int c : grid_.owned)
    {
        double leaving = duration * residual_.cells[c];
        double size = 0;
        for (int s = metrics_.firstSide(c); s < metrics_.endSide(c); ++s)
        {
            const double through = flux[metrics_.sides[s].face];
            leaving += metrics_.outward(s) * through;
            size += 10 * std::abs(through) +
                    duration * k_[s] * (std::abs(p.cells[c]) + std::abs(push[s]));
        }
        residual_.cells[c] = -leaving;
        terms = std::max(terms, size / grid_.volume[c]);
    }
    enough.target = std::max(enough.target, 2e-15 * ranks::maximum(terms));

    const solveReport report = solve(enough);
    for (const auto part : {&field::cells, &field::faces})
        for (std::size_t i = 0; i < (p.*part).size(); ++i)
            (p.*part)[i] += (change_.*part)[i] / duration;
    findFluxes(difference, [&](int c, const vec3& acceleration) { inCells[c] = acceleration; });
    std::fill(onFaces.begin(), onFaces.end(), 0.0);
    store(onFaces);
    return report;
}

void hybridPressure::reconcile(const std::vector<double>& own, goal enough,
                               std::vector<double>& flux)
{
    sides_ = own;
    for (const cellMetrics::faceSide& face : metrics_.boundaryFaces)
        sides_[face.side] -= face.outward * flux[metrics_.sides[face.side].face];
    gather(residual_);
    for (double& r : residual_.faces)
        r = -r;
    solve(enough);
    findFluxes([&](int, int s) { return change_.faces[grid_.sides.items[s].face()]; }, nullptr);
    std::transform(own.begin(), own.end(), sides_.begin(), sides_.begin(), std::plus<>());
    store(flux);
}

void hybridPressure::raise(field& p, std::vector<double> more) const
{
    grid_.cellHalo.sync(more);
    for (const int c : grid_.owned)
        p.cells[c] += more[c];
    for (const cellMetrics::faceSide& face : metrics_.innerFaces)
    {
        const cellMetrics::side& side = metrics_.sides[face.side];
        p.faces[side.face] +=
            share_[face.side] * more[face.cell] + share_[side.twin] * more[side.other];
    }
    for (const cellMetrics::faceSide& face : metrics_.boundaryFaces)
        p.faces[metrics_.sides[face.side].face] += share_[face.side] * more[face.cell];
}

} // namespace twoVelocity
