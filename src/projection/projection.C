// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "projection/projection.H"

#include "projection/cellFlows.H"
#include "settings/tolerances.H"

namespace twoVelocity
{

namespace
{

//- The matrix of the projection.
struct poissonProblem
{
    const interfaceState& state;
    phaseSet phases;

    //- Per face: |S|/|d| where the flux may be corrected, and the same where p is unknown on both
    //  sides.
    std::vector<double> conductance;
    std::vector<double> coupling;
    std::vector<double> diagonal;

    bool isUnknown(int cell) const { return cell >= 0 && (state.phases[cell] & phases); }

    poissonProblem(const interfaceState& s, phaseSet inPhases, const std::vector<double>& flux,
                   double direction, faceConductances& conductances)
        : state(s), phases(inPhases), conductance(s.grid.nFaces(), 0), coupling(s.grid.nFaces(), 0),
          diagonal(s.grid.nCells(), 0)
    {
        const cellGrid& grid = state.grid;
        for (const int c : grid.owned)
        {
            for (const cellSide side : grid.sides[c])
            {
                const int f = side.face();
                const int other = grid.across(side);
                const bool corrected =
                    other >= 0 ? isUnknown(c) || isUnknown(other)
                               : isUnknown(c) && direction * side.outward() * flux[f] > 0;
                if (!corrected)
                    continue;
                conductance[f] = conductances.of(f);
                coupling[f] = isUnknown(c) && isUnknown(other) ? conductance[f] : 0;
                diagonal[c] += conductance[f];
            }

            // Where liquid touches neither gas nor an outlet, the matrix is singular. A slightly
            // larger diagonal makes it regular, and the next pass removes the error that this
            // leaves.
            diagonal[c] = diagonal[c] > 0 ? diagonal[c] * (1 + 1e-11) : std::cbrt(grid.volume[c]);
        }
    }

    //- Collective. One solve for p, and the correction of the flux.
    void correct(std::vector<double>& flux, poissonSolver& solver, double reduction) const
    {
        const cellGrid& grid = state.grid;
        std::vector<double> p(grid.nCells(), 0);
        forCellFlows(grid, flux,
                     [&](int c, const cellFlows& flows)
                     { p[c] = isUnknown(c) ? -flows.netOut() : 0; });
        solver.solve(diagonal, coupling, p, reduction);
        grid.cellHalo.sync(p);

        const auto pressure = [&](int c) { return isUnknown(c) ? p[c] : 0; };
        for (int f = 0; f < grid.nFaces(); ++f)
            if (conductance[f] > 0)
                flux[f] -= conductance[f] * (pressure(grid.neighbour[f]) - pressure(grid.owner[f]));
        grid.faceHalo.sync(flux);
    }
};

} // namespace

double faceConductances::of(int face)
{
    if (values_.empty() || shapeVersion_ != grid_.shapeVersion)
    {
        values_.assign(grid_.nFaces(), 0);
        shapeVersion_ = grid_.shapeVersion;
    }
    if (values_[face] == 0)
    {
        const faceShape shape = grid_.shape(face);
        values_[face] = length(shape.area) / length(shape.fromCentre[0] - shape.fromCentre[1]);
    }
    return values_[face];
}

fluxExtremes project(const interfaceState& state, std::vector<double>& flux, phaseSet phases,
                     double direction, poissonSolver& solver, faceConductances& conductances,
                     double enough)
{
    const poissonProblem problem(state, phases, flux, direction, conductances);
    fluxExtremes extremes = findExtremes(state, flux, phases);
    const double target = std::max(enough, 0.03 * tolerance::solenoidal * extremes.rate());

    // No linear solver reaches round-off in one go, so each pass corrects what the last has left.
    for (int pass = 0; pass < 20 && extremes.divergence > target; ++pass)
    {
        const double before = extremes.divergence;
        problem.correct(flux, solver, 0.3 * target / before);
        extremes = findExtremes(state, flux, phases);
        if (extremes.divergence > 0.7 * before && pass > 0)
            break;
    }
    if (extremes.divergence > 3000 * target)
        throw failure(
            "the flux cannot be made solenoidal: after the projection " +
            describeDivergence(state, flux, phases) +
            ". Either liquid flows into a space that has no outlet and no gas, or the solver in"
            " twoVelocityVOF/projection of system/fvSolution stops too early");
    return extremes;
}

} // namespace twoVelocity
