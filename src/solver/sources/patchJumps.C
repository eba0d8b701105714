// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Jumps of p_rgh across cyclic patches: porous baffles, fans and fixed jumps. OpenFOAM's condition
// gives the jump J for the last step's velocity u. A baffle is often too stiff to take it so, and
//
//     J(u') = J(u) - K (u' - u),      K = -dJ/du,
//
// where K comes from asking the condition again with a slightly larger flux.

#include "solver/sources/caseSource.H"

#include "jumpCyclicFvPatchFields.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

class patchJumps : public caseSource
{
    flowFields& fields_;
    const gridAddressing& addressing_;
    std::vector<faceForce> forces_;

    static bool hasJump(const fvPatchScalarField& patch)
    {
        return isA<jumpCyclicFvPatchScalarField>(patch);
    }

    //- From the cells of a patch that owns its pair to those beyond it, at this flux.
    tmp<scalarField> jumpAt(label patch, const scalarField& flux)
    {
        fvPatchScalarField& p_rgh = fields_.p_rgh.boundaryFieldRef()[patch];
        if (p_rgh.updated())
            p_rgh.evaluate();
        fields_.phi.boundaryFieldRef()[patch] == flux;
        fields_.updateMassFlux(patch);
        p_rgh.evaluate();
        return tmp<scalarField>::New(refCast<const jumpCyclicFvPatchScalarField>(p_rgh).jump()());
    }

    void addPair(const cyclicFvPatch& patch, double duration)
    {
        // A millionth of a cell in a step.
        const scalarField flux(fields_.phi.boundaryField()[patch.index()]);
        const scalar nudge = 1e-6 / (duration * max(gMax(patch.deltaCoeffs()), SMALL));
        const scalarField nudged(jumpAt(patch.index(), flux + nudge * patch.magSf()));
        const scalarField jump(jumpAt(patch.index(), flux));
        forAll(jump, i)
        {
            const scalar resistance = max((jump[i] - nudged[i]) / nudge, 0.0);
            const cellSide own = addressing_.sideOf[patch.start() + i];
            const cellSide other = addressing_.sideOf[patch.neighbFvPatch().start() + i];
            forces_.push_back({(own.isNeighbour() ? own : other).face(),
                               own.outward() * (jump[i] + resistance * flux[i] / patch.magSf()[i]),
                               resistance});
        }
    }

public:
    static bool isIn(const sourceContext& context)
    {
        bool any = false;
        for (const fvPatchScalarField& patch : context.fields.p_rgh.boundaryField())
            any = any || hasJump(patch);
        return any;
    }

    explicit patchJumps(const sourceContext& context)
        : fields_(context.fields), addressing_(context.addressing)
    {
    }

    bool usesVelocity() const override { return false; }

    void update(double duration) override
    {
        forces_.clear();
        for (const fvPatch& patch : fields_.mesh().boundary())
            if (const auto* pair = dynamic_cast<const cyclicFvPatch*>(&patch);
                pair && pair->owner() && hasJump(fields_.p_rgh.boundaryField()[patch.index()]))
                addPair(*pair, duration);
    }

    std::vector<faceForce> onFaces() const override { return forces_; }
};

const caseSource::registration<patchJumps> addPatchJumps("patchJumps");

} // namespace

} // namespace twoVelocity
