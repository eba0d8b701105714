// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The transport on a host solver's alpha and flux.
//
// The host's flux is solenoidal only to the tolerance of its pressure solver, and would take a full
// cell's alpha off 1 by deltaT |div(phi)| in each step. So alpha moves with a copy of that flux,
// whose divergence has been passed along a spanning tree to the open boundaries.
#pragma once

#include "foam/case/caseTransport.H"
#include "host/hostStep.H"

namespace twoVelocity
{

class hostedTransport : public caseTransport
{
    const bool movesAlpha_;
    bool saidProjected_ = false;

    std::vector<int> findOutlets() const override;
    bool movesAlpha() const override { return movesAlpha_; }
    const Foam::scalarField& alphaAtStart() const override;
    void setChildren(const cellValues& alpha) override;
    void loadFlux(const hostStep& step);

public:
    //- The scheme moves the host's alpha. A function object only follows it.
    hostedTransport(const Foam::fvMesh& mesh, caseSettings settings, bool movesAlpha);

    //- MULES leaves all of the liquid a little off 1. From now on that is not taken for an
    //  interface. load() calls this itself if it is given an alpha outside [0, 1].
    void expectNoise() { setUniform(tolerance::uniformInHost); }

    //- Collective. Sets alpha, the inflow and the flux for advance().
    void load(const hostStep& step);

    //- After load(), and before advance(): a face's flux of the alpha that the planes leave out.
    //  That is what a uniform cell holds beyond 0 or 1. It moves upwind, as it would under MULES.
    double residualFlux(const hostStep& step, int face) const;
};

} // namespace twoVelocity
