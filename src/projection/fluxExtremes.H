// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The largest inflow and divergence of a flux, found in one pass.
#pragma once

#include "reconstruction/interfaceState.H"

namespace twoVelocity
{

//- What bounds a step, and how far a flux is from solenoidal. Maxima over all ranks, in 1/s.
struct fluxExtremes
{
    //- A cell's inflow over its volume, for the flux as given and reversed. Times deltaT, this is
    //  the paper's Courant number.
    double inflow[2] = {0, 0};

    //- Among the cells that must be solenoidal.
    double divergence = 0;

    double rate() const { return std::max(inflow[0], inflow[1]); }
    bool within(double tolerance) const { return divergence <= tolerance * rate(); }
};

//- Collective. The flux must be solenoidal in the cells that hold one of `phases`.
fluxExtremes findExtremes(const interfaceState& state, const std::vector<double>& flux,
                          phaseSet phases);

//- Collective. How far from solenoidal that flux is, and where.
std::string describeDivergence(const interfaceState& state, const std::vector<double>& flux,
                               phaseSet phases);

} // namespace twoVelocity
