// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What has no potential in the frame of a turning tank: -2 omega x u - d(omega)/dt x x.

#include "solver/sources/caseSource.H"

namespace twoVelocity
{

namespace
{

class frameInertia : public caseSource
{
    const cellGrid& grid_;
    const frameRotation& frame_;

public:
    static bool isIn(const sourceContext& context) { return context.tank.moves(); }

    explicit frameInertia(const sourceContext& context)
        : grid_(*context.addressing.grid), frame_(context.fluids.frame)
    {
    }

    bool readsFields() const override { return false; }
    bool isActive() const override { return frame_.turns; }

    cellForce inCell(const sourceCell& cell) const override
    {
        const vec3 coriolis =
            frameRotation::times(frame_.spin, 2 * grid_.gridVector(cell.velocity));
        const vec3 euler =
            frameRotation::times(frame_.spinUp, grid_.gridVector(cell.position - grid_.origin));
        return {-1 * grid_.meshVector(coriolis + euler), {}};
    }
};

const caseSource::registration<frameInertia> addFrameInertia("frameInertia");

} // namespace

} // namespace twoVelocity
