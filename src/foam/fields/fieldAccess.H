// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Finding, checking and copying OpenFOAM's fields to and from the grid.
#pragma once

#include "foam/input/dictionaryFiles.H"
#include "foam/input/inputErrors.H"
#include "foam/mesh/gridAddressing.H"

#include "surfaceFields.H"
#include "volFields.H"

namespace twoVelocity
{

inline Foam::vector toVector(const vec3& v)
{
    return {v[0], v[1], v[2]};
}

inline Foam::IOobject fieldFile(const Foam::fvMesh& mesh, const Foam::word& name,
                                const Foam::word& time, bool registered = false)
{
    return {name,
            time,
            mesh,
            Foam::IOobject::MUST_READ,
            registered ? Foam::IOobject::AUTO_WRITE : Foam::IOobject::NO_WRITE,
            registered};
}

//- The name of a new field that is neither read nor registered.
inline Foam::IOobject newField(const Foam::fvMesh& mesh, const Foam::word& name)
{
    return {name, mesh.time().timeName(), mesh, Foam::IOobject::NO_READ, Foam::IOobject::NO_WRITE,
            false};
}

template<class Field>
bool isOnDisk(const Foam::fvMesh& mesh, const Foam::word& name, const Foam::word& time)
{
    Foam::IOobject file = fieldFile(mesh, name, time);
    checkEncoding(file.objectPath());
    return ranks::any(file.typeHeaderOk<Field>(false) && file.headerClassName() == Field::typeName);
}

template<class Field>
bool isAvailable(const Foam::fvMesh& mesh, const Foam::word& name)
{
    return mesh.foundObject<Field>(name) || isOnDisk<Field>(mesh, name, mesh.time().timeName());
}

inline std::string fileOf(const Foam::IOobject& field)
{
    return field.instance() / field.db().dbDir() / field.name();
}

//- Collective.
template<class Field>
void checkFinite(const Field& field)
{
    std::string cause;
    const auto check = [&](const auto& values, const std::string& where)
    {
        // Adding one to an exponent of all ones carries into the sign bit. Integers cannot trap.
        constexpr std::size_t n = Foam::pTraits<typename Field::value_type>::nComponents;
        const auto* numbers = reinterpret_cast<const double*>(values.cdata());
        const std::size_t count = n * values.size();
        std::uint64_t carries = 0;
        for (std::size_t i = 0; i < count; ++i)
        {
            std::uint64_t bits = 0;
            std::memcpy(&bits, numbers + i, sizeof(bits));
            carries |= (bits & ~(1ULL << 63)) + (1ULL << 52);
        }
        for (std::size_t i = 0; i < count && carries >> 63 && cause.empty(); ++i)
            if (!std::isfinite(numbers[i]))
                cause = where + ": value " + std::to_string(i / n) + " is NaN or infinite";
    };
    check(field.primitiveField(), "internalField");
    for (const auto& patch : field.boundaryField())
        check(patch, "patch " + patch.patch().name());
    stopIfAny(fileOf(field), cause);
}

template<class Field>
void checkDimensions(const Field& field, const Foam::dimensionSet& expected)
{
    if (field.dimensions() == expected)
        return;
    Foam::OStringStream text;
    text << "dimensions are " << field.dimensions() << " and must be " << expected;
    stop(fileOf(field), text.str());
}

//- decomposePar turns the sign of a face's value only if the field says that it has one.
inline void checkOriented(Foam::surfaceScalarField& field)
{
    if (!field.oriented()() && Foam::UPstream::parRun())
        stop(
            fileOf(field),
            "the entry 'oriented oriented;' is missing, so decomposePar has left wrong signs on the"
            " processor faces. Add it above internalField and decompose again");
    field.setOriented();
}

//- A field of the host's, or one that is read from the current time and then written with it.
template<class Field>
class caseField
{
    std::unique_ptr<Field> owned_;
    Field* field_;

public:
    caseField(const Foam::fvMesh& mesh, const Foam::word& name, const std::string& advice)
        : field_(mesh.getObjectPtr<Field>(name))
    {
        if (field_)
            return;
        if (!isOnDisk<Field>(mesh, name, mesh.time().timeName()))
            stop(mesh.time().timeName() / mesh.dbDir() / name,
                 "there is no such " + Field::typeName + ". " + advice);
        owned_ = std::make_unique<Field>(fieldFile(mesh, name, mesh.time().timeName(), true), mesh);
        field_ = owned_.get();
        checkFinite(*field_);
    }

    bool isOwned() const { return bool(owned_); }
    Field& operator*() const { return *field_; }
    Field* operator->() const { return field_; }
};

//- Calls visit(value, side) for each face that the grid has. The value may be written to.
template<class Values, class Patches, class Visit>
void forFaces(const gridAddressing& addressing, Values& inside, Patches& patches,
              const Visit& visit)
{
    forAll(inside, f)
    {
        visit(inside[f], addressing.sideOf[f]);
    }
    forAll(patches, p)
    {
        const Foam::label start = patches[p].patch().start();
        forAll(patches[p], i)
        {
            if (addressing.sideOf[start + i].code >= 0)
                visit(patches[p][i], addressing.sideOf[start + i]);
        }
    }
}

//- `values` may be an earlier result, whose memory is then used again. The faces that are not the
//  mesh's keep what it has there.
inline std::vector<double> facesToGrid(const gridAddressing& addressing,
                                       const Foam::surfaceScalarField& field,
                                       std::vector<double> values = {})
{
    // The grid of a 1D mesh has two of its empty sides, on which a field has no values.
    if (field.mesh().nGeometricD() < addressing.grid->dims)
        values.clear();
    values.resize(addressing.grid->nFaces(), 0);
    forFaces(addressing, field.primitiveField(), field.boundaryField(),
             [to = values.data()](Foam::scalar value, cellSide side)
             { to[side.face()] = side.isNeighbour() ? -value : value; });
    return values;
}

//- valueAt(side) is each face's new value.
template<class ValueAt>
void facesFromGrid(const gridAddressing& addressing, Foam::surfaceScalarField& field,
                   const ValueAt& valueAt)
{
    forFaces(addressing, field.primitiveFieldRef(), field.boundaryFieldRef(),
             [&](Foam::scalar& value, cellSide side) { value = valueAt(side); });
}

//- Calls visit(index into grid.boundary, patch, face of the patch).
template<class Visit>
void forBoundary(const Foam::fvMesh& mesh, const gridAddressing& addressing, const Visit& visit)
{
    for (const Foam::fvPatch& patch : mesh.boundary())
        for (Foam::label i = 0; i < patch.size() && !patch.coupled(); ++i)
        {
            const cellSide side = addressing.sideOf[patch.start() + i];
            if (side.code >= 0)
                visit(addressing.grid->boundaryIndex(side.face()), patch.index(), i);
        }
}

//- Sets the owned cells of `values`.
inline void cellsToGrid(const gridAddressing& addressing, const Foam::scalarField& cells,
                        std::vector<double>& values)
{
    forAll(cells, c)
    {
        values[addressing.cellOf[c]] = cells[c];
    }
}

//- Sets the entries of `values`, which is indexed as grid.boundary, that the owned cells have.
inline void patchesToGrid(const gridAddressing& addressing, const Foam::volScalarField& field,
                          std::vector<double>& values)
{
    forBoundary(field.mesh(), addressing,
                [&](int index, Foam::label patch, Foam::label i)
                { values[index] = field.boundaryField()[patch][i]; });
}

//- Corrects values that OpenFOAM has just mapped. It has stored the same ones as the old time.
template<class Field, class Values>
void setCells(Field& field, const Values& values)
{
    for (const auto& [cell, value] : values)
    {
        field[cell] = value;
        if (field.nOldTimes() > 0)
            field.oldTime()[cell] = value;
    }
}

//- Collective.
inline bool isZero(const Foam::surfaceScalarField& phi)
{
    const auto allZero = [](const Foam::scalarField& values)
    { return std::all_of(values.begin(), values.end(), [](Foam::scalar v) { return v == 0; }); };
    bool zero = allZero(phi);
    for (const Foam::fvsPatchScalarField& patch : phi.boundaryField())
        zero = zero && allZero(patch);
    return !ranks::any(!zero);
}

//- OpenFOAM's calculated patches say that they fix their value too.
template<class Patch>
bool isFixed(const Patch& patch)
{
    return patch.fixesValue() && patch.type() != "calculated";
}

//- For a condition of alpha that varies in time. A mixed one may show the cell's own excess.
inline void checkInflow(const Foam::fvPatchScalarField& alpha)
{
    if (!isFixed(alpha) || alpha.coupled())
        return;
    for (const Foam::scalar value : alpha)
        if (!(std::abs(value - 0.5) < 1.5))
            stop(fileOf(alpha.internalField()),
                 "patch " + alpha.patch().name() + ": its value is " + toText(value) + " at time " +
                     alpha.db().time().timeName() + ", and a volume fraction must be in [0, 1]");
}

//- While it lives, boundary conditions see another time.
class shiftedTime
{
    Foam::Time& time_;
    const Foam::scalar actual_;

public:
    shiftedTime(const Foam::Time& time, Foam::scalar value)
        : time_(const_cast<Foam::Time&>(time)), actual_(time.value())
    {
        time_.setTime(value, time_.timeIndex());
    }
    shiftedTime(const shiftedTime&) = delete;
    shiftedTime& operator=(const shiftedTime&) = delete;
    ~shiftedTime() { time_.setTime(actual_, time_.timeIndex()); }
};

//- Brings the boundary conditions up to date, without the exchange that coupled patches need.
template<class Field>
void evaluatePatches(Field& field)
{
    auto& patches = field.boundaryFieldRef();
    forAll(patches, p)
    {
        if (!patches[p].coupled())
            patches[p].evaluate();
    }
}

} // namespace twoVelocity
