// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The sources, on the staggered volumes. Each half of a cell gives its face the force on its own
// mass. So momentum is kept, drags in series add up, and on a uniform mesh a Coriolis force does no
// work.
#pragma once

#include "flow/flowSource.H"
#include "flow/lattice/faceMixture.H"

namespace twoVelocity
{

class faceSources
{
    const faceMixture& mixture_;
    const latticeGrid& grid_;
    const sourceList sources_;

    //- Per cell: the force and the drag, per volume and in the grid's axes.
    std::vector<cellForce> inCells_;

    void findInCells(const sourceList& active, const std::vector<double>& u);

public:
    //- Per face. The first is empty if no source is active, and the second if none has a drag.
    std::vector<double> acceleration;
    std::vector<double> drag;

    faceSources(const faceMixture& mixture, sourceList sources)
        : mixture_(mixture), grid_(mixture.grid), sources_(std::move(sources))
    {
    }

    //- Collective. With this mean velocity on the faces of the owned cells.
    void update(const std::vector<double>& u);

    //- Whether any depends on that. If so, this finds their acceleration anew, and keeps the drag.
    bool useVelocity() const;
    void updateAcceleration(const std::vector<double>& u)
    {
        std::vector<double> kept = std::move(drag);
        update(u);
        drag = std::move(kept);
    }

    //- What drag leaves of a face's velocity over a time.
    double retained(int face, double duration) const
    {
        return drag.empty() ? 1 : 1 / (1 + duration * drag[face]);
    }
};

} // namespace twoVelocity
