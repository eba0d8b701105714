// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/polyhedral/polyForces.H"

namespace twoVelocity
{

polyForces::polyForces(const polySurface& surface, const fluidProperties& fluids,
                       const std::vector<boundaryCondition>& conditions, sourceList sources)
    : surface_(surface), metrics_(surface.metrics), grid_(surface.grid), fluids_(fluids),
      conditions_(conditions), sources_(std::move(sources)), curvature_(surface, conditions),
      push(metrics_.sides.size())
{
    for (int axis = 0; axis < 3; ++axis)
    {
        vec3 along{};
        along[axis] = 1;
        ontoPeriods_[axis] = periodicPart(along);
    }
}

vec3 polyForces::periodicPart(const vec3& v) const
{
    leastSquares<3> fit;
    for (int i = 0; i < 3; ++i)
    {
        vec3 row{};
        for (int k = 0; k < int(grid_.periods().size()); ++k)
            row[k] = unit(grid_.periods()[k])[i];
        fit.add(row, v[i]);
    }
    const vec3 parts = fit.solve();
    vec3 sum{};
    for (int k = 0; k < int(grid_.periods().size()); ++k)
        sum += parts[k] * unit(grid_.periods()[k]);
    return sum;
}

void polyForces::findSheets(const sourceList& active)
{
    std::vector<faceForce> sheets;
    frameFlux.clear();
    for (const flowSource* source : active)
    {
        const std::vector<faceForce> own = source->onFaces();
        sheets.insert(sheets.end(), own.begin(), own.end());
        source->giveFrameFlux(frameFlux);
    }
    if (!frameFlux.empty())
        grid_.faceHalo.sync(frameFlux);
    const bool any = !active.empty() && ranks::any(!sheets.empty());
    sheetJump.assign(any ? grid_.nFaces() : 0, 0);
    sheetResistance = sheetJump;
    if (!any)
        return;
    for (const faceForce& sheet : sheets)
    {
        sheetJump[sheet.face] += sheet.jump;
        sheetResistance[sheet.face] += sheet.resistance;
    }
    grid_.faceHalo.sync(sheetJump);
    grid_.faceHalo.sync(sheetResistance);
}

void polyForces::findSources(const std::vector<vec3>& velocity)
{
    sourceList active;
    std::copy_if(sources_.begin(), sources_.end(), std::back_inserter(active),
                 [](const flowSource* s) { return s->isActive(); });
    findSheets(active);
    const vec3 gravity = periodicGravity();
    inCells_.assign(active.empty() && length(gravity) == 0 ? 0 : grid_.nCells(), {gravity, {}});
    if (active.empty())
        return;
    for (const int c : grid_.owned)
    {
        const sourceCell cell{c, grid_.meshPoint(c, grid_.centre(c)), grid_.meshVector(velocity[c]),
                              surface_.liquid[c], surface_.density[c]};
        for (const flowSource* source : active)
        {
            const cellForce own = source->inCell(cell);
            inCells_[c].acceleration += grid_.gridVector(own.acceleration);
            for (int axis = 0; axis < 3; ++axis)
                inCells_[c].drag[axis] += dot(grid_.axes[axis], times(own.drag, grid_.axes[axis]));
        }
    }
    grid_.cellHalo.sync(inCells_);
}

void polyForces::addSheets(std::vector<double>& flux)
{
    if (sheetJump.empty())
        return;
    grid_.faceHalo.sync(flux);
    for (const int c : metrics_.near)
        for (int s = metrics_.firstSide(c); s < metrics_.endSide(c); ++s)
            if (const cellMetrics::side& side = metrics_.sides[s];
                metrics_.outward(s) > 0 && side.conductance > 0)
                push[s] += sheetJump[side.face] -
                           sheetResistance[side.face] * flux[side.face] / length(side.area);
}

double polyForces::turnRate() const
{
    double fastest = 0;
    for (const flowSource* source : sources_)
        fastest = std::max(fastest, source->turnRate());
    return fastest;
}

double polyForces::weightOn(int cell, int side) const
{
    const vec3 centre = grid_.middleOf(cell);
    const wetPart wet = surface_.wet(cell, side);
    return surface_.rhoGas * potential(centre + metrics_.sides[side].toFace) +
           (surface_.rhoLiquid - surface_.rhoGas) * wet.share * potential(centre + wet.centre);
}

//- What multiplies a - alpha.
double polyForces::weightPerAlpha(int cell, int side) const
{
    vec3 at = metrics_.sides[side].toFace;
    if (const int p = surface_.place(cell); p >= 0)
        at += surface_.pieces[p].resolved * (surface_.pieces[p].centroid - at);
    return (surface_.rhoGas - surface_.rhoLiquid) * potential(grid_.middleOf(cell) + at);
}

double polyForces::jumpIn(int cell) const
{
    const int p = surface_.place(cell);
    const vec3 at = p >= 0 ? surface_.pieces[p].resolved * surface_.pieces[p].centroid : vec3{};
    return (surface_.rhoGas - surface_.rhoLiquid) * potential(grid_.middleOf(cell) + at) +
           (p >= 0 && fluids_.sigma > 0 ? fluids_.sigma * curvature_.values[p] : 0);
}

void polyForces::update(const std::vector<vec3>& velocity, const std::vector<vec3>& dragged,
                        std::vector<double>& facePressure)
{
    if (fluids_.sigma > 0)
        curvature_.update();
    for (const int c : metrics_.near)
    {
        // The swirl's force is held by pressure as a rule, and so gets the arm that balances it.
        const vec3 swirl = surface_.density[c] * swirlIn(c, velocity[c]);
        const vec3 force =
            inCells_.empty() ? vec3{}
                             : surface_.density[c] *
                                   (inCells_[c].acceleration - times(inCells_[c].drag, dragged[c]));
        for (int s = metrics_.firstSide(c); s < metrics_.endSide(c); ++s)
        {
            const cellMetrics::side& side = metrics_.sides[s];
            double beyond = surface_.place(c) < 0 ? surface_.liquid[c] : surface_.aperture(c, s);
            if (const int index = cellGrid::boundaryCode(side.other);
                index >= 0 && conditions_[index].open)
            {
                // A pressure that is uniform acts on the part that is wet in fact, at that part's
                // own depth.
                const boundaryCondition& given = conditions_[index];
                facePressure[side.face] = given.pressure;
                if (given.kind == boundaryCondition::pressureKind::uniform)
                    facePressure[side.face] -= weightOn(c, s);
                else
                    beyond = given.liquid == boundaryCondition::asInside ? surface_.liquid[c]
                                                                         : given.liquid;
                if (given.kind == boundaryCondition::pressureKind::atCentre)
                    facePressure[side.face] -=
                        (surface_.rhoGas + beyond * (surface_.rhoLiquid - surface_.rhoGas)) *
                        potential(grid_.middleOf(c) + side.toFace);
            }
            push[s] = dot(force, surface_.arm(c, s)) +
                      (metrics_.isWedge() ? dot(swirl, surface_.exactArm(c, s)) : 0);
            if (beyond != surface_.liquid[c])
                push[s] += weightPerAlpha(c, s) * (beyond - surface_.liquid[c]);
            if (const int p = surface_.place(c); p >= 0 && fluids_.sigma > 0)
                push[s] +=
                    fluids_.sigma * curvature_.values[p] *
                    ((side.other >= 0 ? surface_.fractionAt(c, s) : beyond) - surface_.liquid[c]);
        }
    }
}

} // namespace twoVelocity
