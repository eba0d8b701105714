// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The part of polyFlow for a grid that deforms, or that takes the place of another.
//
// The pressure has made phi solenoidal before the grid's next step was known. Once it is, each wall
// gets the flux that it sweeps, and one more projection makes up for the difference. That changes
// only the flux that moves the fluids. Their momentum meets the walls in the next step's pressure,
// so all that it gains there, a floating body loses.

#include "flow/polyhedral/polyFlow.H"

namespace twoVelocity
{

void polyFlow::setSwept(std::vector<double> swept, double deltaT)
{
    swept_ = std::move(swept);
    grid_.faceHalo.sync(swept_);
    relative_.assign(grid_.nFaces(), 0);
    lastStep_ = deltaT;
}

//- Nothing crosses a wall.
std::vector<double> polyFlow::relativeTo(std::vector<double> flux) const
{
    if (swept_.empty())
        return flux;
    for (int f = 0; f < grid_.nFaces(); ++f)
        flux[f] -= swept_[f];
    for (std::size_t i = 0; i < conditions_.size(); ++i)
        if (conditions_[i].moves)
            flux[grid_.boundary[i].face] = 0;
    return flux;
}

stepReport polyFlow::followMotion(const gridMotion& motion, double deltaT)
{
    lastStep_ = deltaT;
    hasFollowed_ = true;
    for (int f = 0; f < grid_.nFaces(); ++f)
        swept_[f] = motion.face(f).flux;

    // With the areas of the middle of the step, a uniform flow is exact.
    std::vector<double> flux = flux_;
    std::vector<boundaryCondition> actual = conditions_;
    grid_.cellHalo.sync(u_);
    for (const auto* faces : {&metrics_.innerFaces, &metrics_.boundaryFaces})
        for (const cellMetrics::faceSide& face : *faces)
        {
            const cellMetrics::side& side = metrics_.sides[face.side];
            const int heavier =
                side.other >= 0 && surface_.density[side.other] > surface_.density[face.cell]
                    ? side.other
                    : face.cell;
            flux[side.face] +=
                0.5 * dot(u_[heavier], motion.face(side.face).area - grid_.faces[side.face].area);
            if (isFree(side))
                continue;
            boundaryCondition& set = actual[cellGrid::boundaryCode(side.other)];
            set.velocity = (set.moves ? swept_ : flux_)[side.face] / (length(side.area) + 1e-300);
            set.body = -1;
        }
    fixFluxes(std::move(actual), flux);
    rate_ = largestInflow(flux);

    stepReport report;
    hybridField change = hybridField::zero(grid_);
    flowRates correction;
    report.pressure = projection_.project(change, {{}, {}}, flux, 1, finalGoal(), correction);
    for (int f = 0; f < grid_.nFaces(); ++f)
        flux[f] += correction.faces[f];
    grid_.faceHalo.sync(flux);

    transport_.flux().followMesh(*tree_, 0, swept_);
    transport_.flux().set(relativeTo(std::move(flux)));
    report.repairRate = transport_.flux().removeDivergence(*tree_);
    relative_ = transport_.flux().of(0);
    return report;
}

polyFlow::cellRecord polyFlow::record() const
{
    grid_.cellHalo.sync(u_);
    cellRecord made{vectors(grid_.nCells()), vectors(swept_.empty() ? 0 : grid_.nCells())};
    for (const int c : grid_.owned)
    {
        made.acceleration[c] = rates_.cells[c];
        if (!swept_.empty())
            made.gridVelocity[c] = metrics_.fromFluxes(c, swept_);
    }
    return made;
}

//- The flux of a plain mean, or of one by mass.
std::vector<double> polyFlow::onFaces(vectors inCells, bool byMass) const
{
    grid_.cellHalo.sync(inCells);
    std::vector<double> flux(grid_.nFaces(), 0);
    for (const cellMetrics::faceSide& face : metrics_.innerFaces)
    {
        const cellMetrics::side& side = metrics_.sides[face.side];
        const double own = metrics_.weight(side) * (byMass ? surface_.density[face.cell] : 1);
        const double other =
            (1 - metrics_.weight(side)) * (byMass ? surface_.density[side.other] : 1);
        flux[side.face] =
            dot(side.area, own * inCells[face.cell] + other * inCells[side.other]) / (own + other);
    }
    for (const cellMetrics::faceSide& face : metrics_.boundaryFaces)
        if (const cellMetrics::side& side = metrics_.sides[face.side]; isFree(side) || !byMass)
            flux[side.face] = face.outward * dot(side.area, inCells[face.cell]);
    return flux;
}

void polyFlow::resume(std::vector<double> p_rgh, const cellRecord& record, double deltaT)
{
    findSources(u_, 0);
    projection_.raise(pressure_, std::move(p_rgh));
    rates_.faces = onFaces(record.acceleration, true);
    flux_ = onFaces(u_, true);
    rate_ = largestInflow(flux_);
    if (record.gridVelocity.empty())
        return;
    setSwept(onFaces(record.gridVelocity, false), deltaT);
    relative_ = relativeTo(flux_);
}

} // namespace twoVelocity
