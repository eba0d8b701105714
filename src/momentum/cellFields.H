// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Cell-centred values T that each phase carries with its own partial fluxes, on any mesh:
//
//     V' T' = V T - sum over the faces f of  o_f F_f (I* T)_f,
//
// where V is the phase's volume in the cell and F_f its volume that crosses f. I* is the modified
// interpolant of staggeredMomentum.H, with a least-squares gradient in place of the line of nodes.
#pragma once

#include "geometry/leastSquares.H"
#include "momentum/phaseMotion.H"
#include "settings/transportSettings.H"

namespace twoVelocity
{

//- A scalar, or one component of a vector.
struct cellComponent
{
    std::vector<double> value;

    //- What enters by each boundary face.
    std::vector<double> inflow;
};

class cellFields
{
    const cellGrid& grid_;
    const transportSettings& settings_;
    const fluxInterpolant& interpolant_;
    std::vector<faceShape> shapes_;

    //- Per cell: from its centre to where its fluid was half a step ago.
    std::vector<vec3> travel_;
    std::vector<std::vector<vec3>> gradients_;
    std::vector<std::pair<int, vec3>> stencil_;
    std::vector<leastSquares<3>> fits_;
    std::vector<double> newValues_;
    indexSet near_;

    bool usesCtu(const phaseMotion& motion, int cell) const;
    void findGradients(const phaseMotion& motion);
    double interpolate(int face, bool forwards, const std::vector<double>& value,
                       const std::vector<vec3>& gradient) const;
    double extrapolated(const phaseMotion& motion, int cell, const std::vector<double>& value);
    double newValue(const phaseMotion& motion, int cell, const cellComponent& field,
                    const std::vector<vec3>& gradient);

public:
    std::vector<cellComponent> components[2];

    cellFields(const cellGrid& grid, const transportSettings& settings, int nComponents);

    //- Call whenever the grid has changed its shape.
    void findShapes();

    //- Collective. The owned cells and their boundary faces must have their values.
    void advance(const phaseMotion& motion);
};

} // namespace twoVelocity
