// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Times our multigrid and OpenFOAM's solvers on the pressure equation of a case's latest time. The
// source is that of a liquid which starts to fall along y. Each of theirs must only reduce the sum
// of the residuals as far as ours has.

#include "flow/lattice/faceMixture.H"
#include "flow/lattice/pressure/multigrid.H"
#include "foam/case/caseTransport.H"
#include "foam/input/caseOpening.H"

#include "IStringStream.H"

#include <chrono>

using namespace Foam;
using namespace twoVelocity;

namespace
{

const char* const peers[] = {
    "solver PCG; preconditioner DIC;",
    "solver GAMG; smoother DIC;",
    "solver GAMG; smoother GaussSeidel;",
    "solver GAMG; smoother DICGaussSeidel;",
    "solver PCG; preconditioner { preconditioner GAMG; smoother DIC; nVcycles 1; }",
    "solver PCG; preconditioner { preconditioner GAMG; smoother GaussSeidel; nVcycles 1; }"};

struct equation
{
    const latticeGrid& grid;
    std::vector<double> diagonal;
    std::vector<double> coupling;
    std::vector<double> source;

    explicit equation(const faceMixture& mixture)
        : grid(mixture.grid), diagonal(grid.nCells(), 0), coupling(grid.nFaces(), 0),
          source(grid.nCells(), 0)
    {
        for (const int c : grid.owned)
            for (const cellSide side : grid.sides[c])
            {
                const int f = side.face();
                const double area = mixture.area(f, grid.axisOf(f));
                coupling[f] = area * mixture.inverseMass[f];
                diagonal[c] += coupling[f];
                if (coupling[f] > 0 && grid.axisOf(f) == 1)
                    source[c] += side.outward() * area * (1 - mixture.gasShare[f]);
            }
    }

    double relativeResidual(const std::vector<double>& p) const
    {
        double left = 0;
        double whole = 0;
        for (const int c : grid.owned)
        {
            double residual = source[c] - diagonal[c] * p[c];
            for (const cellSide side : grid.sides[c])
                if (grid.across(side) >= 0)
                    residual += coupling[side.face()] * p[grid.across(side)];
            left += std::abs(residual);
            whole += std::abs(source[c]);
        }
        return left / whole;
    }
};

//- The second of two solves, so that agglomeration is left out.
template<class Solve>
double secondsOf(const equation& problem, std::vector<double>& p, const Solve& solve)
{
    p = problem.source;
    solve();
    p = problem.source;
    const auto start = std::chrono::steady_clock::now();
    solve();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void compare(const fvMesh& mesh, const gridAddressing& addressing, const faceMixture& mixture)
{
    const equation problem(mixture);
    std::vector<double> p;
    multigrid own(mixture.grid, mixture.rows);
    const double ours = secondsOf(problem, p,
                                  [&]
                                  {
                                      own.setMatrix(mixture.inverseMass, mixture.open);
                                      own.solve(p, {0, 1e-6});
                                  });
    const double goal = problem.relativeResidual(p);
    Info << "Ours: " << ours << " s, residual " << goal << endl;

    for (const char* const text : peers)
    {
        IStringStream entries(text);
        dictionary controls(entries);
        controls.set("tolerance", goal);
        foamPoisson peer(mesh, addressing, controls);
        const double theirs =
            secondsOf(problem, p, [&] { peer.solve(problem.diagonal, problem.coupling, p, 0); });
        Info << "Over ours: " << theirs / ours << ", residual " << problem.relativeResidual(p)
             << ", by " << text << endl;
    }
}

} // namespace

int main(int argc, char* argv[])
{
    argList::noParallel();
    const argList args(argc, argv);
    const std::unique_ptr<Time> time = openTime(args);
    time->setTime(time->times().last(), 0);
    const std::unique_ptr<fvMesh> mesh = openMesh(args, *time);
    const caseSettings settings(*mesh, settingsIn(*mesh));
    const auto addressing = addressingOf(*mesh);
    const volScalarField alpha(fieldFile(*mesh, settings.alphaName(), time->timeName()), *mesh);
    const volScalarField p_rgh(fieldFile(*mesh, "p_rgh", time->timeName()), *mesh);

    interfaceState state(*addressing->grid, 0);
    cellsToGrid(*addressing, alpha, state.alpha);
    std::vector<boundaryCondition> conditions(state.grid.boundary.size());
    forBoundary(*mesh, *addressing,
                [&](int index, label patch, label)
                { conditions[index].open = p_rgh.boundaryField()[patch].fixesValue(); });
    compare(*mesh, *addressing, faceMixture(state, settings.transport, conditions));
    return 0;
}
