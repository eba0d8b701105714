// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "foam/input/caseSettings.H"

#include "foam/input/dictionaryFiles.H"
#include "foam/input/inputErrors.H"
#include "momentum/interpolants/fluxInterpolant.H"
#include "reconstruction/reconstruction.H"

#include "IOdictionary.H"
#include "Time.H"
#include "fvMesh.H"

namespace twoVelocity
{

using namespace Foam;

const Enum<formulation> formulationNames({{formulation::twoVelocity, "twoVelocity"},
                                          {formulation::oneVelocity, "oneVelocity"},
                                          {formulation::interfaceOnly, "interfaceOnly"}});

const Enum<regionMethod> regionMethodNames({{regionMethod::memfpa, "MEMFPA"},
                                            {regionMethod::emfpa, "EMFPA"},
                                            {regionMethod::naive, "naive"}});

namespace
{

void readPhases(const dictionary& dict, caseSettings& settings)
{
    if (!dict.found("phases"))
        stop(dict, "phases", "missing. Name the two phases, as in: phases (water air);");
    settings.phases = dict.get<wordList>("phases");
    if (settings.phases.size() != 2 || settings.phases[0] == settings.phases[1])
        stop(dict, "phases", "must name two different phases");
    for (const int phase : {0, 1})
    {
        const dictionary& properties = dict.subDict(settings.phases[phase]);
        const dimensionedScalar given("rho", properties);
        if (given.dimensions() != dimDensity && given.dimensions() != dimless)
            stop(properties, "rho", "its dimensions must be [1 -3 0 0 0 0 0], or left out");
        const scalar rho = given.value();
        if (!(rho > 0))
            stop(properties, "rho", "must be positive, and is " + toText(rho));
        settings.transport.rho[phase] = rho;
    }
}

//- An entry that is left out keeps the value that `chosen` has.
void readMethods(const dictionary& dict, transportSettings& chosen)
{
    if (dict.found("formulation"))
        chosen.model = readChoice(dict, "formulation", formulationNames);
    if (dict.found("donatingRegion"))
        chosen.regions = readChoice(dict, "donatingRegion", regionMethodNames);
    chosen.staggered = chosen.model != formulation::interfaceOnly;

    wordList reconstructions;
    for (const std::string& name : reconstruction::names())
        reconstructions.append(word(name));
    if (dict.found("reconstruction"))
        chosen.reconstruction = readChoice(dict, "reconstruction", reconstructions);

    wordList interpolants;
    for (const fluxInterpolant& interpolant : fluxInterpolant::all())
        interpolants.append(word(interpolant.name));
    if (dict.found("fluxInterpolant"))
        chosen.interpolant = readChoice(dict, "fluxInterpolant", interpolants);

    dict.readIfPresent("alphaMin", chosen.alphaMin);
    if (!(chosen.alphaMin > 0 && chosen.alphaMin <= 1))
        stop(dict, "alphaMin", "must be above 0 and at most 1, and is " + toText(chosen.alphaMin));
}

} // namespace

fileName caseFile(const fvMesh& mesh, const word& folder, const word& name)
{
    return folder / mesh.dbDir() / name;
}

dictionary readConstant(const fvMesh& mesh, const word& name, bool required)
{
    checkEncoding(mesh.time().globalPath() / caseFile(mesh, "constant", name));
    const IOdictionary file(IOobject(name, mesh.time().constant(), mesh,
                                     required ? IOobject::MUST_READ : IOobject::READ_IF_PRESENT,
                                     IOobject::NO_WRITE, false));
    return static_cast<const dictionary&>(file);
}

void refusePorosity(const dictionary& porosityProperties)
{
    if (porosityProperties.getOrDefault("porosityEnabled", false))
        stop(porosityProperties, "porosityEnabled",
             "only interIsoFoam has cells that are partly solid, and here they would be all fluid. "
             "Set it to false, and give the resistance alone as an explicitPorositySource in "
             "fvOptions");
}

const dictionary& settingsIn(const fvMesh& mesh)
{
    const dictionary& file = static_cast<const fvSolution&>(mesh);
    checkSpelling(file, "twoVelocityVOF");
    return file.found("twoVelocityVOF") ? file.subDict("twoVelocityVOF") : dictionary::null;
}

caseSettings::caseSettings(const fvMesh& mesh, const dictionary& given, const wordList& otherKeys)
    : dict(given)
{
    if (given.found("phases"))
        readPhases(given, *this);
    else
        readPhases(readConstant(mesh, "transportProperties"), *this);

    wordList keys = {"formulation", "reconstruction", "donatingRegion", "fluxInterpolant",
                     "alphaMin",    "cellFields",     "projection",     "writeApertures",
                     "audit",       "maxIterations",  "meshPath",       "outputFrame",
                     "writeDerived"};
    keys.append(otherKeys);
    if (given.found("phases"))
    {
        keys.append("phases");
        keys.append(phases);
    }
    checkKeys(given, keys);

    readMethods(given, transport);
    if (given.found("meshPath") &&
        readChoice(given, "meshPath", {"auto", "polyhedral"}) == "polyhedral")
        whyPolyhedral = "twoVelocityVOF/meshPath asks for it";
    cellFields = given.getOrDefault<wordList>("cellFields", {});
    for (const word& name : cellFields)
        if (std::count(cellFields.begin(), cellFields.end(), name) > 1 ||
            wordList({"alpha", "phi", "Un", "Uinflow"}).found(name))
            stop(given, "cellFields", "the name " + name + " is already in use");

    projection.add("solver", word("PCG"));
    projection.add("preconditioner", word("DIC"));
    projection.add("smoother", word("DICGaussSeidel"));
    projection.add("tolerance", 1e-8);
    projection.add("relTol", 0);
    projection.add("maxIter", 5000);
    if (given.found("projection"))
    {
        projection.merge(given.subDict("projection"));
        projection.name() = given.subDict("projection").name();
    }
}

} // namespace twoVelocity
