// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Infers the slip on a lattice, by slipModel.H. Each mixed cell regresses over the faces within two
// cells, with the weights exp(-d^2/4), d in cells. The part along the normal is removed.
#pragma once

#include "flow/lattice/surface/liquidSurface.H"
#include "flow/slipModel.H"

namespace twoVelocity
{

class inferredSlip
{
    const liquidSurface& surface_;
    const latticeGrid& grid_;
    const fluidProperties& fluids_;
    const slipModel model_;
    std::vector<vec3> inCells_;

    double resolution(int place) const;
    double sharpness(int place, double speed) const;
    void gather(const std::vector<double>& slip);
    vec3 regress(int cell, const std::vector<double>& mean) const;

public:
    inferredSlip(const liquidSurface& surface, const fluidProperties& fluids,
                 const slipModel& model)
        : surface_(surface), grid_(surface.grid), fluids_(fluids), model_(model)
    {
    }

    //- Collective. Renews j on the surface's faces, from the mean velocity with its ghosts.
    void infer(const std::vector<double>& mean, std::vector<double>& slip);
};

//- Whether a share of liquid leaves more than a trace of each phase.
inline bool isMixture(double share)
{
    constexpr double trace = 1e-8;
    return share > trace && share < 1 - trace;
}

inline bool canSlip(const faceMixture& mixture, const cutFace& f)
{
    return isMixture(0.5 * (mixture.liquid[f.cellBelow()] + mixture.liquid[f.cellAbove()]));
}

} // namespace twoVelocity
