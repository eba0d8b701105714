// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The dynamic viscosity where the stresses are: in the cells, on their edges and at the walls.
//
// The fluids' own has a jump, and follows layeredViscosity.H at the interface. Eddy viscosity is
// smooth, and is interpolated linearly.
#pragma once

#include "flow/lattice/surface/surfaceCurvature.H"
#include "flow/layeredViscosity.H"

namespace twoVelocity
{

class latticeViscosity
{
    const surfaceCurvature& curvature_;
    const liquidSurface& surface_;
    const faceMixture& mixture_;
    const latticeGrid& grid_;
    const fluidProperties& fluids_;

    //- Per cell: the fluids' own viscosity, and rho nut.
    std::vector<double> own_;
    std::vector<double> eddy_;
    indexSet visited_;

    //- Per piece, from 0 to 1: how far its gas is a film between two bodies of liquid.
    std::vector<double> enclosed_;

    //- Per piece: the least viscosity that the step needs there.
    std::vector<double> least_;

    layeredViscosity layersIn(int cell) const;
    double shareAt(int cell, int axis, bool high) const;
    double leastIn(int place, double duration) const;
    void findEnclosed();
    double inMixedCell(int place) const;
    double onMixedEdge(const int (&cells)[4], int a, int b) const;
    void findMixedEdges(int along);

    template<int Along>
    void interpolate(const std::vector<double>& inCells, double kept);

public:
    //- An edge has the slot whose low corner it is at, and the axis that it runs along.
    std::vector<double> inCells;
    std::vector<double> onEdges[3];

    latticeViscosity(const surfaceCurvature& curvature, const fluidProperties& fluids);

    //- Collective. For a step of this length.
    void update(double duration);

    //- Between two cells that share a face, and between a boundary face and its cell.
    double between(int first, int second) const
    {
        const double eddy = eddy_.empty() ? 0 : 0.5 * (eddy_[first] + eddy_[second]);
        return 2 / (1 / own_[first] + 1 / own_[second]) + eddy;
    }
    double atBoundary(int index) const;
};

} // namespace twoVelocity
