// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "foam/input/meshChanges.H"

#include "foam/input/foundationCases.H"

#include <regex>

namespace twoVelocity
{

using namespace Foam;

namespace
{

struct refusedMesh
{
    const char* pattern;
    const char* what;
};

const refusedMesh refusedMeshes[] = {
    {"[oO]verset", "is an overset mesh"},
    {"AMI", "has AMI patches"},
    {"Balanced", "moves cells between ranks"},
    {"linearValve|mixerFvMesh", "has sliding interfaces or layer addition"},
    {"[tT]opo|[lL]ayer", "changes cells by layer addition or another mesh modifier"}};

} // namespace

meshChanges::meshChanges(const dictionary& dict)
    : type(dict.getOrDefault<word>("dynamicFvMesh", "staticFvMesh"))
{
    for (const word key : {"mover", "topoChanger"})
        if (dict.isDict(key) && !dict.found("dynamicFvMesh"))
            refuseFoundation(dict.name(), "it has the entry '" + key + "'");
    for (const refusedMesh& refused : refusedMeshes)
        if (std::regex_search(type, std::regex(refused.pattern)))
            stop(dict, "dynamicFvMesh",
                 type + " " + refused.what +
                     ", which is not supported. Valid choices: staticFvMesh, dynamicRefineFvMesh, "
                     "and meshes that only move their points, such as dynamicMotionSolverFvMesh");

    // Newer versions of OpenFOAM let a refining mesh have motion solvers too.
    refines = type == "dynamicRefineFvMesh";
    moves = refines ? dict.found("solvers") : type != "staticFvMesh";

    const word key =
        dict.found("solver") && !dict.found("motionSolver") ? "solver" : "motionSolver";
    const dictionary& coeffs = dict.optionalSubDict("solidBodyCoeffs");
    isTank = type == "dynamicMotionSolverFvMesh" && !dict.isDict(key) &&
             dict.getOrDefault<word>(key, "") == "solidBody" &&
             coeffs.getOrDefault<word>("cellZone", "none") == "none" &&
             coeffs.getOrDefault<word>("cellSet", "none") == "none";
}

} // namespace twoVelocity
