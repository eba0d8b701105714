// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The momentum, energies and largest speed of a flow on a lattice.

#include "flow/lattice/latticeFlow.H"

namespace twoVelocity
{

namespace
{

double potentialEnergy(const latticeFlow& flow)
{
    const faceMixture& mixture = flow.mixture();
    const latticeGrid& grid = mixture.grid;
    const vec3& gravity = flow.fluids().gravity;
    const double perLength = gravity[0] - flow.forces().bodyAcceleration(0);
    double sum = 0;
    for (const latticeRow& row : mixture.rows.cells)
    {
        const double* width = grid.widths(0) + row.first[0];
        double potential = flow.forces().potential(row.start());
        for (int i = 0; i < row.length; ++i)
        {
            sum -= mixture.density(row.start() + i) * grid.volume[row.start() + i] * potential;
            potential = flow.fluids().frame.turns
                            ? flow.forces().potential(row.start() + i + 1)
                            : potential + 0.5 * perLength * (width[i] + width[i + 1]);
        }
    }

    // A mixed cell's liquid is off its centre. This is exact for a plane along the axes.
    const liquidSurface& surface = flow.surface();
    for (int p = 0; p < surface.nOwned; ++p)
    {
        const int c = surface.cells[p];
        for (int axis = 0; axis < grid.dims; ++axis)
            sum += 0.5 * (mixture.rhoLiquid - mixture.rhoGas) * surface.pieces[p].weight *
                   grid.volume[c] * grid.width(c, axis) * surface.pieces[p].normal[axis] *
                   gravity[axis];
    }
    return sum;
}

//- sigma (area - cos(theta) wetted area), by Young's law.
double surfaceEnergy(const latticeFlow& flow)
{
    const faceMixture& mixture = flow.mixture();
    const latticeGrid& grid = mixture.grid;
    double area = 0;
    for (int p = 0; p < flow.surface().nOwned; ++p)
        area += flow.surface().pieces[p].area;
    for (std::size_t i = 0; i < grid.boundary.size(); ++i)
    {
        const boundaryFace& b = grid.boundary[i];
        const double theta = mixture.conditions[i].contactAngle;
        if (theta != M_PI / 2 && grid.layer[b.cell] == 0)
            area -= std::cos(theta) * mixture.liquid[b.cell] *
                    mixture.area(b.face, grid.axisOf(b.face));
    }
    return flow.fluids().sigma * area;
}

double largestSpeed(const latticeFlow& flow)
{
    const latticeGrid& grid = flow.mixture().grid;
    double largest = flow.mixture().largestOf(flow.meanVelocity());
    for (const boundaryFace& b : grid.boundary)
        if (grid.layer[b.cell] == 0)
            largest = std::max(largest, std::abs(flow.meanVelocity()[b.face]));
    for (const staggeredField& field : flow.engine().momentum()->field)
        for (const cutFace& f : flow.surface().faces)
            if (field.has(f.face))
                largest = std::max(largest, std::abs(field.value[f.face]));
    return largest;
}

} // namespace

flowTotals latticeFlow::totals(double lead) const
{
    flowTotals found{transport_.totals()};
    for (const int phase : {0, 1})
        for (int axis = 0; axis < grid_.dims; ++axis)
        {
            const auto [ofVelocity, ofSquare] = transport_.integrate(phase, axis);
            found.momentum[phase][axis] = transport_.settings().rho[phase] * ofVelocity;
            found.kinetic[phase] += 0.5 * transport_.settings().rho[phase] * ofSquare;
        }
    found.potential =
        potentialEnergy(*this) - lead * dot(fluids_.gravity, found.momentum[0] + found.momentum[1]);
    found.surface = surfaceEnergy(*this);
    found.speed = largestSpeed(*this);
    found.combineRanks();
    return found;
}

} // namespace twoVelocity
