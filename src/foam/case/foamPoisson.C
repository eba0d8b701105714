// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "foam/case/foamPoisson.H"

#include "foam/fields/fieldAccess.H"

#include "lduMatrix.H"

namespace twoVelocity
{

using namespace Foam;

void foamPoisson::solve(const std::vector<double>& diagonal, const std::vector<double>& coupling,
                        std::vector<double>& source, double reduction)
{
    // OpenFOAM's solvers compare with absolute small numbers, so both sides are scaled to one.
    std::vector<double> largest = {0, 0};
    for (const int c : addressing_.cellOf)
    {
        largest[0] = std::max(largest[0], diagonal[c]);
        largest[1] = std::max(largest[1], std::abs(source[c]));
    }
    ranks::combine(largest, 0);

    lduMatrix matrix(mesh_);
    scalarField right(mesh_.nCells());
    scalarField& diag = matrix.diag();
    scalarField& upper = matrix.upper();
    forAll(right, c)
    {
        diag[c] = diagonal[addressing_.cellOf[c]] / largest[0];
        right[c] = source[addressing_.cellOf[c]] / largest[1];
    }
    forAll(upper, f)
    {
        upper[f] = -coupling[addressing_.sideOf[f].face()] / largest[0];
    }

    FieldField<Field, scalar> across(mesh_.boundary().size());
    for (const fvPatch& patch : mesh_.boundary())
    {
        across.set(patch.index(), new scalarField(patch.size(), Zero));
        for (label i = 0; i < patch.size() && patch.coupled(); ++i)
            across[patch.index()][i] =
                coupling[addressing_.sideOf[patch.start() + i].face()] / largest[0];
    }

    volScalarField p(newField(mesh_, "projection"), mesh_, dimensionedScalar(dimless, Zero));
    dictionary controls(controls_);
    controls.set("tolerance", max(controls.get<scalar>("tolerance"), reduction));
    lduMatrix::solver::New(p.name(), matrix, across, across, p.boundaryField().scalarInterfaces(),
                           controls)
        ->solve(p.primitiveFieldRef(), right);
    forAll(right, c)
    {
        source[addressing_.cellOf[c]] = p[c] * (largest[1] / largest[0]);
    }
}

} // namespace twoVelocity
