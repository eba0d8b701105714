// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/boundaries/patchKinds.H"

#include "foam/fields/fieldAccess.H"
#include "settings/tolerances.H"

#include "fixedFluxPressureFvPatchScalarField.H"
#include "fixedValueFvPatchFields.H"
#include "jumpCyclicFvPatchFields.H"
#include "mixedFvPatchFields.H"
#include "processorCyclicPolyPatch.H"

#if __has_include("updateableSnGrad.H")
#include "updateableSnGrad.H"
using waitsForGradient = Foam::updateablePatchTypes::updateableSnGrad;
#else
using waitsForGradient = Foam::fixedFluxPressureFvPatchScalarField;
#endif

namespace twoVelocity
{

using namespace Foam;

namespace
{

const char* const permeable = "prghPermeableAlphaTotalPressure";

bool isAmong(const word& type, std::initializer_list<const char*> types)
{
    return std::find(types.begin(), types.end(), type) != types.end();
}

//- decomposePar leaves no jump on the faces of a cyclic patch that it puts between two ranks.
void refuseSplitJumps(const volScalarField& p_rgh)
{
    std::string cause;
    for (const polyPatch& patch : p_rgh.mesh().boundaryMesh())
        if (const auto* split = dynamic_cast<const processorCyclicPolyPatch*>(&patch);
            split &&
            isA<jumpCyclicFvPatchScalarField>(p_rgh.boundaryField()[split->referPatchID()]))
            cause = "patch " + split->referPatchName() +
                    ": its two sides are on different ranks, where its jump is lost. List it under "
                    "a preservePatches constraint in system/decomposeParDict, and decompose again";
    stopIfAny(fileOf(p_rgh), cause);
}

} // namespace

void checkPatches(const volScalarField& alpha, const volVectorField& U, const volScalarField& p_rgh)
{
    const auto check = [](const auto& field, const auto& isValid, const std::string& valid)
    {
        std::string cause;
        for (const auto& patch : field.boundaryField())
            if (!polyPatch::constraintType(patch.type()) && !isValid(patch))
                cause = "patch " + patch.patch().name() + ": twoVelocityFoam does not support " +
                        patch.type() + ". " +
                        (patch.coupled() ? "On a coupled patch only p_rgh can have a jump" : valid);
        stopIfAny(fileOf(field), cause);
    };
    const auto isSet = [](const auto& patch)
    { return !patch.coupled() && patch.type() != "calculated"; };
    check(alpha, isSet, "Use zeroGradient, inletOutlet, fixedValue or a contact angle");
    check(U, isSet, "Use a condition that sets the velocity or its gradient");
    check(
        p_rgh,
        [](const fvPatchScalarField& patch)
        {
            return mayBeOpen(patch) || isA<fixedFluxPressureFvPatchScalarField>(patch) ||
                   isA<jumpCyclicFvPatchScalarField>(patch) ||
                   isAmong(patch.type(), {"zeroGradient", "slip", "fixedFluxExtrapolatedPressure"});
        },
        "Use fixedFluxPressure or zeroGradient where U gives the flow. Elsewhere use a condition "
        "that fixes the value, such as totalPressure");
    refuseSplitJumps(p_rgh);
}

bool mayBeOpen(const fvPatchScalarField& p_rgh)
{
    return isA<fixedValueFvPatchScalarField>(p_rgh) || p_rgh.type() == permeable;
}

boolList openFaces(const fvPatchScalarField& p_rgh)
{
    boolList open(p_rgh.size(), mayBeOpen(p_rgh));
    if (const auto* mixed = dynamic_cast<const mixedFvPatchScalarField*>(&p_rgh))
        for (label i = 0; i < open.size(); ++i)
            open[i] = mixed->valueFraction()[i] > 0.5;
    return open;
}

bool givesStaticPressure(const fvPatchScalarField& p_rgh)
{
    return isAmong(p_rgh.type(), {"prghPressure", "prghTotalPressure", permeable});
}

void setGradient(fvPatchScalarField& p_rgh, const std::function<scalar(label)>& onFace)
{
    auto* waiting = dynamic_cast<waitsForGradient*>(&p_rgh);
    if (!waiting)
        return;
    scalarField gradient(p_rgh.size(), Zero);
    for (label i = 0; onFace && i < gradient.size(); ++i)
        gradient[i] = onFace(i);
    waiting->updateSnGrad(gradient);
}

bool isSteady(const word& type)
{
    return isAmong(type, {"noSlip", "slip", "symmetry", "symmetryPlane", "fixedValue",
                          "movingWallVelocity", "constantAlphaContactAngle"});
}

//- The wave models read alpha, whose cells are always current.
bool isLocal(const word& type)
{
    return isSteady(type) || polyPatch::constraintType(type) ||
           isAmong(type, {"zeroGradient", "inletOutlet", "pressureInletOutletVelocity",
                          "totalPressure", "prghPressure", "prghTotalPressure", "fixedFluxPressure",
                          "waveAlpha", "waveVelocity"});
}

bool isOfOnePhase(const fvPatchScalarField& alpha)
{
    return alpha.type() == "fixedValue" && (gMin(alpha) == 1 || gMax(alpha) == 0);
}

bool slides(const fvPatchVectorField& U)
{
    return isAmong(U.type(), {"slip", "symmetry", "symmetryPlane"});
}

bool isWall(const fvPatchVectorField& U)
{
    if (U.type() == "fixedValue")
        return gMax(mag(U & U.patch().nf()) - tolerance::wallFlux * mag(U)) <= 0;
    return slides(U) || isAmong(U.type(), {"noSlip", "partialSlip", "movingWallVelocity",
                                           "rotatingWallVelocity", "translatingWallVelocity"});
}

} // namespace twoVelocity
