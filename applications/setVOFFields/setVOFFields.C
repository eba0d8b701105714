// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Sets volume fractions, each phase's Un and its cell fields from system/setVOFFieldsDict.

#include "foam/caseTransport.H"
#include "foam/pointExpression.H"
#include "shapes.H"

#include "argList.H"
#include "zeroGradientFvPatchFields.H"

using namespace Foam;
namespace tv = twoVelocity;

namespace
{

//- A field that is there keeps its boundary conditions.
template<class Field>
std::unique_ptr<Field> readOrMake(const fvMesh& mesh, const word& name,
                                  const dimensionSet& dimensions, const word& patchType)
{
    if (tv::isOnDisk<Field>(mesh, name, mesh.time().timeName()))
        return std::make_unique<Field>(tv::fieldFile(mesh, name, mesh.time().timeName()), mesh);
    return std::make_unique<Field>(tv::newField(mesh, name), mesh,
                                   dimensioned<typename Field::value_type>(dimensions, Zero),
                                   patchType);
}

template<class Type>
std::unique_ptr<regIOobject> cellField(const fvMesh& mesh, const word& name,
                                       const dimensionSet& dimensions, const Field<Type>& values)
{
    auto field = readOrMake<GeometricField<Type, fvPatchField, volMesh>>(mesh, name, dimensions,
                                                                         "zeroGradient");
    field->primitiveFieldRef() = values;

    // Other conditions may need a flux or a velocity that only a solver has.
    auto& patches = field->boundaryFieldRef();
    forAll(patches, p)
    {
        if (!tv::isFixed(patches[p]))
            patches[p] == patches[p].patchInternalField()();
    }
    return field;
}

scalarField findAlpha(const fvMesh& mesh, const dictionary& shapes)
{
    const std::shared_ptr<const tv::meshLink> link = tv::linkTo(mesh);
    const vector extent =
        cmptMultiply(mesh.bounds().span(), 0.5 * (vector(mesh.geometricD()) + vector::one));
    const tv::shapeList region = tv::readShapes(shapes, cmptMax(extent));
    std::vector<bool> met;
    const std::vector<double> fractions = tv::volumeFractions(*link->grid, region, met);
    for (std::size_t i = 0; i < met.size(); ++i)
        if (!tv::ranks::any(met[i]))
            tv::stop(shapes, region.shapes[i].name,
                     "the shape lies outside the mesh, which spans " + name(mesh.bounds().min()) +
                         " to " + name(mesh.bounds().max()) +
                         (link->grid->dims == 2
                              ? ". A 2D mesh takes a shape's section with its middle plane"
                              : ""));

    scalarField alpha(mesh.nCells());
    forAll(alpha, c)
    {
        alpha[c] = fractions[link->cellOf[c]];
    }
    return alpha;
}

std::unique_ptr<regIOobject> normalVelocity(const fvMesh& mesh, const word& name,
                                            const tv::pointExpression& velocity)
{
    // The middle of a face's box, and a normal rounded to the axis that it lies along, are the same
    // to the last bit however the face is numbered.
    pointField centres(mesh.nFaces());
    vectorField normals(mesh.faceAreas() / mag(mesh.faceAreas()));
    forAll(centres, f)
    {
        const bool aligned = cmptMax(cmptMag(normals[f])) > 1 - 1e-6;
        centres[f] = aligned ? boundBox(mesh.points(), mesh.faces()[f], false).centre()
                             : mesh.faceCentres()[f];
        for (direction d = 0; d < 3 && aligned; ++d)
            normals[f][d] = std::round(normals[f][d]);
    }
    const scalarField values(velocity.vectors(centres, mesh.time().value()) & normals);

    auto field = readOrMake<surfaceScalarField>(mesh, name, dimVelocity, "calculated");
    field->setOriented();
    field->primitiveFieldRef() = scalarField::subField(values, mesh.nInternalFaces());
    for (const fvPatch& patch : mesh.boundary())
    {
        fvsPatchScalarField& own = field->boundaryFieldRef()[patch.index()];
        if (!tv::isFixed(own))
            own == scalarField(scalarField::subField(values, patch.size(), patch.start()));
    }
    return field;
}

} // namespace

int main(int argc, char* argv[])
{
    argList::addNote("Sets exact volume fractions of shapes, and each phase's fields, from "
                     "system/setVOFFieldsDict");
    argList::addOption("dict", "file", "Use this dictionary instead");
#include "setRootCase.H"
#include "createTime.H"
    fvMesh mesh(IOobject(fvMesh::defaultRegion, runTime.timeName(), runTime, IOobject::MUST_READ));

    const word dictName("setVOFFieldsDict");
#include "setSystemMeshDictionaryIO.H"
    const IOdictionary dict(dictIO);
    tv::checkKeys(dict, {"shapes", "Un", "cellFields"});
    const tv::caseSettings settings(mesh, dictionary::null);

    std::vector<std::unique_ptr<regIOobject>> fields;
    const scalarField alpha(findAlpha(mesh, dict.subDict("shapes")));
    fields.push_back(cellField(mesh, settings.alphaName(), dimless, alpha));
    for (int phase = 0; phase < 2 && dict.found("Un"); ++phase)
    {
        tv::checkKeys(dict.subDict("Un"), settings.phases);
        fields.push_back(normalVelocity(mesh, settings.named("Un", phase),
                                        {dict.subDict("Un"), settings.phases[phase]}));
    }
    for (const word& name : dict.subOrEmptyDict("cellFields").toc())
    {
        const dictionary& entries = dict.subDict("cellFields").subDict(name);
        tv::checkKeys(entries, {settings.phases[0], settings.phases[1], "dimensions"});
        const dimensionSet dimensions =
            entries.found("dimensions") ? dimensionSet(entries.lookup("dimensions")) : dimless;
        for (const int phase : {0, 1})
        {
            const tv::pointExpression value(entries, settings.phases[phase]);
            fields.push_back(
                value.isVector()
                    ? cellField<vector>(mesh, settings.named(name, phase), dimensions,
                                        value.vectors(mesh.cellCentres(), runTime.value()))
                    : cellField<scalar>(mesh, settings.named(name, phase), dimensions,
                                        value.scalars(mesh.cellCentres(), runTime.value())));
        }
    }

    // Six digits would undo the accuracy of the fractions.
    IOstream::defaultPrecision(17);
    for (const auto& field : fields)
    {
        Info << "Writing " << field->name() << endl;
        field->write();
    }
    Info << "Volume of " << settings.phases[0] << " = " << gSum(alpha * mesh.cellVolumes()) << nl
         << nl << "End" << nl << endl;
    return 0;
}
