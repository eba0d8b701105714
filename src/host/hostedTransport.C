// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "host/hostedTransport.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

//- A flux that drifts alpha by more than this in one step is projected, down to a tenth of it.
constexpr double mostDrift = 1e-5;

//- A cell within this many steps' drift of 0 or 1 is uniform, and holds no plane.
constexpr double stepsToUniform = 10;

//- A cell is taken as full if it and all its neighbours are within this many steps' drift of 1.
constexpr double stepsToBubble = 1000;

caseSettings withoutProjection(caseSettings settings)
{
    settings.transport.project = false;
    return settings;
}

} // namespace

hostedTransport::hostedTransport(const fvMesh& mesh, caseSettings settings)
    : caseTransport(mesh, withoutProjection(std::move(settings)))
{
}

double hostedTransport::largestDrift(const hostStep& step) const
{
    const cellGrid& grid = *addressing().grid;
    const std::vector<double>& flux = engine().flux().of(0);
    double drift = 0;
    for (const int c : grid.owned)
    {
        if (step.alpha[c] < 0.5)
            continue;
        double outflow = 0;
        for (const cellSide side : grid.sides[c])
            outflow += side.outward() * flux[side.face()];
        drift = std::max(drift, step.deltaT * std::abs(outflow) / grid.volume[c]);
    }
    return ranks::maximum(drift);
}

void hostedTransport::load(const hostStep& step)
{
    const cellGrid& grid = *addressing().grid;
    engine().flux().set(step.flux);
    setSwirl(step.swirl, step.swirl);
    const double given = largestDrift(step);
    const double drift = given > mostDrift ? 0.1 * mostDrift : given;

    // A cell that has only drifted below 1 gets no plane. With one it would hold a tiny bubble,
    // which makes the density noisy, and that noise feeds the divergence.
    interfaceState& state = engine().state();
    state.uniform = std::max(stepsToUniform * drift, tolerance::uniformInHost);
    const double nearlyFull = 1 - stepsToBubble * drift;
    for (const int c : grid.owned)
    {
        bool drifted = step.alpha[c] > nearlyFull && step.alpha[c] < 1 - state.uniform;
        for (int i = 0; drifted && i < grid.sides[c].size(); ++i)
            drifted = grid.across(grid.sides[c][i]) < 0 ||
                      step.alpha[grid.across(grid.sides[c][i])] > nearlyFull;
        state.alpha[c] = drifted ? 1 : step.alpha[c];
    }
    engine().alphaChanged();

    if (given > mostDrift)
    {
        if (!std::exchange(saidProjected_, true))
            Info << "twoVelocityVOF: the divergence of the solver's flux would change alpha by "
                 << given
                 << " in one step, so it is projected away, now and whenever that is above "
                 << mostDrift
                 << ". A tighter pressure tolerance saves this solve. A real source of "
                 << "volume is not supported." << endl;
        try
        {
            engine().flux().tighten(0, drift / step.deltaT);
        }
        catch (const failure& error)
        {
            stop("The solver's flux at time " + mesh().time().timeName(), error.what());
        }
    }
    state.inflow = step.inflow;
    engine().inflowChanged();
}

double hostedTransport::residualFlux(const hostStep& step, int face) const
{
    const interfaceState& state = engine().state();
    const double flux = engine().flux().of(0)[face];
    const int upwind = flux > 0 ? state.grid.owner[face] : state.grid.neighbour[face];
    const int inlet = cellGrid::boundaryCode(upwind);
    const double residual = upwind >= 0 ? step.alpha[upwind] - state.fraction(upwind, 0)
                                        : state.inflow[inlet] - state.inflowFraction(inlet, 0);

    // Upwinding is bounded only up to a Courant number of 1.
    return flux * residual / std::max(1.0, step.deltaT * engine().flux().extremes().rate());
}

} // namespace twoVelocity
