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
    //- Iterations since the start.
    long iterations = 0;

    foamPoisson(const Foam::fvMesh& mesh, const meshLink& link, const Foam::dictionary& controls)
        : mesh_(mesh), link_(link), controls_(controls) {}

    void solve(const std::vector<double>& diagonal, const std::vector<double>& coupling, std::vector<double>& source) override;
};

} // namespace twoVelocity
