// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The preconditioner of the viscous step where that is stiff: for each component on its own, one
// V-cycle of the pressure's multigrid. A face stands in the place of the cell above it. Korn's
// inequality makes the terms that are left out, which join the components, a bounded part of the
// whole.
#pragma once

#include "flow/lattice/pressure/multigridCycle.H"
#include "flow/lattice/viscosity/viscousStress.H"

namespace twoVelocity
{

class viscousCycle
{
    const faceMixture& mixture_;
    const latticeGrid& grid_;
    std::vector<multigridCycle> cycles_;

    //- Brings the matrix near to one, for single precision.
    double scale_ = 1;

    double conductance(const latticeViscosity& mu, int cell, int axis, int along) const;

    //- Calls visit(cell, its slot on the finest level) where the cell's low face is free.
    template<class Visit>
    void forUnknowns(int axis, const Visit& visit);

public:
    //- Collective, as all that follows is.
    explicit viscousCycle(const faceMixture& mixture);

    //- `inertia` is what each face has on the diagonal besides K, and `largest` any rank's largest
    //  diagonal.
    void setMatrix(const viscousStress& stress, const std::vector<double>& inertia, double largest);

    //- Sets `result` on the low faces of the owned cells. `size` is about that of the residual.
    void apply(const std::vector<double>& residual, double size, std::vector<double>& result);
};

} // namespace twoVelocity
