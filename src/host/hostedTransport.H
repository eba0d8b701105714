// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The transport on a host solver's alpha and flux.
//
// The host's flux is solenoidal only to the tolerance of its pressure solver. In each step the
// alpha of a full cell therefore drifts by deltaT |div(phi)|. This class keeps that drift from
// being taken for an interface, and from building up.
#pragma once

#include "foam/case/caseTransport.H"
#include "host/hostStep.H"

namespace twoVelocity
{

class hostedTransport : public caseTransport
{
    bool saidProjected_ = false;

    double largestDrift(const hostStep& step) const;

public:
    hostedTransport(const Foam::fvMesh& mesh, caseSettings settings);

    //- Collective. Sets alpha, the inflow and the flux for advance().
    void load(const hostStep& step);

    //- After load(), and before advance(): a face's flux of the alpha that the planes leave out.
    //  That is what a uniform cell holds beyond 0 or 1. It moves upwind, as it would under MULES.
    double residualFlux(const hostStep& step, int face) const;
};

} // namespace twoVelocity
