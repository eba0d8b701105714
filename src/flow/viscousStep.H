// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Viscosity over one step, on the mean velocity. With M the mass of a staggered volume,
//
//     M (u' - u)/deltaT = source - K v.
//
// Where viscosity is too weak to limit the step, v = u. Otherwise v = u' + deltaT g, and conjugate
// gradients solve for it. g is the last step's acceleration by pressure and the other forces. With
// it, a steady flow is steady at any step.
#pragma once

#include "flow/viscousStress.H"

namespace twoVelocity
{

class viscousStep
{
    const faceMixture& mixture_;
    const latticeGrid& grid_;
    viscousStress stress_;

    //- Per face: 1/area if this rank solves for it, and else 0. Times the mobility it is 1/M.
    std::vector<double> perArea_;
    std::vector<double> diagonal_;
    std::vector<double> residual_;
    std::vector<double> direction_;
    std::vector<double> image_;

    double perMass(std::size_t face) const { return perArea_[face] * mixture_.mobility[face]; }
    int solve(std::vector<double>& u, const std::vector<double>& g, double duration);

public:
    viscousStep(const faceMixture& mixture, const fluidProperties& fluids);

    //- Collective. u must be known in the ghosts, and is so afterwards. Returns the iterations.
    int apply(std::vector<double>& u, const std::vector<double>& g, double duration);

    const std::vector<double>& viscosityInCells() const { return stress_.inCells(); }
};

} // namespace twoVelocity
