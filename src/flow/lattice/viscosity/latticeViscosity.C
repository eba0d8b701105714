// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/lattice/viscosity/latticeViscosity.H"

#include "flow/leastViscosity.H"

namespace twoVelocity
{

namespace
{

//- Stands in for a viscosity of zero in a resistance.
constexpr double leastViscosity = 1e-60;

//- Gas is a film where alpha rises again by this much within three cells: hardly, and wholly.
constexpr double leastRise = 0.1;
constexpr double fullRise = 0.5;

} // namespace

latticeViscosity::latticeViscosity(const surfaceCurvature& curvature, const fluidProperties& fluids)
    : curvature_(curvature), surface_(curvature.surface()), mixture_(curvature.surface().mixture),
      grid_(curvature.surface().grid), fluids_(fluids), own_(grid_.nCells(), leastViscosity),
      visited_(grid_.nCells())
{
    for (int along = grid_.dims == 2 ? 2 : 0; along < 3; ++along)
        onEdges[along].assign(grid_.nCells(), 0);
}

layeredViscosity latticeViscosity::layersIn(int cell) const
{
    const int liquid = mixture_.liquidPhase;
    return {mixture_.rhoLiquid, mixture_.rhoGas,
            mixture_.rhoLiquid * fluids_.nuIn(cell, liquid) + leastViscosity,
            mixture_.rhoGas * fluids_.nuIn(cell, 1 - liquid) + leastViscosity};
}

//- The share of liquid in the staggered volume of one of a cell's faces.
double latticeViscosity::shareAt(int cell, int axis, bool high) const
{
    const int other = grid_.reach(cell, axis, high);
    if (other < 0)
        return mixture_.liquid[cell];
    const double widths[2] = {grid_.width(cell, axis), grid_.width(other, axis)};
    return (widths[0] * mixture_.liquid[cell] + widths[1] * mixture_.liquid[other]) /
           (widths[0] + widths[1]);
}

//- Heights need no damping where the radius is more than a few cells.
double latticeViscosity::leastIn(int place, double duration) const
{
    if (fluids_.sigma == 0)
        return 0;
    constexpr double resolvedRadius = 7.5;
    constexpr double coarseRadius = 4;
    const int cell = surface_.cells[place];
    const double h = surface_.spacing(place);
    const double overRadius = h * std::abs(curvature_.inCell(place).value) / (grid_.dims - 1);
    return std::max(calmingViscosity(layersIn(cell), fluids_.sigma, h, duration),
                    coarseViscosity(layersIn(cell), fluids_.sigma, h, mixture_.liquid[cell]) *
                        ramp(overRadius, 1 / resolvedRadius, 1 / coarseRadius));
}

void latticeViscosity::findEnclosed()
{
    enclosed_.resize(surface_.cells.size());
    for (int p = 0; p < surface_.nOwned; ++p)
    {
        // How far alpha rises again, on the way into the gas.
        const vec3& n = surface_.pieces[p].normal;
        enclosed_[p] = 0;
        for (int axis = 0; axis < grid_.dims && surface_.pieces[p].area > 0; ++axis)
        {
            double driest = 1;
            double rise = 0;
            cellImage at{surface_.cells[p], 0};
            for (int k = 0; at.cell >= 0 && k <= latticeGrid::ghostLayers; ++k)
            {
                driest = std::min(driest, mixture_.liquid[at.cell]);
                rise = std::max(rise, mixture_.liquid[at.cell] - driest);
                at = grid_.beside(at, axis, n[axis] > 0);
            }
            enclosed_[p] += n[axis] * n[axis] * ramp(rise, leastRise, fullRise);
        }
    }
    surface_.sync(enclosed_);
}

//- Normal stresses pass between opposite faces.
double latticeViscosity::inMixedCell(int place) const
{
    const int cell = surface_.cells[place];
    const layeredViscosity layers = layersIn(cell);
    const double held = layers.heldByLiquid(mixture_.liquid[cell]);
    double resistance = 0;
    for (int axis = 0; axis < grid_.dims; ++axis)
        resistance +=
            std::pow(surface_.pieces[place].normal[axis], 2) *
            layers.resistance(shareAt(cell, axis, false), shareAt(cell, axis, true), 0, held);
    return layers.withFilm(1 / resistance, mixture_.liquid[cell], enclosed_[place]);
}

//- Cell i is high along axis a if i is odd, and along b from 2 on. The shear has the difference of
//  the velocities across a along b, and the other way round.
double latticeViscosity::onMixedEdge(const int (&cells)[4], int a, int b) const
{
    vec3 squares{};
    double share = 0;
    double enclosed = 0;
    double least = 0;
    layeredViscosity layers{mixture_.rhoLiquid, mixture_.rhoGas, 0, 0};
    for (const int c : cells)
    {
        share += 0.25 * mixture_.liquid[c];
        const layeredViscosity own = layersIn(c);
        layers.muLiquid += 0.25 * own.muLiquid;
        layers.muGas += 0.25 * own.muGas;
        const int p = surface_.place(c);
        enclosed = std::max(enclosed, p >= 0 ? enclosed_[p] : 0);
        least = std::max(least, p >= 0 ? least_[p] : 0);
        if (p >= 0)
            for (int axis = 0; axis < grid_.dims; ++axis)
                squares[axis] += (surface_.pieces[p].area + 1e-100) *
                                 std::pow(surface_.pieces[p].normal[axis], 2);
    }
    squares = (1 / (squares[0] + squares[1] + squares[2])) * squares;
    const double inPlane = squares[a] + squares[b];
    const double ofA = inPlane > 0 ? squares[a] / inPlane : 0.5;
    const double held = layers.heldByLiquid(share);
    const double alongA =
        layers.resistance(shareAt(cells[0], b, true), shareAt(cells[1], b, true), squares[a], held);
    const double alongB =
        layers.resistance(shareAt(cells[0], a, true), shareAt(cells[2], a, true), squares[b], held);
    return std::max(layers.withFilm(1 / (ofA * alongA + (1 - ofA) * alongB), share, enclosed),
                    least);
}

void latticeViscosity::findMixedEdges(int along)
{
    const int a = (along + 1) % 3;
    const int b = (along + 2) % 3;
    visited_.clear();
    for (const int cell : surface_.cells)
        for (int corner = 0; corner < 4 && grid_.layer[cell] <= 1; ++corner)
        {
            const int besideA = corner & 1 ? grid_.reach(cell, a, true) : cell;
            const int slot = corner & 2 ? grid_.reach(besideA, b, true) : besideA;
            if (slot < 0 || visited_.has(slot))
                continue;
            visited_.insert(slot);
            const int cells[4] = {grid_.reach(grid_.reach(slot, a, false), b, false),
                                  grid_.reach(slot, b, false), grid_.reach(slot, a, false), slot};
            if (*std::min_element(cells, cells + 4) >= 0)
                onEdges[along][slot] = onMixedEdge(cells, a, b);
        }
}

//- Each edge gets the bilinear mean of its four cells, and `kept` times what it had.
template<int Along>
void latticeViscosity::interpolate(const std::vector<double>& values, double kept)
{
    constexpr int A = (Along + 1) % 3;
    constexpr int B = (Along + 2) % 3;
    for (const latticeRow& row : mixture_.rows.faces)
    {
        const double* mu[2][2] = {{&values[row.start(A, -1, B, -1)], &values[row.start(A, -1)]},
                                  {&values[row.start(B, -1)], &values[row.start()]}};
        double* edge = &onEdges[Along][row.start()];
        INDEPENDENT
        for (int i = 0; i < row.length; ++i)
        {
            const double a =
                0.5 * row.along<A>(grid_.widths(A), i) * row.along<A>(grid_.inverseGaps(A), i);
            const double b =
                0.5 * row.along<B>(grid_.widths(B), i) * row.along<B>(grid_.inverseGaps(B), i);
            edge[i] = kept * edge[i] + a * (b * mu[0][0][i] + (1 - b) * mu[0][1][i]) +
                      (1 - a) * (b * mu[1][0][i] + (1 - b) * mu[1][1][i]);
        }
    }
}

void latticeViscosity::update(double duration)
{
    least_.resize(surface_.cells.size());
    for (std::size_t p = 0; p < least_.size(); ++p)
        least_[p] = leastIn(int(p), duration);
    findEnclosed();
    eddy_.resize(fluids_.eddyNu.size());
    for (const std::vector<int>* cells : {&grid_.owned, &grid_.ghosts})
        for (const int c : *cells)
        {
            const layeredViscosity layers = layersIn(c);
            own_[c] = mixture_.liquid[c] > 0.5 ? layers.muLiquid : layers.muGas;
            if (!eddy_.empty())
                eddy_[c] = mixture_.density(c) * fluids_.eddyNuIn(c);
        }

    // A cell with a trace is as without it, since the pressure's tolerance decides where there is
    // one.
    for (int p = 0; p < int(surface_.cells.size()); ++p)
        if (const int c = surface_.cells[p];
            surface_.pieces[p].weight > traceOfPhase && grid_.layer[c] <= 1)
            own_[c] = std::max(inMixedCell(p), least_[p]);

    inCells = own_;
    for (std::size_t c = 0; c < eddy_.size(); ++c)
        inCells[c] += eddy_[c];
    forAxes(3,
            [&](auto along)
            {
                if (onEdges[along].empty())
                    return;
                interpolate<along>(own_, 0);
                findMixedEdges(along);
                if (!eddy_.empty())
                    interpolate<along>(eddy_, 1);
            });
}

//- A wall function's viscosity takes the place of the cell's eddy viscosity.
double latticeViscosity::atBoundary(int index) const
{
    const boundaryFace& b = grid_.boundary[index];
    const double eddy =
        eddy_.empty() ? 0 : mixture_.density(b.cell) * mixture_.conditions[index].eddyNu;
    if (!surface_.isMixed(b.cell))
        return std::max(own_[b.cell] + eddy, 0.0);
    const double cosine = surface_.pieces[surface_.place(b.cell)].normal[grid_.axisOf(b.face)];
    return std::max(
        layersIn(b.cell).atWall(mixture_.liquid[b.cell], surface_.wetted(b.face), cosine * cosine) +
            eddy,
        0.0);
}

} // namespace twoVelocity
