// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The projection's Poisson problem on OpenFOAM's linear solvers.
#pragma once

#include "foam/mesh/gridAddressing.H"
#include "projection/projection.H"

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
    const gridAddressing& addressing_;
    const Foam::dictionary& controls_;

public:
    foamPoisson(const Foam::fvMesh& mesh, const gridAddressing& addressing,
                const Foam::dictionary& controls)
        : mesh_(mesh), addressing_(addressing), controls_(controls)
    {
    }

    void solve(const std::vector<double>& diagonal, const std::vector<double>& coupling,
               std::vector<double>& source, double reduction) override;
};

} // namespace twoVelocity
