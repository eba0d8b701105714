// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What the staggered volume of each face holds. With s its share of liquid, by volume,
//
//     m = s rho_l + (1 - s) rho_g      is its density, and
//     c = (1 - s) rho_g/m              is the gas's share of its mass.
//
// These are the masses that the transport moves, so forces and transport keep the same momentum.
#pragma once

#include "flow/boundaryCondition.H"
#include "flow/fluidProperties.H"
#include "grid/lattice/latticeRows.H"
#include "reconstruction/interfaceState.H"
#include "settings/transportSettings.H"

namespace twoVelocity
{

class faceMixture
{
    const interfaceState& state_;

    void findFace(int face, int axis);
    void follow(int cell);

public:
    const latticeGrid& grid;
    const latticeRows rows;
    const int liquidPhase;
    const double& rhoLiquid;
    const double& rhoGas;

    //- Indexed as grid.boundary, with the ghosts'.
    const std::vector<boundaryCondition>& conditions;

    //- The open faces of the owned cells, as indices into grid.boundary.
    std::vector<int> open;

    //- Per cell: the fraction of liquid.
    std::vector<double> liquid;

    //- Per face: c, and 1/(m d), where d is the length of the staggered volume. A difference of
    //  pressure times the latter is an acceleration. It is zero on a face that is not free.
    std::vector<double> gasShare;
    std::vector<double> inverseMass;

    faceMixture(const interfaceState& state, const transportSettings& settings,
                const std::vector<boundaryCondition>& boundary);

    //- Follows any change of alpha, the densities or the open faces.
    void refresh();

    //- Follows alpha in these owned cells, and in all ghosts.
    void update(const std::vector<int>& changed);

    //- The largest magnitude of a field on the low faces of this rank's cells.
    double largestOf(const std::vector<double>& values) const;

    //- Whether the flow finds a face's velocity, and the boundary does not give it.
    bool isFree(int face) const { return inverseMass[face] > 0; }

    double density(int cell) const { return rhoGas + liquid[cell] * (rhoLiquid - rhoGas); }
    double area(int face, int axis) const
    {
        return 1 / grid.inverseArea(grid.slotAbove(face, axis), axis);
    }
};

} // namespace twoVelocity
