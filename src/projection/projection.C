// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "projection/projection.H"

#include "settings/tolerances.H"

#include <sstream>

namespace twoVelocity
{

fluxExtremes findExtremes(const interfaceState& state, const std::vector<double>& flux,
                          phaseSet phases)
{
    const cellGrid& grid = state.grid;
    fluxExtremes s;
    for (const int c : grid.owned)
    {
        double in = 0;
        double out = 0;
        for (const cellSide side : grid.sides[c])
        {
            const double leaving = side.outward() * flux[side.face()];
            in += std::max(-leaving, 0.0);
            out += std::max(leaving, 0.0);
        }
        const double perVolume = 1 / grid.volume[c];
        s.inflow[0] = std::max(s.inflow[0], in * perVolume);
        s.inflow[1] = std::max(s.inflow[1], out * perVolume);
        if ((state.phases[c] & phases) && std::abs(out - in) * perVolume > s.divergence)
        {
            s.divergence = std::abs(out - in) * perVolume;
            s.worstCell = c;
        }
    }
    std::vector<double> all = {s.inflow[0], s.inflow[1], s.divergence};
    ranks::combine(all, 0);
    return {{all[0], all[1]}, all[2], all[2] == s.divergence ? s.worstCell : cellGrid::noCell};
}

std::string describeDivergence(const cellGrid& grid, const fluxExtremes& extremes)
{
    std::ostringstream text;
    if (extremes.worstCell >= 0)
    {
        const vec3 p = grid.meshPoint(extremes.worstCell, grid.centre(extremes.worstCell));
        text << "its divergence is " << extremes.divergence << " 1/s in the cell at (" << p[0]
             << ' ' << p[1] << ' ' << p[2] << "), which is "
             << extremes.divergence / extremes.rate() << " of the largest inflow per volume";
    }
    return ranks::firstMessage(text.str());
}

fluxExtremes project(const interfaceState& state, std::vector<double>& flux, phaseSet phases,
                     double direction, poissonSolver& solver, double enough)
{
    const cellGrid& grid = state.grid;
    const auto solved = [&](int c) { return c >= 0 && (state.phases[c] & phases); };

    std::vector<double> conductance(grid.nFaces(), 0);
    std::vector<double> coupling(grid.nFaces(), 0);
    std::vector<double> diagonal(grid.nCells(), 0);
    for (const int c : grid.owned)
    {
        for (const cellSide side : grid.sides[c])
        {
            const int f = side.face();
            const int other = grid.across(side);
            if (other >= 0 ? !solved(c) && !solved(other)
                           : !solved(c) || direction * side.outward() * flux[f] <= 0)
                continue;
            const faceShape shape = grid.shape(f);
            conductance[f] = length(shape.area) / length(shape.fromCentre[0] - shape.fromCentre[1]);
            coupling[f] = solved(c) && solved(other) ? conductance[f] : 0;
            diagonal[c] += conductance[f];
        }

        // The shift makes the matrix regular where liquid touches neither gas nor an outlet. The
        // next pass removes the error that it leaves.
        diagonal[c] = diagonal[c] > 0 ? diagonal[c] * (1 + 1e-11) : std::cbrt(grid.volume[c]);
    }

    std::vector<double> p(grid.nCells());
    const fluxExtremes given = findExtremes(state, flux, phases);
    const double target = std::max(enough, 0.03 * tolerance::solenoidal * given.rate());
    fluxExtremes extremes = given;
    for (int pass = 0; pass < 20 && extremes.divergence > target; ++pass)
    {
        for (const int c : grid.owned)
        {
            p[c] = 0;
            for (const cellSide side : grid.sides[c])
                p[c] -= solved(c) ? side.outward() * flux[side.face()] : 0;
        }
        solver.solve(diagonal, coupling, p, 0.3 * target / extremes.divergence);
        grid.cellHalo.sync(p);
        const auto pressure = [&](int c) { return solved(c) ? p[c] : 0; };
        for (int f = 0; f < grid.nFaces(); ++f)
            if (conductance[f] > 0)
                flux[f] -= conductance[f] * (pressure(grid.neighbour[f]) - pressure(grid.owner[f]));
        grid.faceHalo.sync(flux);

        const double before = extremes.divergence;
        extremes = findExtremes(state, flux, phases);
        if (extremes.divergence > 0.7 * before && pass > 0)
            break;
    }
    if (extremes.divergence > 3000 * target)
        throw failure(
            "the flux cannot be made solenoidal: after the projection " +
            describeDivergence(grid, extremes) +
            ". Either liquid flows into a space that has no outlet and no gas, or the solver in"
            " twoVelocityVOF/projection of system/fvSolution stops too early");
    return extremes;
}

} // namespace twoVelocity
