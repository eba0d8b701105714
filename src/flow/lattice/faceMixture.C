// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/lattice/faceMixture.H"

namespace twoVelocity
{

faceMixture::faceMixture(const interfaceState& state, const transportSettings& settings,
                         const std::vector<boundaryCondition>& boundary)
    : state_(state), grid(dynamic_cast<const latticeGrid&>(state.grid)), rows(grid),
      liquidPhase(settings.liquid()), rhoLiquid(settings.rho[settings.liquid()]),
      rhoGas(settings.rho[settings.gas()]), conditions(boundary), liquid(grid.nCells(), 0),
      gasShare(grid.nFaces(), 0), inverseMass(grid.nFaces(), 0)
{
    refresh();
}

void faceMixture::refresh()
{
    open.clear();
    for (std::size_t i = 0; i < conditions.size(); ++i)
        if (conditions[i].open && grid.layer[grid.boundary[i].cell] == 0)
            open.push_back(int(i));

    // No fraction is -1, so every face is found.
    for (const std::vector<int>* cells : {&grid.owned, &grid.ghosts})
        for (const int c : *cells)
            liquid[c] = -1;
    update(grid.owned);
}

void faceMixture::findFace(int face, int axis)
{
    double ofLiquid = 0;
    double ofGas = 0;
    for (const int c : {grid.owner[face], grid.neighbour[face]})
        if (c >= 0)
        {
            const double half = 0.5 * grid.width(c, axis);
            ofLiquid += rhoLiquid * half * state_.fraction(c, liquidPhase);
            ofGas += rhoGas * half * state_.fraction(c, 1 - liquidPhase);
        }
    const int index = grid.boundaryIndex(face);
    gasShare[face] = ofGas / (ofLiquid + ofGas);
    inverseMass[face] = index < 0 || conditions[index].open ? 1 / (ofLiquid + ofGas) : 0;
}

void faceMixture::follow(int cell)
{
    const double now = state_.fraction(cell, liquidPhase);
    if (now == liquid[cell])
        return;
    liquid[cell] = now;
    for (int side = 0; side < 2 * grid.dims; ++side)
        findFace(grid.sides[cell][side].face(), side / 2);
}

void faceMixture::update(const std::vector<int>& changed)
{
    for (const std::vector<int>* cells : {&changed, &grid.ghosts})
        for (const int c : *cells)
            follow(c);
}

double faceMixture::largestOf(const std::vector<double>& values) const
{
    double largest[4] = {};
    for (const latticeRow& row : rows.cells)
        for (int axis = 0; axis < grid.dims; ++axis)
        {
            const double* value = &values[grid.lowFace(row.start(), axis)];
            int i = 0;
            for (; i + 4 <= row.length; i += 4)
                for (int k = 0; k < 4; ++k)
                    largest[k] = std::max(largest[k], std::abs(value[i + k]));
            for (; i < row.length; ++i)
                largest[0] = std::max(largest[0], std::abs(value[i]));
        }
    return *std::max_element(largest, largest + 4);
}

} // namespace twoVelocity
