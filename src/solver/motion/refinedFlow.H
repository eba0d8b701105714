// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Carries a flow's cell values through the splitting and merging of cells, and keeps its momentum.
//
// The children of a cell with one phase get its velocity and its gradient. Those of a mixed cell
// all get its velocity, so each phase keeps its own momentum. Merged cells take the mean by mass.
#pragma once

#include "flow/polyhedral/polyFlow.H"
#include "foam/case/caseTransport.H"

namespace twoVelocity
{

class refinedFlow : public refinementListener
{
    //- Vectors are in the mesh's axes.
    struct cellState
    {
        vec3 velocity;
        vec3 acceleration;
        vec3 gridVelocity;
        double p_rgh;
    };

    Foam::fvMesh& mesh_;
    const Foam::volScalarField& alpha_;

    //- The flow that is being refined, until the first mapping has taken its state.
    const polyFlow* flow_ = nullptr;
    const gridAddressing* addressing_ = nullptr;
    double rho_[2] = {};
    bool deforms_ = false;

    //- By the mesh's label. Empty between refinements.
    std::vector<cellState> cells_;

    std::map<Foam::label, vectorGradient> takeState(const Foam::mapPolyMesh& map);
    void beforeUpdate() override {}
    std::function<void()> beforeMapping(const Foam::mapPolyMesh& map) override;

public:
    //- It must be made before the transport, which gives its grid up at the first mapping.
    refinedFlow(Foam::fvMesh& mesh, const Foam::volScalarField& alpha)
        : refinementListener(mesh), mesh_(mesh), alpha_(alpha)
    {
    }

    //- Collective. Lets the mesh split and merge cells. If that is true, the flow is of no more
    //  use.
    bool refine(const polyFlow& flow, const caseTransport& transport);

    //- Then: gives the new engine its velocity, and the new flow the rest.
    void loadVelocity(const caseTransport& transport) const;
    void resume(polyFlow& flow, const gridAddressing& addressing);
};

} // namespace twoVelocity
