// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Flow round the axis of a wedge. It enters each cell by one wedge face and leaves by the other, so
// it changes no scalar. It does turn a vector, whose radial and azimuthal components obey
//
//     d(v_r)/dt = omega v_theta,    d(v_theta)/dt = -omega v_r.
//
// For a velocity these are the centrifugal and Coriolis terms.
#pragma once

#include "settings/tolerances.H"
#include "foam/mesh/gridAddressing.H"

#include "surfaceFields.H"
#include "wedgeFvPatch.H"

namespace twoVelocity
{

//- The angular velocity omega in each cell of the grid. Empty unless the mesh is a wedge.
inline std::vector<double> swirlRate(const gridAddressing& addressing,
                                     const Foam::surfaceScalarField& phi)
{
    const cellGrid& grid = *addressing.grid;
    std::vector<double> omega(grid.thickness.slope != 0 ? grid.nCells() : 0);
    for (const Foam::fvPatch& patch : phi.mesh().boundary())
        for (Foam::label i = 0; Foam::isA<Foam::wedgeFvPatch>(patch) && i < patch.size(); ++i)
        {
            // A wedge face's flux is omega V over the wedge's angle. Each of the two gives half.
            const int cell = addressing.cellOf[patch.faceCells()[i]];
            const double forwards = dot(toVec(patch.Sf()[i]), grid.axes[2]) > 0 ? 0.5 : -0.5;
            omega[cell] += forwards * phi.boundaryField()[patch.index()][i] * grid.thickness.slope /
                           grid.volume[cell];
        }
    return omega;
}

//- Collective. Whether the flux in the wedge's plane is no more than the round-off of the swirl.
inline bool isOnlySwirl(const cellGrid& grid, const std::vector<double>& flux,
                        const std::vector<double>& omega)
{
    if (grid.thickness.slope == 0)
        return false;
    std::vector<double> largest = {0, 0};
    for (const double f : flux)
        largest[0] = std::max(largest[0], std::abs(f));
    for (const int c : grid.owned)
        largest[1] =
            std::max(largest[1], std::abs(omega[c] * grid.volume[c] / grid.thickness.slope));
    ranks::combine(largest, 0);
    return largest[0] <= tolerance::wallFlux * largest[1];
}

//- The vector that arrives in the wedge's plane when its fluid has turned through an angle.
inline vec3 turnedBySwirl(const cellGrid& grid, const vec3& vector, double angle)
{
    const vec3 v = grid.gridVector(vector);
    const double c = std::cos(angle);
    const double s = std::sin(angle);
    return grid.meshVector({{v[0], c * v[1] + s * v[2], c * v[2] - s * v[1]}});
}

} // namespace twoVelocity
