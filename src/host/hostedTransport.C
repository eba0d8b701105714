// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "host/hostedTransport.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

//- The tree gathers the divergence of many cells in one face. This is the fraction of a cell that
//  it may move there in a step, given what the host's divergence would change in its worst cell.
double allowedChange(double hostsError)
{
    return std::clamp(2 * hostsError, 1e-3, 1e-2);
}

caseSettings withoutProjection(caseSettings settings)
{
    settings.transport.project = false;
    return settings;
}

} // namespace

hostedTransport::hostedTransport(const fvMesh& mesh, caseSettings settings, bool movesAlpha)
    : caseTransport(mesh, withoutProjection(std::move(settings))), movesAlpha_(movesAlpha)
{
    setUniform(tolerance::uniformUnderScheme);
}

//- Under moveMeshOuterCorrectors the mesh is refined in a step that is then taken again.
const scalarField& hostedTransport::alphaAtStart() const
{
    const auto& alpha = mesh().lookupObject<volScalarField>(settings().alphaName());
    return alpha.nOldTimes() > 0 ? alpha.oldTime() : alpha;
}

//- The host's momentum equation starts from the old density, which must be that of the old alpha.
void hostedTransport::setChildren(const cellValues& alpha)
{
    caseTransport::setChildren(alpha);
    const auto setMixture = [&](const word& name, double first, double second)
    {
        cellValues values = alpha;
        for (auto& [cell, value] : values)
            value = value * first + (1 - value) * second;
        if (auto* field = mesh().getObjectPtr<volScalarField>(name))
            setCells(*field, values);
    };
    setMixture(settings().named("alpha", 1), 0, 1);
    setMixture("rho", settings().transport.rho[0], settings().transport.rho[1]);
}

//- The faces whose flux follows from the pressure. In a host without p_rgh, all but the walls.
std::vector<int> hostedTransport::findOutlets() const
{
    const auto* p_rgh = mesh().findObject<volScalarField>("p_rgh");
    std::vector<int> outlets;
    forBoundary(mesh(), addressing(),
                [&](int index, label patch, label)
                {
                    if (p_rgh ? isFixed(p_rgh->boundaryField()[patch])
                              : !addressing().grid->boundary[index].wall)
                        outlets.push_back(index);
                });
    std::sort(outlets.begin(), outlets.end());
    return outlets;
}

void hostedTransport::loadFlux(const hostStep& step)
{
    takeMotion(step.deltaT);
    advectingFlux& flux = engine().flux();
    flux.set(step.flux);
    const double divergence = flux.extremes().divergence;
    const double change = step.deltaT * flux.removeDivergence(tree());
    const double allowed = allowedChange(step.deltaT * divergence);
    if (change <= allowed)
        return;

    if (!std::exchange(saidProjected_, true))
        Info << "twoVelocityVOF: the divergence of the solver's flux would change alpha by "
             << step.deltaT * divergence << " in one step, so it is projected away, now and "
             << "whenever it is that large. A tighter pressure tolerance saves this solve. A real "
             << "source of volume is not supported." << endl;
    flux.set(step.flux);
    try
    {
        flux.tighten(divergence * std::min(0.5 * allowed / change, 0.25));
    }
    catch (const failure& error)
    {
        stop("The solver's flux at time " + mesh().time().timeName(), error.what());
    }
    flux.removeDivergence(tree());
}

void hostedTransport::load(const hostStep& step)
{
    interfaceState& state = engine().state();
    const auto isOutside = [](double alpha)
    { return std::abs(alpha - 0.5) > 0.5 + 10 * tolerance::quietExcess; };
    if (ranks::any(std::any_of(step.alpha.begin(), step.alpha.end(), isOutside)))
        expectNoise();
    state.alpha = step.alpha;
    engine().alphaChanged();

    loadFlux(step);
    setSwirl(step.swirl, step.swirl);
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
