// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The part of polyFlow that takes the cells' velocities to the faces.

#include "flow/polyhedral/polyFlow.H"

#include "flow/closedRegions.H"

namespace twoVelocity
{

namespace
{

//- The two sides of a face come to agree to this fraction of what they differ by, or of the flow.
constexpr double reduction = 0.01;
constexpr double accuracy = 1e-7;
constexpr int mostIterations = 30;

//- A cell's gradient counts in full from this much mixing in a step.
constexpr double fullMixing = 0.2;

//- Moving walls may change the volume of a closed region by this fraction in a step, as points that
//  slide along a curved one do.
constexpr double mostGrowth = 1e-4;

} // namespace

//- Sets the flux of the faces that are not free.
void polyFlow::applyBoundaryConditions()
{
    if (!bodies_.empty())
        bodies_.moveWalls();
    std::vector<boundaryCondition> relative = conditions_;
    for (const cellMetrics::faceSide& face : metrics_.boundaryFaces)
        if (const cellMetrics::side& side = metrics_.sides[face.side];
            !forces_.frameFlux.empty() && side.conductance > 0 && !isFree(side))
        {
            double& velocity = relative[cellGrid::boundaryCode(side.other)].velocity;
            const double own = forces_.frameFlux[side.face];
            velocity = own == flowSource::turnsWithZone ? 0 : velocity - own / length(side.area);
        }
    fixFluxes(std::move(relative), flux_);
}

void polyFlow::fixFluxes(std::vector<boundaryCondition> conditions, std::vector<double>& flux) const
{
    balanceClosedRegions(grid_, *tree_, conditions, swept_.empty() ? 0 : mostGrowth / lastStep_);
    for (const cellMetrics::faceSide& face : metrics_.boundaryFaces)
        if (const cellMetrics::side& side = metrics_.sides[face.side]; !isFree(side))
            flux[side.face] =
                conditions[cellGrid::boundaryCode(side.other)].velocity * length(side.area);
}

//- Sets phi from u, less any second velocity, and relative to any turning zone. u gets its ghosts.
//
//  Each cell brings its gradient, without which a shear on triangles would have a divergence. With
//  it the projection could feed a short mode a little in each step, however short the step. So it
//  counts only as far as the transport and viscosity take more from that mode.
void polyFlow::interpolate(hybridPressure& matrix, vectors& u, const vectors& less)
{
    grid_.cellHalo.sync(u);
    std::vector<double> own(metrics_.sides.size());
    for (const int c : metrics_.near)
    {
        const vec3 value = less.empty() ? u[c] : u[c] - less[c];
        const double share = surface_.place(c) < 0 ? std::min(mixing_[c] / fullMixing, 1.0) : 0;
        const vectorGradient gradient =
            share > 0 ? metrics_.gradient(c, u, surface_.density) : vectorGradient{};
        for (int s = metrics_.firstSide(c); s < metrics_.endSide(c); ++s)
        {
            const cellMetrics::side& side = metrics_.sides[s];
            own[s] = dot(side.area, value + share * gradient.along(side.toFace));
            if (forces_.frameFlux.empty())
                continue;
            const double frame = forces_.frameFlux[side.face];
            own[s] -=
                metrics_.outward(s) *
                (frame == flowSource::turnsWithZone
                     ? conditions_[cellGrid::boundaryCode(side.other)].velocity * length(side.area)
                     : frame);
        }
    }
    applyBoundaryConditions();
    matrix.reconcile(own, {accuracy * rate_, reduction, mostIterations, true}, flux_);
}

//- Sets phi from the velocity that an implicit viscous step has given, less the last acceleration.
//  That step has not seen the part of it that the cells do not show, which is damped here.
void polyFlow::findViscousFlux(vectors& viscous, double duration)
{
    grid_.cellHalo.sync(rates_.cells);
    std::vector<double> own(metrics_.sides.size());
    for (const int c : metrics_.near)
        for (int s = metrics_.firstSide(c); s < metrics_.endSide(c); ++s)
            own[s] = dot(metrics_.sides[s].area, rates_.cells[c]);
    std::vector<double> shown(grid_.nFaces(), 0);
    for (const bodyWalls::wall& wall : bodies_.walls().walls)
        shown[wall.face] = rates_.faces[wall.face] =
            dot(grid_.faces[wall.face].area, wall.velocity(rates_.bodies));
    projection_.reconcile(own, {accuracy * rate_ / duration, reduction, mostIterations, true},
                          shown);

    interpolate(projection_, viscous);
    for (const auto* faces : {&metrics_.innerFaces, &metrics_.boundaryFaces})
        for (const cellMetrics::faceSide& face : *faces)
        {
            double mass = 0;
            double damping = 0;
            for (const int c : {face.cell, face.twin >= 0 ? metrics_.across[face.side] : face.cell})
            {
                mass += surface_.density[c];
                damping += surface_.density[c] * viscosity_->damping[c];
            }
            flux_[face.face] -= duration *
                                (mass * shown[face.face] + damping * rates_.faces[face.face]) /
                                (mass + damping);
        }
}

} // namespace twoVelocity
