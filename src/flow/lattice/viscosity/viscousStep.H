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

#include "flow/lattice/viscosity/viscousCycle.H"
#include "flow/stepReport.H"

namespace twoVelocity
{

class viscousStep
{
    const faceMixture& mixture_;
    const latticeGrid& grid_;
    viscousStress stress_;
    std::unique_ptr<viscousCycle> cycle_;
    const int maxIterations_;

    //- Per face: 1/area if this rank solves for it, and else 0. Times inverseMass it is 1/M.
    std::vector<double> perArea_;

    //- Per face: the diagonal of K, and the force that is still to act.
    std::vector<double> stiffness_;
    std::vector<double> residual_;

    //- Per face: v, and the diagonal of its matrix without K.
    std::vector<double> solved_;
    std::vector<double> inertia_;

    //- The largest deltaT K/M of any face.
    double stiffest_ = 0;
    double duration_ = 0;
    const std::vector<double>& drag_;

    double perMass(std::size_t face) const { return perArea_[face] * mixture_.inverseMass[face]; }
    double dragAt(std::size_t face) const { return drag_.empty() ? 0 : drag_[face]; }
    double weigh(const std::vector<double>& velocity) const;
    void multiply(std::vector<double>& direction, std::vector<double>& image) const;
    solveReport solve(const std::vector<double>& u, const std::vector<double>& g);
    void balanceMomentum();

public:
    viscousStep(const surfaceCurvature& curvature, const fluidProperties& fluids,
                const std::vector<double>& drag, int maxIterations);

    //- Collective, as all that follows is. Finds the viscosities and the matrix for a step.
    void prepare(const std::vector<double>& u, double duration);

    //- Whether viscosity far outweighs inertia somewhere.
    bool isStiff() const;

    //- u must be known in the ghosts, and is so afterwards. A solve goes on from the last one of
    //  the step, or from the u of prepare().
    solveReport apply(std::vector<double>& u, const std::vector<double>& g);

    //- After a solve: a velocity less v, weighted by the viscosity, and its norm over that of v.
    struct mismatch
    {
        std::vector<double> byFace;
        double fraction;
    };
    mismatch compare(const std::vector<double>& u) const;

    const std::vector<double>& viscosityInCells() const { return stress_.viscosity().inCells; }
};

} // namespace twoVelocity
