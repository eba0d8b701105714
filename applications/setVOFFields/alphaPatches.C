// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "alphaPatches.H"

#include "foam/fields/fieldAccess.H"

#include "mixedFvPatchFields.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

labelHashSet chosenPatches(const dictionary& dict, const polyBoundaryMesh& patches)
{
    labelHashSet chosen;
    for (const wordRe& name : dict.getOrDefault<wordRes>("patches", wordRes()))
    {
        DynamicList<label> found;
        for (label p = 0; p < patches.nNonProcessor(); ++p)
            if (const wordList& groups = patches[p].inGroups();
                name.match(patches[p].name()) ||
                std::any_of(groups.begin(), groups.end(),
                            [&](const word& g) { return name.match(g); }))
                found.append(p);
        if (found.empty())
        {
            std::string valid;
            for (label p = 0; p < patches.nNonProcessor(); ++p)
                valid += (p > 0 ? ", " : "") + patches[p].name();
            stop(dict, "patches",
                 "the mesh has no patch " + name + ".\n    Valid choices: " + valid);
        }
        chosen.insert(found);
    }
    return chosen;
}

scalarField faceFractions(const fvPatch& patch, const gridAddressing& addressing,
                          const shapeList& region)
{
    scalarField fractions(patch.size(), Zero);
    forAll(patch, i)
    {
        if (const cellSide side = addressing.sideOf[patch.start() + i]; side.code >= 0)
            fractions[i] = areaFraction(*addressing.grid, side.face(), region);
    }
    return fractions;
}

} // namespace

void fillPatches(const dictionary& dict, const gridAddressing& addressing, const shapeList& region,
                 volScalarField& alpha)
{
    const polyBoundaryMesh& patches = alpha.mesh().boundaryMesh();
    const labelHashSet chosen = chosenPatches(dict, patches);
    for (label p = 0; p < patches.nNonProcessor(); ++p)
    {
        fvPatchScalarField& values = alpha.boundaryFieldRef()[p];
        const word& name = patches[p].name();
        const bool fillable = values.type() == "fixedValue" || values.type() == "inletOutlet";
        if (chosen.found(p) && !fillable)
            stop(dict, "patches",
                 name + " is " + values.type() + " in " + fileOf(alpha) +
                     ", and would not keep the values. Make it fixedValue or inletOutlet");
        if (!fillable)
        {
            if (isFixed(values))
                Info << "Patch " << name << " of " << alpha.name() << " is " << values.type()
                     << ", and is left as it was" << endl;
            continue;
        }

        auto* mixed = dynamic_cast<mixedFvPatchScalarField*>(&values);
        scalarField& inflow = mixed ? mixed->refValue() : values;
        const scalarField fractions(faceFractions(values.patch(), addressing, region));
        if (chosen.found(p))
        {
            inflow = fractions;
            values == fractions;
            Info << "Filled patch " << name << " of " << alpha.name() << " from the shapes" << endl;
        }
        else if (const bool differs = gMax(mag(inflow - fractions)()) > 1e-6; differs || !mixed)
        {
            Info << "Patch " << name << " of " << alpha.name() << " is " << values.type()
                 << ", and is left as it was";
            if (differs)
                Info << ". It differs from the shapes: to fill it, add 'patches (" << name << ");'";
            Info << endl;
        }
    }
}

} // namespace twoVelocity
