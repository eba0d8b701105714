// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Viscosity over one step, on the mean velocity. With M the mass of a staggered volume,
//
//     M (u' - u)/deltaT = source - K v.
//
// Where viscosity is too weak to limit the step, v = u. Otherwise v = u' + deltaT (g - D v), and
// conjugate gradients solve for it. g is the last step's acceleration by pressure and the other
// forces, and D the sources' drag, which may be empty. With those, a steady flow is steady at any
// step.
#pragma once

#include "flow/lattice/viscosity/viscousStress.H"
#include "flow/stepReport.H"

namespace twoVelocity
{

class viscousStep
{
    const faceMixture& mixture_;
    const latticeGrid& grid_;
    viscousStress stress_;
    const int maxIterations_;

    //- Per face: 1/area if this rank solves for it, and else 0. Times inverseMass it is 1/M.
    std::vector<double> perArea_;

    //- Per face: the diagonal of K, and the force that is still to act.
    std::vector<double> stiffness_;
    std::vector<double> residual_;

    double perMass(std::size_t face) const { return perArea_[face] * mixture_.inverseMass[face]; }
    solveReport solve(std::vector<double>& u, const std::vector<double>& g,
                      const std::vector<double>& drag, double duration);

public:
    viscousStep(const faceMixture& mixture, const fluidProperties& fluids, int maxIterations);

    //- Collective. u must be known in the ghosts, and is so afterwards.
    solveReport apply(std::vector<double>& u, const std::vector<double>& g,
                      const std::vector<double>& drag, double duration);

    const std::vector<double>& viscosityInCells() const { return stress_.inCells(); }
};

} // namespace twoVelocity
