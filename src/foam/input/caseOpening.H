// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// How each of our programs opens a case, in place of createTime.H and createMesh.H.
#pragma once

#include "foam/input/dictionaryFiles.H"
#include "foam/input/foundationCases.H"
#include "foam/input/meshChanges.H"

#include "Time.H"
#include "argList.H"
#include "staticFvMesh.H"

#include <memory>

namespace twoVelocity
{

//- Call before the arguments are parsed.
inline void addRegionOption()
{
    Foam::argList::addOption("region", "name", "Use this mesh region");
}

//- This comes before any file is parsed, since v1912 cannot read the Foundation's headers.
inline void checkNotFoundation(const Foam::fileName& top)
{
    if (readText(top / "system/fvSolution").find("phases") == std::string::npos)
        checkNotRenamed(top / "constant", "transportProperties", "phaseProperties");
    if (readText(top / "system/controlDict").find("version") == std::string::npos &&
        OPENFOAM <= 1912)
        checkTurbulenceFile(top / "constant");
}

inline std::unique_ptr<Foam::Time> openTime(const Foam::argList& args)
{
    checkNotFoundation(args.globalPath());
    checkEncoding(args.globalPath() / "system" / Foam::Time::controlDictName);
    Foam::Info << "Create time\n" << Foam::endl;
    return std::make_unique<Foam::Time>(Foam::Time::controlDictName, args);
}

inline Foam::IOobject meshFile(const Foam::argList& args, const Foam::Time& time)
{
    const Foam::word region = args.getOrDefault<Foam::word>("region", Foam::fvMesh::defaultRegion);
    const Foam::fileName system = args.globalPath() / "system";
    for (const char* name : {"fvSchemes", "fvSolution"})
        checkEncoding((region == Foam::fvMesh::defaultRegion ? system : system / region) / name);
    return {region, time.timeName(), time, Foam::IOobject::MUST_READ};
}

inline std::unique_ptr<Foam::fvMesh> openMesh(const Foam::argList& args, const Foam::Time& time)
{
    return std::make_unique<Foam::fvMesh>(meshFile(args, time));
}

//- The mesh of dynamicMeshDict, which is static if there is no such file. So is a tank, for a
//  program that moves one itself.
inline std::unique_ptr<Foam::dynamicFvMesh>
openDynamicMesh(const Foam::argList& args, const Foam::Time& time, bool movesTanks = false)
{
    const Foam::IOobject file = meshFile(args, time);
    const Foam::word folder =
        file.name() == Foam::fvMesh::defaultRegion ? Foam::word() : file.name();
    checkEncoding(args.globalPath() / "constant" / folder / "dynamicMeshDict");
    const meshChanges changes(Foam::IOdictionary(
        Foam::IOobject("dynamicMeshDict", time.constant(), folder, time,
                       Foam::IOobject::READ_IF_PRESENT, Foam::IOobject::NO_WRITE, false)));
    if ((!changes.moves && !changes.refines) || (movesTanks && changes.isTank))
        return std::make_unique<Foam::staticFvMesh>(file);
    return std::unique_ptr<Foam::dynamicFvMesh>(Foam::dynamicFvMesh::New(file).ptr());
}

} // namespace twoVelocity
