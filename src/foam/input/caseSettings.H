// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The phases of constant/transportProperties, and the twoVelocityVOF dictionary.
#pragma once

#include "settings/transportSettings.H"

#include "Enum.H"
#include "dictionary.H"
#include "wordList.H"

namespace Foam
{
class fvMesh;
}

namespace twoVelocity
{

struct caseSettings
{
    Foam::wordList phases;
    transportSettings transport;
    Foam::wordList cellFields;

    //- Why a lattice is to be taken as any other mesh, or empty.
    std::string whyPolyhedral;

    //- Whether the grid is to follow each point of the mesh, before any is seen to move.
    bool deforms = false;
    Foam::dictionary projection;

    //- As given, for errors that are found later.
    Foam::dictionary dict;

    //- `phases` and their densities come from `given` if it has them. `otherKeys` are the host's.
    caseSettings(const Foam::fvMesh& mesh, const Foam::dictionary& given,
                 const Foam::wordList& otherKeys = {});

    Foam::word named(const Foam::word& field, int phase) const
    {
        return field + "." + phases[phase];
    }
    Foam::word alphaName() const { return named("alpha", 0); }
};

//- The twoVelocityVOF dictionary of system/fvSolution, or an empty one.
const Foam::dictionary& settingsIn(const Foam::fvMesh& mesh);

//- The path of a file from the top of the case. It includes the mesh's region.
Foam::fileName caseFile(const Foam::fvMesh& mesh, const Foam::word& folder, const Foam::word& name);

//- A file of the constant folder, which need not be there unless `required`.
Foam::dictionary readConstant(const Foam::fvMesh& mesh, const Foam::word& name,
                              bool required = true);

//- Stops if constant/porosityProperties turns on interIsoFoam's porosity, which would be lost.
void refusePorosity(const Foam::dictionary& porosityProperties);

extern const Foam::Enum<regionMethod> regionMethodNames;

} // namespace twoVelocity
