// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "host/schemeSettings.H"

#include "Switch.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

void checkMules(const dictionary& controls, const word& alphaName,
                std::vector<requiredEntry>& unmet)
{
    const auto require = [&](bool met, const word& key, const char* value)
    {
        if (!met)
            unmet.push_back({"fvSolution", {"solvers", alphaName}, key, value, ""});
    };
    require(controls.getOrDefault<scalar>("cAlpha", 0) == 0, "cAlpha", "0");
    require(controls.getOrDefault<scalar>("scAlpha", 0) == 0, "scAlpha", "0");
    require(!controls.getOrDefault("MULESCorr", false), "MULESCorr", "no");
    require(controls.getOrDefault<label>("nAlphaCorr", 1) == 1, "nAlphaCorr", "1");
    require(controls.getOrDefault<scalar>("extremaCoeff", 0) >= 1, "extremaCoeff", "1");
    require(controls.getOrDefault<scalar>("smoothLimiter", 0) == 0, "smoothLimiter", "0");
}

void checkTimeSchemes(const dictionary& schemes, std::vector<requiredEntry>& unmet)
{
    const auto requireEuler = [&](const word& key)
    {
        unmet.push_back(
            {"fvSchemes", {"ddtSchemes"}, key, "Euler", "in place of " + schemeName(schemes, key)});
    };

    // A default of localEuler turns local time stepping on, whatever ddt(alpha) is.
    const bool hasOwn = schemes.found("ddt(alpha)");
    if (hasOwn ? schemeName(schemes, "default") == "localEuler"
               : schemeName(schemes, "default") != "Euler")
        requireEuler("default");
    if (hasOwn && schemeName(schemes, "ddt(alpha)") != "Euler")
        requireEuler("ddt(alpha)");
}

} // namespace

word schemeName(const dictionary& schemes, const word& key)
{
    return schemes.found(key) ? word(schemes.lookup(key)) : word("none");
}

std::vector<requiredEntry> unmetSettings(const dictionary& controlDict, const dictionary& fvSchemes,
                                         const dictionary& fvSolution, const word& alphaName)
{
    std::vector<requiredEntry> unmet;
    const dictionary& controls = fvSolution.subDict("solvers").subDict(alphaName);
    checkMules(controls, alphaName, unmet);
    checkTimeSchemes(fvSchemes.subDict("ddtSchemes"), unmet);

    const label nSubCycles = controls.getOrDefault<label>("nAlphaSubCycles", 1);
    const scalar courant = min(controlDict.getOrDefault<scalar>("maxCo", 1),
                               controlDict.getOrDefault<scalar>("maxAlphaCo", 1));
    if (controlDict.getOrDefault("adjustTimeStep", false) && courant > scalar(nSubCycles))
        unmet.push_back({"controlDict", wordList(), "maxAlphaCo", std::to_string(nSubCycles),
                         "for a Courant number of at most 1 in each sub-cycle"});
    return unmet;
}

} // namespace twoVelocity
