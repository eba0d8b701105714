// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The choices that the transport offers. docs/cases.md says what each means to a user.
#pragma once

#include <string>

namespace twoVelocity
{

enum class formulation
{
    twoVelocity,
    oneVelocity,
    interfaceOnly
};

//- The paper's three kinds of donating region.
enum class regionMethod
{
    memfpa,
    emfpa,
    naive
};

struct transportSettings
{
    formulation model = formulation::twoVelocity;
    regionMethod regions = regionMethod::memfpa;

    //- The names by which they are registered.
    std::string reconstruction = "heightFunction";
    std::string interpolant = "Fromm";

    //- CTU takes over where a phase ends the step with less than this fraction.
    double alphaMin = 0.5;
    double rho[2] = {1000, 1};

    //- Whether the staggered field Un is carried.
    bool staggered = true;

    //- Whether one velocity in the cells of a polyhedral grid is carried, in its place.
    bool collocated = false;

    //- Off for a host's flux, which is only as solenoidal as its pressure solver left it.
    bool project = true;

    //- For the flow solver. Its fluxes are solenoidal by construction, and are used as they are
    //  given; only the later parts of a divided step project the liquid's. Where it gives one flux
    //  for both phases, that moves their centre of mass.
    bool inFlow = false;

    //- The heavier phase, or the first of two that weigh the same.
    int liquid() const { return rho[1] > rho[0]; }
    int gas() const { return 1 - liquid(); }
};

} // namespace twoVelocity
