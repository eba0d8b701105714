// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "foam/fields/phaseFields.H"

#include "foam/fields/wedgeSwirl.H"

#include "extrapolatedCalculatedFvPatchFields.H"
#include "mapPolyMesh.H"

namespace twoVelocity
{

using namespace Foam;

phaseFields::phaseFields(const fvMesh& mesh, const caseSettings& settings) : mesh_(mesh)
{
    for (int phase = 0;
         phase < 2 && (settings.transport.staggered || settings.transport.collocated); ++phase)
    {
        staggered_.emplace_back(
            mesh, settings.named("Un", phase),
            "setVOFFields writes it. Valid choices of formulation: twoVelocity and oneVelocity, "
            "which carry Un, and interfaceOnly, which does not");
        checkDimensions(Un(phase), dimVelocity);
        checkOriented(Un(phase));
        if (isAvailable<volVectorField>(mesh, settings.named("Uinflow", phase)))
        {
            inflow_[phase] = std::make_unique<caseField<volVectorField>>(
                mesh, settings.named("Uinflow", phase), "");
            checkDimensions(**inflow_[phase], dimVelocity);
        }
    }
    for (const word& name : settings.cellFields)
    {
        const bool isVector = isAvailable<volVectorField>(mesh, settings.named(name, 0));
        const std::string advice = "cellFields lists " + name +
                                   ", so each phase needs it, both as scalars or both as vectors";
        for (const int phase : {0, 1})
        {
            if (isVector)
                vectors_[phase].emplace_back(mesh, settings.named(name, phase), advice);
            else
                scalars_[phase].emplace_back(mesh, settings.named(name, phase), advice);
        }
    }
}

template<class Visit>
void phaseFields::forComponents(transport& engine, const Visit& visit) const
{
    for (const int phase : {0, 1})
    {
        std::size_t next = 0;
        for (const auto& field : scalars_[phase])
            visit(*field, 0, engine.cellCentredFields()->components[phase][next++]);
        for (const auto& field : vectors_[phase])
            for (direction d = 0; d < 3; ++d)
                visit(*field, d, engine.cellCentredFields()->components[phase][next++]);
    }
}

void phaseFields::loadCellFields(transport& engine) const
{
    forComponents(engine,
                  [&](const auto& field, direction d, cellComponent& carried)
                  {
                      forAll(field, c)
                      {
                          carried.value[addressing_->cellOf[c]] = component(field[c], d);
                      }
                  });
}

void phaseFields::load(transport& engine) const
{
    loadCellFields(engine);
    if (staggered_.empty())
        return;
    for (const int phase : {0, 1})
    {
        staggeredField& field = engine.momentum()->field[phase];
        field.value = facesToGrid(*addressing_, Un(phase), std::move(field.value));
        forBoundary(mesh_, *addressing_,
                    [&](int index, label patch, label)
                    { field.boundary[index].fixed = isFixed(Un(phase).boundaryField()[patch]); });
        addressing_->grid->boundaryHalo.sync(field.boundary);
    }
    engine.momentumChanged();
}

void phaseFields::loadInflow(transport& engine) const
{
    forComponents(engine,
                  [&](auto& field, direction d, cellComponent& carried)
                  {
                      if (d == 0)
                          evaluatePatches(field);
                      forBoundary(mesh_, *addressing_,
                                  [&](int index, label patch, label i) {
                                      carried.inflow[index] =
                                          component(field.boundaryField()[patch][i], d);
                                  });
                  });
    for (const int phase : {0, 1})
    {
        if (!inflow_[phase])
            continue;
        volVectorField& U = **inflow_[phase];
        evaluatePatches(U);
        std::vector<staggeredField::boundaryValue>& boundary =
            engine.momentum()->field[phase].boundary;
        forBoundary(mesh_, *addressing_,
                    [&](int index, label patch, label i)
                    {
                        if (U.boundaryField()[patch].fixesValue())
                            boundary[index].given =
                                addressing_->grid->gridVector(toVec(U.boundaryField()[patch][i]));
                    });
        addressing_->grid->boundaryHalo.sync(boundary);
    }
}

void phaseFields::storeCellFields(transport& engine) const
{
    forComponents(engine,
                  [&](auto& field, direction d, const cellComponent& carried)
                  {
                      auto& values = field.primitiveFieldRef();
                      forAll(values, c)
                      {
                          setComponent(values[c], d) = carried.value[addressing_->cellOf[c]];
                      }
                  });
}

void phaseFields::completeCellFields(transport& engine) const
{
    forComponents(engine,
                  [&](auto& field, direction d, const cellComponent&)
                  {
                      if (d == 0)
                          field.correctBoundaryConditions();
                  });
}

void phaseFields::storeUn(const std::vector<double>& flux) const
{
    const auto& grid = dynamic_cast<const polyGrid&>(*addressing_->grid);
    facesFromGrid(*addressing_, Un(0),
                  [&](cellSide side) {
                      return side.outward() * flux[side.face()] /
                             (length(grid.faces[side.face()].area) + 1e-300);
                  });
    Un(1) == Un(0);
}

void phaseFields::storeUn(transport& engine) const
{
    for (int phase = 0; phase < int(staggered_.size()); ++phase)
    {
        const staggeredField& own = engine.momentum()->field[phase];
        const bool merged = engine.settings().model == formulation::oneVelocity;
        facesFromGrid(*addressing_, Un(phase),
                      [merged, values = own.value.data(),
                       others = engine.momentum()->field[1 - phase].value.data()](cellSide side)
                      {
                          const double value = values[side.face()];
                          const double elsewhere = merged ? others[side.face()] : 0;
                          return side.outward() * (value != absent ? value : elsewhere);
                      });
        surfaceScalarField::Boundary& patches = Un(phase).boundaryFieldRef();
        forBoundary(mesh_, *addressing_,
                    [&](int index, label patch, label i)
                    {
                        const boundaryFace& b = addressing_->grid->boundary[index];
                        if (!own.has(b.face) && (!merged || own.boundary[index].fixed))
                            patches[patch][i] = b.outward * own.boundary[index].normal;
                    });
    }
}

tmp<volVectorField> phaseFields::velocity(transport& engine, int phase, const word& name) const
{
    auto field =
        tmp<volVectorField>::New(newField(mesh_, name), mesh_, dimensionedVector(dimVelocity, Zero),
                                 extrapolatedCalculatedFvPatchVectorField::typeName);
    vectorField& cells = field.ref().primitiveFieldRef();
    forAll(cells, c)
    {
        if (const int cell = addressing_->cellOf[c]; engine.state().holds(cell, phase))
            cells[c] =
                engine.cellVelocity()
                    ? toVector(addressing_->grid->meshVector(engine.cellVelocity()->velocity[cell]))
                    : cellVelocity(*addressing_->grid, engine.momentum()->field[phase].value, cell);
    }
    field.ref().correctBoundaryConditions();
    return field;
}

void phaseFields::turnVectors(transport& engine, int phase, const std::vector<double>& swirl,
                              double duration) const
{
    for (std::size_t i = 0; i < vectors_[phase].size() && !swirl.empty(); ++i)
    {
        cellComponent* v =
            &engine.cellCentredFields()->components[phase][scalars_[phase].size() + 3 * i];
        for (const int c : addressing_->grid->owned)
        {
            if (swirl[c] == 0 || !engine.state().holds(c, phase))
                continue;
            const vec3 turned =
                turnedBySwirl(*addressing_->grid, {{v[0].value[c], v[1].value[c], v[2].value[c]}},
                              swirl[c] * duration);
            for (int d = 0; d < 3; ++d)
                v[d].value[c] = turned[d];
        }
    }
}

std::function<void()> phaseFields::merged(const mapPolyMesh& map, const scalarField& alpha) const
{
    std::vector<std::function<void()>> setters;
    const auto merge = [&](auto& field, int phase)
    {
        using value = std::decay_t<decltype(field[0])>;
        std::vector<std::pair<label, value>> means;
        for (const objectMap& cell : map.cellsFromCellsMap())
        {
            value content = Zero;
            scalar volume = 0;
            for (const label old : cell.masterObjects())
                if (const scalar share = phase == 0 ? alpha[old] : 1 - alpha[old];
                    share > tolerance::uniformOnPolyhedra)
                {
                    content += share * map.oldCellVolumes()[old] * field[old];
                    volume += share * map.oldCellVolumes()[old];
                }
            if (volume > 0)
                means.emplace_back(cell.index(), content / volume);
        }
        setters.emplace_back([&field, means] { setCells(field, means); });
    };
    for (const int phase : {0, 1})
    {
        for (const auto& field : scalars_[phase])
            merge(*field, phase);
        for (const auto& field : vectors_[phase])
            merge(*field, phase);
    }
    return [setters]
    {
        for (const auto& set : setters)
            set();
    };
}

std::vector<regIOobject*> phaseFields::owned() const
{
    std::vector<regIOobject*> list;
    const auto add = [&](const auto& field)
    {
        if (field.isOwned())
            list.push_back(&*field);
    };
    std::for_each(staggered_.begin(), staggered_.end(), add);
    for (const int phase : {0, 1})
    {
        std::for_each(scalars_[phase].begin(), scalars_[phase].end(), add);
        std::for_each(vectors_[phase].begin(), vectors_[phase].end(), add);
        if (inflow_[phase])
            add(*inflow_[phase]);
    }
    return list;
}

} // namespace twoVelocity
