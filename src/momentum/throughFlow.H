// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The velocity w with which a phase leaves a cell that has little of it. A cell gives its own
// volume V first. If more than that leaves, the rest has passed through, and has the mean of what
// entered:
//
//     w = u + max(1 - V/V_out, 0) (sum of F_in w_upwind/sum of F_in - u).
//
// So what stays behind is a mean of old velocities, as under CTU. But this needs only each face's
// whole flux, and not its donors' parts, which are dear on polyhedra. It also holds where a rough
// flow takes more from one donor than that has, for which CTU must halve the step.
#pragma once

#include "grid/polyhedral/cellMetrics.H"
#include "momentum/phaseMotion.H"

namespace twoVelocity
{

class throughFlow
{
    struct upwindCell
    {
        int cell;
        double weight;
    };

    //- A cell with more leaving than it has. `known` is the part of w - u that is not its upwind
    //  cells' w - u.
    struct passage
    {
        int cell;
        vec3 known;
    };

    const cellMetrics& metrics_;
    std::vector<passage> passages_;
    packedLists<upwindCell> upwind_;

    //- Per cell: w - u.
    std::vector<vec3> change_;

    void addCell(int cell, const phaseMotion& motion, const std::vector<vec3>& u,
                 const std::vector<vec3>& inflow);

public:
    explicit throughFlow(const cellMetrics& metrics)
        : metrics_(metrics), change_(metrics.grid.nCells())
    {
    }

    //- Collective. u must have its ghosts. `inflow` is per boundary face, and may be `absent`.
    void update(const phaseMotion& motion, const std::vector<vec3>& u,
                const std::vector<vec3>& inflow);

    //- w - u.
    const vec3& operator[](int cell) const { return change_[cell]; }
};

} // namespace twoVelocity
