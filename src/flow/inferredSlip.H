// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Infers the slip j = u_g - u_l from the mean velocity.
//
// About the interface, u = u_l + c j, with c the gas's share of a face's mass. So j is the slope of
// u against c, and each mixed cell finds it by regression over the faces within two cells:
//
//     j = cov(u, c)/max(var(c), 0.01),      with the weights exp(-d^2/4), d in cells.
//
// That is averaged with the transported slip, and its part along the normal is removed. It fades
// where the mesh does not resolve the interface, and where it does resolve the viscous layer.
#pragma once

#include "flow/surface/liquidSurface.H"

namespace twoVelocity
{

class inferredSlip
{
    const liquidSurface& surface_;
    const latticeGrid& grid_;
    const fluidProperties& fluids_;
    std::vector<vec3> inCells_;

    double resolution(int place) const;
    double sharpness(int place, double speed) const;
    void gather(const std::vector<double>& slip);
    vec3 regress(int cell, const std::vector<double>& mean) const;

public:
    inferredSlip(const liquidSurface& surface, const fluidProperties& fluids)
        : surface_(surface), grid_(surface.grid), fluids_(fluids)
    {
    }

    //- Collective. Renews j on the surface's faces, from the mean velocity with its ghosts.
    void infer(const std::vector<double>& mean, std::vector<double>& slip);
};

//- A face can have a slip only if it holds more than a trace of each phase.
inline bool canSlip(const faceMixture& mixture, const cutFace& f)
{
    constexpr double trace = 1e-8;
    const double share =
        0.5 * (mixture.liquid[f.cell[f.cell[0] < 0]] + mixture.liquid[f.cell[f.cell[1] >= 0]]);
    return share > trace && share < 1 - trace;
}

} // namespace twoVelocity
