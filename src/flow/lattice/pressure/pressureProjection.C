// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/lattice/pressure/pressureProjection.H"

namespace twoVelocity
{

namespace
{

//- Calls visit(face, axis, fall), where `fall` is from the cell below the face to the one above.
//  The gaps beyond the boundary hold zero.
template<class Visit>
void forDifferences(const faceMixture& mixture, const std::vector<double>& values,
                    const Visit& visit)
{
    for (int axis = 0; axis < mixture.grid.dims; ++axis)
        for (const latticeRow& row : mixture.rows.faces)
        {
            const int first = mixture.grid.lowFace(row.start(), axis);
            const double* above = &values[row.start()];
            const double* below = &values[row.start(axis, -1)];
            INDEPENDENT
            for (int i = 0; i < row.length; ++i)
                visit(first + i, axis, below[i] - above[i]);
        }
}

} // namespace

pressureProjection::pressureProjection(const liquidSurface& surface, const faceSources& sources)
    : surface_(surface), mixture_(surface.mixture), grid_(surface.grid), sources_(sources),
      solver_(grid_, mixture_.rows), change_(grid_.nCells(), 0), pressure(grid_.nCells(), 0),
      acceleration(grid_.nFaces(), 0)
{
    for (int axis = 0; axis < grid_.dims; ++axis)
        for (int i = 0; i < grid_.nAlong(axis); ++i)
            perWidth_ = std::max(perWidth_, grid_.inverseWidths(axis)[i]);
}

void pressureProjection::setMatrix(double duration)
{
    draggedMobility_.resize(sources_.drag.size());
    for (std::size_t f = 0; f < draggedMobility_.size(); ++f)
        draggedMobility_[f] = mixture_.inverseMass[f] * sources_.retained(int(f), duration);
    solver_.setMatrix(mobility(), mixture_.open);
}

void pressureProjection::findAcceleration(const surfaceForces& forces)
{
    const std::vector<double>& inverseMass = mixture_.inverseMass;
    const double body[3] = {forces.bodyAcceleration(0), forces.bodyAcceleration(1),
                            forces.bodyAcceleration(2)};
    grid_.cellHalo.sync(pressure);
    forDifferences(mixture_, pressure,
                   [&](int f, int axis, double fall) {
                       acceleration[f] =
                           inverseMass[f] * fall + (mixture_.isFree(f) ? body[axis] : 0);
                   });
    for (std::size_t i = 0; i < mixture_.open.size(); ++i)
    {
        const boundaryFace& b = grid_.boundary[mixture_.open[i]];
        acceleration[b.face] -= b.outward * inverseMass[b.face] * forces.openPressures()[i];
    }
    for (std::size_t i = 0; i < surface_.faces.size(); ++i)
        acceleration[surface_.faces[i].face] +=
            inverseMass[surface_.faces[i].face] * forces.jumps()[i];
}

void pressureProjection::addSources()
{
    for (std::size_t f = 0; f < sources_.acceleration.size(); ++f)
        acceleration[f] += sources_.acceleration[f];
    if (!sources_.acceleration.empty())
        grid_.faceHalo.sync(acceleration);
}

void pressureProjection::accelerate(std::vector<double>& u, double duration)
{
    for (std::size_t f = 0; f < u.size(); ++f)
        u[f] += duration * acceleration[f];
    for (std::size_t f = 0; f < sources_.drag.size(); ++f)
        u[f] *= sources_.retained(int(f), duration);
    roundOff_ = 1e-13 * perWidth_ * ranks::maximum(mixture_.largestOf(u));
}

//- The net flux into each owned cell.
void pressureProjection::findSource(const std::vector<double>& u, const std::vector<double>& bySlip)
{
    for (const latticeRow& row : mixture_.rows.cells)
    {
        double* source = &change_[row.start()];
        std::fill_n(source, row.length, 0.0);
        forAxes(grid_.dims,
                [&](auto axis)
                {
                    const double* low = &u[grid_.lowFace(row.start(), axis)];
                    const double* high = &u[grid_.lowFace(row.start(axis, 1), axis)];
                    INDEPENDENT
                    for (int i = 0; i < row.length; ++i)
                        source[i] += row.area<axis>(grid_, i) * (low[i] - high[i]);
                });
    }

    // A baffle has a face on each side. For the cell below it, the rows have read the wrong one.
    for (int f = grid_.dims * grid_.nCells(); f < grid_.nFaces(); ++f)
    {
        const int axis = grid_.axisOf(f);
        change_[grid_.owner[f]] +=
            mixture_.area(f, axis) * (u[grid_.lowFace(grid_.slotAbove(f, axis), axis)] - u[f]);
    }
    for (std::size_t i = 0; i < bySlip.size(); ++i)
    {
        const cutFace& f = surface_.faces[i];
        for (const int side : {0, 1})
            if (f.cell[side] >= 0)
                change_[f.cell[side]] += side == 0 ? -bySlip[i] : bySlip[i];
    }
}

solveReport pressureProjection::project(std::vector<double>& u, const std::vector<double>& bySlip,
                                        double duration, multigrid::goal enough)
{
    // The unknown is deltaT dp.
    findSource(u, bySlip);
    enough.target = std::max(enough.target, roundOff_);
    const solveReport report = solver_.solve(change_, enough);
    if (report.iterations == 0)
        return report;
    grid_.cellHalo.sync(change_);
    const std::vector<double>& perImpulse = mobility();
    const double perTime = duration > 0 ? 1 / duration : 0;
    forDifferences(mixture_, change_,
                   [&](int f, int, double fall)
                   {
                       u[f] += perImpulse[f] * fall;
                       acceleration[f] += perTime * mixture_.inverseMass[f] * fall;
                   });
    for (std::size_t c = 0; c < pressure.size(); ++c)
        pressure[c] += perTime * change_[c];
    return report;
}

void pressureProjection::findViscousPressure(const std::vector<double>& u,
                                             const std::vector<double>& bySlip,
                                             const std::vector<double>& mu, double duration)
{
    std::vector<double> v = u;
    for (std::size_t f = 0; f < v.size(); ++f)
        v[f] = (v[f] + duration * acceleration[f]) * sources_.retained(int(f), duration);
    findSource(v, bySlip);

    // A divergence has the stress 2 mu. With all of that, the turns overshoot at a jump of mu.
    constexpr double normalStress = 1.3;
    viscousPressure_.assign(pressure.size(), 0);
    for (const int c : grid_.owned)
        viscousPressure_[c] = normalStress * mu[c] * change_[c] / grid_.volume[c];
}

void pressureProjection::addViscousPressure()
{
    if (viscousPressure_.empty())
        return;
    grid_.cellHalo.sync(viscousPressure_);
    forDifferences(mixture_, viscousPressure_,
                   [&](int f, int, double fall)
                   { acceleration[f] += mixture_.inverseMass[f] * fall; });
    for (std::size_t c = 0; c < pressure.size(); ++c)
        pressure[c] += viscousPressure_[c];
    viscousPressure_.clear();
}

void pressureProjection::findFlux(const std::vector<double>& u, const std::vector<double>& bySlip,
                                  std::vector<double>& flux) const
{
    flux.resize(u.size());
    forAxes(grid_.dims,
            [&](auto axis)
            {
                for (const latticeRow& row : mixture_.rows.faces)
                {
                    const int first = grid_.lowFace(row.start(), axis);
                    INDEPENDENT
                    for (int i = 0; i < row.length; ++i)
                        flux[first + i] = row.area<axis>(grid_, i) * u[first + i];
                }
            });
    for (int f = grid_.dims * grid_.nCells(); f < grid_.nFaces(); ++f)
        flux[f] = mixture_.area(f, grid_.axisOf(f)) * u[f];
    for (std::size_t i = 0; i < bySlip.size(); ++i)
        flux[surface_.faces[i].face] += bySlip[i];
}

} // namespace twoVelocity
