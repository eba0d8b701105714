// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "twoVelocityVOF.H"

#include "foam/case/caseTransport.H"
#include "reconstruction/interfaceGeometry.H"

#include "extrapolatedCalculatedFvPatchFields.H"

namespace Foam
{

namespace tv = ::twoVelocity;

struct twoVelocityVOF::parts
{
    const fvMesh& mesh;
    tv::caseTransport transport;
    tv::caseField<volScalarField> alpha;
    int loadedGrid = 0;

    parts(const fvMesh& m, const tv::caseSettings& settings)
        : mesh(m), transport(m, settings), alpha(m, settings.alphaName(), "setVOFFields writes it")
    {
    }

    void load()
    {
        loadedGrid = transport.nGrids();
        transport.loadAlpha(alpha->primitiveField());
        transport.loadInflow(*alpha);
        transport.fields().load(transport.engine());
    }

    //- The transport on the mesh as it is now. A new grid gets the fields.
    tv::caseTransport& followed()
    {
        transport.followMesh();
        if (loadedGrid != transport.nGrids())
            load();
        return transport;
    }

    //- The same without a look at the mesh's points.
    tv::transport& engine()
    {
        const bool current = transport.hasGrid() && loadedGrid == transport.nGrids();
        return (current ? transport : followed()).engine();
    }

    //- Evaluates the boundary conditions at the middle of the step, which is exact for an inflow
    //  that is linear in time.
    void loadInflow()
    {
        const Time& time = mesh.time();
        const tv::shiftedTime middle(time, time.value() - 0.5 * time.deltaTValue());
        tv::evaluatePatches(*alpha);
        transport.findContinuedPatches(*alpha);
        transport.loadInflow(*alpha);
        transport.fields().loadInflow(transport.engine());
    }

    void requireStaggered()
    {
        if (!engine().momentum())
            tv::stop(tv::caseFile(mesh, "system", "fvSolution"),
                     "Un is not carried under this twoVelocityVOF/formulation on this mesh");
    }

    //- This rank's integrals of a phase's velocity, and of its square.
    std::array<double, 4> integrate(int phase) const
    {
        tv::transport& engine = transport.engine();
        const tv::cellGrid& grid = *transport.addressing().grid;
        tv::vec3 first{};
        double second = 0;
        if (engine.momentum())
        {
            for (int axis = 0; axis < grid.dims; ++axis)
            {
                const std::array<double, 2> sums = engine.integrate(phase, axis);
                first += sums[0] * grid.axes[axis];
                second += sums[1];
            }
        }
        else if (transport.settings().cellFields.found("U"))
        {
            const auto* U = mesh.findObject<volVectorField>(transport.settings().named("U", phase));
            for (label c = 0; U && c < mesh.nCells(); ++c)
            {
                const int cell = transport.addressing().cellOf[c];
                if (!engine.state().holds(cell, phase))
                    continue;
                const double volume = engine.state().fraction(cell, phase) * grid.volume[cell];
                first += volume * tv::toVec((*U)[c]);
                second += volume * magSqr((*U)[c]);
            }
        }
        return {first[0], first[1], first[2], second};
    }
};

twoVelocityVOF::twoVelocityVOF(const fvMesh& mesh) : twoVelocityVOF(mesh, tv::settingsIn(mesh)) {}

twoVelocityVOF::twoVelocityVOF(const fvMesh& mesh, const dictionary& settings,
                               const wordList& otherKeys)
    : parts_(new parts(mesh, tv::caseSettings(mesh, settings, otherKeys)))
{
    parts_->transport.warnOfExcess(alpha());
    parts_->transport.describe();
    loadFields();
}

twoVelocityVOF::~twoVelocityVOF() = default;

const wordList& twoVelocityVOF::phases() const
{
    return parts_->transport.settings().phases;
}

label twoVelocityVOF::liquid() const
{
    return parts_->transport.settings().transport.liquid();
}

scalar twoVelocityVOF::rho(label phase) const
{
    return parts_->transport.settings().transport.rho[phase];
}

volScalarField& twoVelocityVOF::alpha()
{
    return *parts_->alpha;
}

bool twoVelocityVOF::staggered() const
{
    return parts_->transport.settings().transport.staggered;
}

surfaceScalarField& twoVelocityVOF::Un(label phase)
{
    parts_->requireStaggered();
    return parts_->transport.fields().Un(int(phase));
}

label twoVelocityVOF::advance(const surfaceScalarField& phi)
{
    loadFields();
    setFlux(phi);
    const label taken = step();
    storeFields();
    return taken;
}

label twoVelocityVOF::advance(const surfaceScalarField& phi0, const surfaceScalarField& phi1)
{
    loadFields();
    setFlux(phi0, phi1);
    const label taken = step();
    storeFields();
    return taken;
}

void twoVelocityVOF::loadFields()
{
    parts_->transport.followMesh();
    parts_->load();
}

void twoVelocityVOF::setFlux(const surfaceScalarField& phi)
{
    parts_->followed().setFlux(phi);
}

void twoVelocityVOF::setFlux(const surfaceScalarField& phi0, const surfaceScalarField& phi1)
{
    parts_->followed().setFlux(phi0, &phi1);
}

label twoVelocityVOF::step(scalar scale)
{
    tv::caseTransport& transport =
        parts_->transport.hasFluxOfThisStep() ? parts_->transport : parts_->followed();
    if (isOpen())
        parts_->loadInflow();
    const label taken = transport.advance(parts_->mesh.time().deltaTValue(), scale);
    transport.storeAlpha(alpha());
    transport.fields().storeCellFields(transport.engine());
    return taken;
}

void twoVelocityVOF::storeFields()
{
    alpha().correctBoundaryConditions();
    parts_->transport.fields().completeCellFields(parts_->engine());
    parts_->transport.fields().storeUn(parts_->engine());
}

scalar twoVelocityVOF::courantRate(scalar scale)
{
    return mag(scale) * parts_->engine().flux().inflowRate(scale);
}

bool twoVelocityVOF::isOpen() const
{
    return parts_->engine().flux().anyOpen();
}

twoVelocityVOF::summary twoVelocityVOF::totals()
{
    const tv::alphaTotals mine = parts_->engine().totals();
    std::vector<double> all;
    for (const int phase : {0, 1})
    {
        const std::array<double, 4> sums = parts_->integrate(phase);
        all.push_back(mine.volume[phase]);
        all.insert(all.end(), sums.begin(), sums.end());
    }
    all.insert(all.end(), {-mine.lowest, mine.highest});
    tv::ranks::combine(all, all.size() - 2);

    const auto of = [&](label phase)
    {
        const double* sums = &all[5 * std::size_t(phase)];
        return phaseTotals{sums[0], rho(phase) * vector(sums[1], sums[2], sums[3]),
                           0.5 * rho(phase) * sums[4]};
    };
    return {{of(0), of(1)}, -all[10], all[11]};
}

void twoVelocityVOF::reportFolds() const
{
    parts_->transport.reportFolds();
}

tmp<surfaceScalarField> twoVelocityVOF::aperture(label phase)
{
    const tv::interfaceState& state = parts_->engine().reconstructed();
    auto field =
        tmp<surfaceScalarField>::New(tv::newField(parts_->mesh, "aperture_" + phases()[phase]),
                                     parts_->mesh, dimensionedScalar(dimless, Zero));
    tv::facesFromGrid(parts_->transport.addressing(), field.ref(),
                      [&](tv::cellSide side)
                      { return tv::apertureAt(state, side.face(), int(phase)); });
    return field;
}

tmp<volScalarField> twoVelocityVOF::cutCellDivergence(const surfaceScalarField& phi0,
                                                      const surfaceScalarField& phi1)
{
    const tv::interfaceState& state = parts_->engine().reconstructed();
    const tv::gridAddressing& addressing = parts_->transport.addressing();
    const std::vector<double> flux[2] = {tv::facesToGrid(addressing, phi0),
                                         tv::facesToGrid(addressing, phi1)};
    auto field = tmp<volScalarField>::New(tv::newField(parts_->mesh, "cutCellDivergence"),
                                          parts_->mesh, dimensionedScalar(dimless / dimTime, Zero),
                                          extrapolatedCalculatedFvPatchScalarField::typeName);
    forAll(field(), c)
    {
        const int cell = addressing.cellOf[c];
        for (const tv::cellSide side : addressing.grid->sides[cell])
        {
            const int f = side.face();
            const double wet = tv::apertureAt(state, f, 0);
            field.ref()[c] += side.outward() * (wet * flux[0][f] + (1 - wet) * flux[1][f]) /
                              addressing.grid->volume[cell];
        }
    }
    field.ref().correctBoundaryConditions();
    return field;
}

tmp<volVectorField> twoVelocityVOF::velocity(label phase)
{
    parts_->requireStaggered();
    return parts_->transport.fields().velocity(parts_->engine(), int(phase),
                                               "velocity_" + phases()[phase]);
}

twoVelocityVOF::fluxingErrors twoVelocityVOF::audit(const word& regions, scalar duration)
{
    dictionary asked("twoVelocityVOF::audit");
    asked.add("regions", regions);
    const auto method = tv::readChoice(asked, "regions", tv::regionMethodNames);
    if (method == tv::regionMethod::emfpa && parts_->engine().state().grid.dims == 3)
        tv::stop(asked, "regions", "EMFPA is a 2D method. Valid choices in 3D: MEMFPA, naive");
    try
    {
        const tv::fluxingErrors mine = parts_->engine().audit(duration, method);
        std::vector<double> all = {mine.overlap, mine.gap, mine.transit, mine.volume};
        tv::ranks::combine(all, all.size());
        return {all[0], all[1], all[2], all[3]};
    }
    catch (const tv::failure& error)
    {
        tv::stop("twoVelocityVOF::audit", error.what());
    }
}

UPtrList<regIOobject> twoVelocityVOF::ownFields() const
{
    std::vector<regIOobject*> owned = parts_->transport.fields().owned();
    if (parts_->alpha.isOwned())
        owned.push_back(&*parts_->alpha);
    UPtrList<regIOobject> list(label(owned.size()));
    forAll(list, i)
    {
        list.set(i, owned[i]);
    }
    return list;
}

} // namespace Foam
