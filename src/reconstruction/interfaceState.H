// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The volume fraction, and what is known of the interface from it. Phase 0 is the first-named
// phase, whose fraction is alpha; which phase is the liquid is for the transport to know.
#pragma once

#include "geometry/bentPlane.H"
#include "grid/cellGrid.H"

#include <algorithm>
#include <unordered_map>

namespace twoVelocity
{

//- A set of phases, one bit each.
using phaseSet = std::uint8_t;
constexpr phaseSet bothPhases = 3;
constexpr phaseSet only(int phase)
{
    return phaseSet(1 << phase);
}

struct interfaceState
{
    const cellGrid& grid;
    std::vector<double> alpha;

    //- The phases in each cell. A cell with both is mixed, and one with a single phase is uniform.
    std::vector<phaseSet> phases;

    //- In cells with both phases, from the cell's corner. Phase 0 is below the plane.
    std::vector<halfSpace<3>> planes;

    //- On a lattice: what the fluxes take in place of some of the planes, until those are found
    //  anew.
    std::unordered_map<int, bentPlane> bent;

    //- The alpha that enters by each boundary face.
    std::vector<double> inflow;

    //- Set where the interface continues beyond a boundary face, whose `inflow` is then not used.
    //  Empty on a static mesh.
    std::vector<std::uint8_t> continued;

    //- A cell whose alpha is this near to 0 or 1 is uniform. The geometry takes it as exactly empty
    //  or full. The difference stays in its alpha, so no volume is lost.
    double uniform;

    //- Whether a lattice's stencils go on into the images beyond a plane of symmetry, as a flow
    //  needs. If not, it is a wall, along which a film of any thickness slides exactly.
    bool seesImages = false;

    interfaceState(const cellGrid& g, double uniformTolerance)
        : grid(g), alpha(g.nCells(), 0), phases(g.nCells(), 0), planes(g.nCells()),
          inflow(g.boundary.size(), 0), uniform(uniformTolerance)
    {
    }

    phaseSet phasesOf(double a) const
    {
        return a <= uniform ? only(1) : a >= 1 - uniform ? only(0) : bothPhases;
    }

    bool holds(int cell, int phase) const { return cell >= 0 && (phases[cell] & only(phase)); }

    bool continuesAt(int boundaryIndex) const
    {
        return !continued.empty() && continued[boundaryIndex] != 0;
    }

    //- The fraction that the geometry gives to a phase, in a cell with this alpha.
    double phaseFraction(double a, int phase) const
    {
        const phaseSet found = phasesOf(a);
        if (found != bothPhases)
            return found == only(phase);
        return phase == 0 ? a : 1 - a;
    }

    double fraction(int cell, int phase) const { return phaseFraction(alpha[cell], phase); }
    double inflowFraction(int boundaryIndex, int phase) const
    {
        return phaseFraction(inflow[boundaryIndex], phase);
    }
};

} // namespace twoVelocity
