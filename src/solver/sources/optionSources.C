// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// OpenFOAM's fvOptions on U. They are given the equation that they would get in interFoam, with no
// terms but theirs and inertia,
//
//     rho (U' - U)/deltaT = options(rho, U'),
//
// and may constrain it. What they add to its diagonal is the drag, and the rest is explicit.

#include "solver/sources/caseSource.H"

#include "explicitPorositySource.H"
#include "fvMatrices.H"
#include "fvOptions.H"
#include "porosityModel.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

class optionSources : public caseSource
{
    const fvMesh& mesh_;
    flowFields& fields_;
    const gridAddressing& addressing_;
    const tankFrame& tank_;
    fv::options& options_;

    //- interFoam's g . x - ghRef, which an option that changes g sets.
    volScalarField gh_;
    surfaceScalarField ghf_;

    std::vector<cellForce> forces_;

    //- These two porosity models put the trace of their tensor on the diagonal, and take most of it
    //  back explicitly. The easy direction would then take thousands of steps to settle. The sum of
    //  a row's magnitudes is all that a component needs.
    void resolveDirections(vectorField& drag) const
    {
        for (fv::option& option : static_cast<PtrList<fv::option>&>(options_))
        {
            const auto* zone = dynamic_cast<const fv::explicitPorositySource*>(&option);
            if (!zone || option.applyToField(fields_.U.name()) < 0 || !option.isActive() ||
                !wordList({"DarcyForchheimer", "fixedCoeff"}).found(zone->model().type()))
                continue;
            auto& model = const_cast<porosityModel&>(zone->model());
            fvVectorMatrix lumped(fields_.U, dimForce);
            model.addResistance(lumped);
            volTensorField shape(newField(mesh_, "resistance"), mesh_,
                                 dimensionedTensor(dimless, Zero));
            model.addResistance(fvVectorMatrix(fields_.U, dimForce / dimDensity), shape, false);
            forAll(drag, c)
            {
                if (const tensor& t = shape[c]; tr(t) > 0)
                    drag[c] +=
                        lumped.diag()[c] * ((cmptMag(t) & vector::one) / tr(t) - vector::one);
            }
        }
    }

public:
    static bool isIn(const sourceContext& context)
    {
        return fv::options::New(context.mesh).appliesToField(context.fields.U.name());
    }

    explicit optionSources(const sourceContext& context)
        : mesh_(context.mesh), fields_(context.fields), addressing_(context.addressing),
          tank_(context.tank), options_(fv::options::New(mesh_)),
          gh_("gh", (fields_.g & mesh_.C()) -
                        dimensionedScalar("ghRef", sqr(dimVelocity), fields_.ghRef())),
          ghf_("ghf", (fields_.g & mesh_.Cf()) -
                          dimensionedScalar("ghRef", sqr(dimVelocity), fields_.ghRef())),
          forces_(addressing_.grid->nCells())
    {
    }

    bool usesVelocity() const override { return false; }

    void update(double duration) override
    {
        // A source belongs to a tank, in whichever frame the fields are.
        const vectorField actual(fields_.U.primitiveField());
        if (tank_.movesMesh())
            tank_.addVelocity(tank_.velocity(), -1, fields_.U.primitiveFieldRef());
        const vectorField before(fields_.U.primitiveField());
        const scalarField mass(fields_.rho.primitiveField() * mesh_.V().field());
        const scalarField inertia(mass / duration);
        fvVectorMatrix equation(-options_(fields_.rho, fields_.U));
        equation.diag() += inertia;
        equation.source() += inertia * before;

        // A constraint that fixes values also puts them into the field.
        options_.constrain(equation);
        fields_.U.primitiveFieldRef() = before;

        const vectorField force(equation.diagonal() ? equation.source() - equation.diag() * before
                                                    : equation.residual());
        vectorField drag((equation.diag() - inertia) * vector::one);
        resolveDirections(drag);
        fields_.U.primitiveFieldRef() = actual;
        forAll(force, c)
        {
            const vector implicit = max(drag[c], vector::zero);
            forces_[addressing_.cellOf[c]] = {
                toVec((force[c] + cmptMultiply(implicit, before[c])) / mass[c]),
                toVec(implicit / mass[c])};
        }
    }

    cellForce inCell(const sourceCell& cell) const override { return forces_[cell.cell]; }

    void correct() override { options_.correct(fields_.U); }
};

const caseSource::registration<optionSources> addOptionSources("fvOptions");

} // namespace

} // namespace twoVelocity
