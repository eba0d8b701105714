// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The projection's Poisson problem on OpenFOAM's linear solvers.
#pragma once

#include "mesh/meshLink.H"
#include "transport/projection.H"

#include "dictionary.H"

namespace Foam
{
class fvMesh;
}

namespace twoVelocity
{

class foamPoisson final : public poissonSolver
{
    const Foam::fvMesh& mesh_;
    const meshLink& link_;
    const Foam::dictionary& controls_;

public:
    foamPoisson(const Foam::fvMesh& mesh, const meshLink& link, const Foam::dictionary& controls)
        : mesh_(mesh), link_(link), controls_(controls)
    {
    }

    void solve(const std::vector<double>& diagonal, const std::vector<double>& coupling,
               std::vector<double>& source, double reduction) override;
};

} // namespace twoVelocity
