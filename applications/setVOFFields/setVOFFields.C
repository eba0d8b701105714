// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Sets volume fractions, each phase's Un and its cell fields from system/setVOFFieldsDict.

#include "alphaPatches.H"
#include "foam/input/caseOpening.H"
#include "foam/case/caseTransport.H"
#include "foam/input/pointExpression.H"
#include "readShapes.H"

#include "processorCyclicPolyPatch.H"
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
    if (const auto* mapped = mesh.findObject<Field>(name))
        return std::make_unique<Field>(tv::newField(mesh, name), *mapped);
    if (tv::isOnDisk<Field>(mesh, name, mesh.time().timeName()))
        return std::make_unique<Field>(tv::fieldFile(mesh, name, mesh.time().timeName()), mesh);
    return std::make_unique<Field>(tv::newField(mesh, name), mesh,
                                   dimensioned<typename Field::value_type>(dimensions, Zero),
                                   patchType);
}

template<class Type>
void setValues(GeometricField<Type, fvPatchField, volMesh>& field, const Field<Type>& values)
{
    field.primitiveFieldRef() = values;

    // Other conditions may need a flux or a velocity that only a solver has.
    auto& patches = field.boundaryFieldRef();
    forAll(patches, p)
    {
        if (!tv::isFixed(patches[p]))
            patches[p] == patches[p].patchInternalField()();
    }
}

template<class Type>
auto cellField(const fvMesh& mesh, const word& name, const dimensionSet& dimensions,
               const Field<Type>& values)
{
    auto field = readOrMake<GeometricField<Type, fvPatchField, volMesh>>(mesh, name, dimensions,
                                                                         "zeroGradient");
    setValues(*field, values);
    return field;
}

void setAlpha(volScalarField& field, const dictionary& dict)
{
    const fvMesh& mesh = field.mesh();
    const std::shared_ptr<const tv::gridAddressing> addressing = tv::addressingOf(mesh);
    const dictionary& shapes = dict.subDict("shapes");
    const tv::shapeList region = tv::readShapes(shapes, mesh, *addressing->grid);
    std::vector<bool> met;
    const std::vector<double> fractions = tv::volumeFractions(*addressing->grid, region, met);
    for (std::size_t i = 0; i < met.size(); ++i)
        if (!tv::ranks::any(met[i]))
            tv::stop(shapes, region.shapes[i].name,
                     "the shape lies outside the mesh, which spans " + name(mesh.bounds().min()) +
                         " to " + name(mesh.bounds().max()) +
                         (addressing->grid->dims == 2
                              ? ". A 2D mesh takes a shape's section with its middle plane"
                              : ""));

    scalarField alpha(mesh.nCells());
    forAll(alpha, c)
    {
        alpha[c] = fractions[addressing->cellOf[c]];
    }
    setValues(field, alpha);
    tv::fillPatches(dict, *addressing, region, field);
}

//- Gives the mesh the fields that an earlier run has set, so that it maps their patches.
void storeOwnFields(const fvMesh& mesh, const dictionary& dict, const tv::caseSettings& settings)
{
    const auto store = [&](auto* kind, const word& name)
    {
        using Field = std::remove_pointer_t<decltype(kind)>;
        if (tv::isOnDisk<Field>(mesh, name, mesh.time().timeName()))
            regIOobject::store(
                new Field(IOobject(name, mesh.time().timeName(), mesh, IOobject::MUST_READ), mesh));
    };
    for (const int phase : {0, 1})
    {
        if (dict.found("Un"))
            store(static_cast<surfaceScalarField*>(nullptr), settings.named("Un", phase));
        for (const word& name : dict.subOrEmptyDict("cellFields").toc())
        {
            store(static_cast<volScalarField*>(nullptr), settings.named(name, phase));
            store(static_cast<volVectorField*>(nullptr), settings.named(name, phase));
        }
    }
}

//- Refining would leave any other field that has a value for each cell unreadable. The mesh writes
//  cellLevel itself.
void checkOthersAreUniform(const fvMesh& mesh, const word& alphaName)
{
    const fileName folder = mesh.time().timePath() / mesh.dbDir();
    std::string cause;
    for (const fileName& name : readDir(folder, fileName::FILE))
        if (name != alphaName && name != "cellLevel" && !mesh.thisDb().found(word(name)) &&
            (!isFile(folder / name, false) ||
             tv::readText(folder / name).find("nonuniform") != std::string::npos))
            cause = name + " is compressed or has a value for each cell, and would not fit the "
                           "refined mesh. Run setVOFFields -refine before any other field is set";
    tv::stopIfAny(tv::caseFile(mesh, mesh.time().timeName(), ""), cause);
}

//- Lets the mesh refine itself, with alpha set anew each time, until it no longer changes.
std::unique_ptr<volScalarField> refine(dynamicFvMesh& mesh, Time& time,
                                       const tv::caseSettings& settings, const dictionary& dict)
{
    const word alphaName = settings.alphaName();
    const dictionary given = tv::readConstant(mesh, "dynamicMeshDict");
    if (const tv::meshChanges changes(given); !changes.refines || changes.moves)
        tv::stop(given, "dynamicFvMesh", "-refine needs dynamicRefineFvMesh, with no motion");
    tv::checkMeshChanges(mesh);
    const dictionary& coeffs = given.optionalSubDict("dynamicRefineFvMeshCoeffs");
    tv::readChoice(coeffs, "field", wordList(1, alphaName));
    storeOwnFields(mesh, dict, settings);
    checkOthersAreUniform(mesh, alphaName);

    std::unique_ptr<volScalarField> alpha =
        readOrMake<volScalarField>(mesh, alphaName, dimless, "zeroGradient");
    alpha->checkIn();
    const label index = time.timeIndex();
    time.setTime(time.value(), coeffs.get<label>("refineInterval"));
    for (label pass = 0; pass < 2 * coeffs.get<label>("maxRefinement"); ++pass)
    {
        setAlpha(*alpha, dict);
        if (!mesh.update())
            break;
    }
    time.setTime(time.value(), index);
    return alpha;
}

//- The face centres of the undecomposed mesh: a face between two ranks is listed by one.
pointField withoutDuplicates(const fvMesh& mesh, const pointField& centres)
{
    DynamicList<point> sites(SubList<point>(centres, mesh.nInternalFaces()));
    for (const polyPatch& patch : mesh.boundaryMesh())
        if (const auto* shared = dynamic_cast<const processorPolyPatch*>(&patch);
            !shared || shared->owner() || isA<processorCyclicPolyPatch>(patch))
            sites.append(SubList<point>(centres, patch.size(), patch.start()));
    return pointField(sites);
}

std::unique_ptr<regIOobject> normalVelocity(const fvMesh& mesh, const word& name,
                                            const tv::pointExpression& velocity)
{
    // On a lattice, the middle of a face's box and a normal rounded to the axis that it lies along
    // are the same to the last bit however the face is numbered.
    const bool isLattice = tv::addressingOf(mesh)->whyNotLattice.empty();
    pointField centres(mesh.nFaces());
    vectorField normals(mesh.faceAreas() / mag(mesh.faceAreas()));
    forAll(centres, f)
    {
        const bool aligned = isLattice && cmptMax(cmptMag(normals[f])) > 1 - 1e-6;
        centres[f] = aligned ? boundBox(mesh.points(), mesh.faces()[f], false).centre()
                             : mesh.faceCentres()[f];
        for (direction d = 0; d < 3 && aligned; ++d)
            normals[f][d] = std::round(normals[f][d]);
    }
    const scalar time = mesh.time().value();
    const scalarField values(
        velocity.reducedOver(withoutDuplicates(mesh, centres), time).vectors(centres, time) &
        normals);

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
    argList::addBoolOption("refine",
                           "First refine the mesh about the interface, as dynamicMeshDict says");
    tv::addRegionOption();
#include "setRootCase.H"
    const std::unique_ptr<Time> timePtr = tv::openTime(args);
    Time& runTime = *timePtr;
    const bool refines = args.found("refine");
    const std::unique_ptr<fvMesh> meshPtr =
        refines ? tv::openDynamicMesh(args, runTime) : tv::openMesh(args, runTime);
    const fvMesh& mesh = *meshPtr;

    const word dictName("setVOFFieldsDict");
#include "setSystemMeshDictionaryIO.H"
    tv::checkEncoding(dictIO.objectPath());
    const IOdictionary dict(dictIO);
    tv::checkKeys(dict, {"shapes", "patches", "Un", "cellFields"});
    const tv::caseSettings settings(mesh, dictionary::null);

    std::vector<std::unique_ptr<regIOobject>> fields;
    scalar volume = 0;
    try
    {
        std::unique_ptr<volScalarField> alpha =
            refines
                ? refine(dynamic_cast<dynamicFvMesh&>(*meshPtr), runTime, settings, dict)
                : readOrMake<volScalarField>(mesh, settings.alphaName(), dimless, "zeroGradient");
        setAlpha(*alpha, dict);
        volume = gSum(alpha->primitiveField() * mesh.cellVolumes());
        fields.push_back(std::move(alpha));
    }
    catch (const tv::failure& error)
    {
        tv::stop(dict, "shapes", error.what());
    }
    for (int phase = 0; phase < 2 && dict.found("Un"); ++phase)
    {
        tv::checkKeys(dict.subDict("Un"), settings.phases);
        fields.push_back(normalVelocity(mesh, settings.named("Un", phase),
                                        {dict.subDict("Un"), settings.phases[phase]}));
    }
    for (const word& name : dict.subOrEmptyDict("cellFields").toc())
    {
        if (!dict.subDict("cellFields").isDict(name) && tv::isMacro(dict, name))
            continue;
        const dictionary& entries = dict.subDict("cellFields").subDict(name);
        tv::checkKeys(entries, {settings.phases[0], settings.phases[1], "dimensions"});
        const dimensionSet dimensions =
            entries.found("dimensions") ? dimensionSet(entries.lookup("dimensions")) : dimless;
        for (const int phase : {0, 1})
        {
            const pointField& centres = mesh.cellCentres();
            const tv::pointExpression value = tv::pointExpression(entries, settings.phases[phase])
                                                  .reducedOver(centres, runTime.value());
            const word field = settings.named(name, phase);
            if (value.isVector())
                fields.push_back(cellField<vector>(mesh, field, dimensions,
                                                   value.vectors(centres, runTime.value())));
            else
                fields.push_back(cellField<scalar>(mesh, field, dimensions,
                                                   value.scalars(centres, runTime.value())));
        }
    }

    // Six digits would undo the accuracy of the fractions.
    IOstream::defaultPrecision(17);
    if (refines)
    {
        Info << "Writing the mesh, with " << mesh.globalData().nTotalCells() << " cells" << endl;
        mesh.write();
    }
    for (const auto& field : fields)
    {
        Info << "Writing " << field->name() << endl;
        field->write();
    }
    Info << "Volume of " << settings.phases[0] << " = " << volume << nl << nl << "End" << nl
         << endl;
    return 0;
}
