// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Times our multigrid and OpenFOAM's solvers on the pressure equation of a case's latest time. The
// source is that of a liquid which starts to fall along y. Each of theirs must only reduce the sum
// of the residuals as far as ours has. On polyhedra the matrix is the two-point one, since theirs
// cannot have unknowns on the faces.

#include "flow/lattice/faceMixture.H"
#include "flow/lattice/pressure/multigrid.H"
#include "flow/polyhedral/pressure/hybridSolver.H"
#include "foam/case/caseTransport.H"
#include "foam/input/caseOpening.H"

#include "IStringStream.H"

#include <ctime>

using namespace Foam;
using namespace twoVelocity;

namespace
{

constexpr double reduction = 1e-6;

const char* const peers[] = {
    "solver PCG; preconditioner DIC;",
    "solver GAMG; smoother DIC;",
    "solver GAMG; smoother GaussSeidel;",
    "solver GAMG; smoother DICGaussSeidel;",
    "solver PCG; preconditioner { preconditioner GAMG; smoother DIC; nVcycles 1; }",
    "solver PCG; preconditioner { preconditioner GAMG; smoother GaussSeidel; nVcycles 1; }"};

struct equation
{
    const cellGrid& grid;
    std::vector<double> coupling;
    std::vector<double> diagonal;
    std::vector<double> source;

    equation(const interfaceState& state, std::vector<double> ofFaces)
        : grid(state.grid), coupling(std::move(ofFaces)), diagonal(grid.nCells(), 0),
          source(grid.nCells(), 0)
    {
        for (const int c : grid.owned)
            for (const cellSide side : grid.sides[c])
            {
                const int other = grid.across(side) >= 0 ? grid.across(side) : c;
                diagonal[c] += coupling[side.face()];
                if (coupling[side.face()] > 0)
                    source[c] += side.outward() * grid.shape(side.face()).area[1] *
                                 std::max(state.alpha[c], state.alpha[other]);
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

//- The processor's time for the fastest of a few solves. That leaves their agglomeration out.
template<class Solve>
double secondsOf(const equation& problem, std::vector<double>& p, const Solve& solve)
{
    double least = 1e100;
    for (int repeat = 0; repeat < 5; ++repeat)
    {
        p = problem.source;
        const std::clock_t start = std::clock();
        solve();
        least = std::min(least, double(std::clock() - start) / CLOCKS_PER_SEC);
    }
    return least;
}

template<class Solve>
void compare(const fvMesh& mesh, const gridAddressing& addressing, const equation& problem,
             const Solve& solve)
{
    std::vector<double> p;
    const double ours = secondsOf(problem, p, [&] { solve(p); });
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

void onLattice(const fvMesh& mesh, const gridAddressing& addressing, const interfaceState& state,
               const faceMixture& mixture)
{
    std::vector<double> coupling = mixture.inverseMass;
    for (int f = 0; f < state.grid.nFaces(); ++f)
        coupling[f] *= mixture.isFree(f) ? mixture.area(f, mixture.grid.axisOf(f)) : 0;
    multigrid own(mixture.grid, mixture.rows);
    compare(mesh, addressing, equation(state, coupling),
            [&](std::vector<double>& p)
            {
                own.setMatrix(mixture.inverseMass, mixture.open);
                own.solve(p, {0, reduction});
            });
}

void onPolyhedra(const fvMesh& mesh, const gridAddressing& addressing, const interfaceState& state,
                 const double (&rho)[2], const std::vector<boundaryCondition>& conditions)
{
    const cellMetrics metrics(dynamic_cast<const polyGrid&>(state.grid));
    const coupledCells none;
    hybridSolver own(metrics, none);
    std::vector<double> coupling(state.grid.nFaces(), 0);
    const auto kOf = [&](int c, int side)
    { return metrics.sides[side].perArm / (rho[1] + state.alpha[c] * (rho[0] - rho[1])); };
    const auto setMatrix = [&]
    {
        own.clear();
        for (const cellMetrics::faceSide& f : metrics.innerFaces)
        {
            const int other = metrics.across[f.side];
            const double k[2] = {kOf(f.cell, f.side), kOf(other, f.twin)};
            const double perSum = 1 / (k[0] + k[1]);
            own.addFace({f.face, {f.cell, other}, {k[0] * perSum, k[1] * perSum}, perSum}, k,
                        {false, false}, false);
            coupling[f.face] = k[0] * k[1] * perSum;
        }
        for (const cellMetrics::faceSide& f : metrics.boundaryFaces)
            if (conditions[state.grid.boundaryIndex(f.face)].open)
            {
                coupling[f.face] = kOf(f.cell, f.side);
                own.addFace({f.face, {f.cell, f.cell}, {0, 0}, 0}, {coupling[f.face], 0},
                            {false, false}, false);
            }
        own.complete();
    };
    setMatrix();
    hybridField residual = hybridField::zero(state.grid);
    hybridField change = residual;
    compare(mesh, addressing, equation(state, coupling),
            [&](std::vector<double>& p)
            {
                setMatrix();
                residual.cells = p;
                own.solve(residual, {0, reduction, 1000}, nullptr, change);
                p = change.cells;
            });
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
    if (addressing->whyNotLattice.empty())
        onLattice(*mesh, *addressing, state, faceMixture(state, settings.transport, conditions));
    else
        onPolyhedra(*mesh, *addressing, state, settings.transport.rho, conditions);
    return 0;
}
