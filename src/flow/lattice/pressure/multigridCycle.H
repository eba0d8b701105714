// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// One symmetric V-cycle for the matrix of gridLevel.H, as a preconditioner of conjugate gradients.
#pragma once

#include "flow/lattice/pressure/gridLevel.H"

namespace twoVelocity
{

class multigridCycle
{
    std::vector<std::unique_ptr<gridLevel>> levels_;

    void vCycle(std::size_t index);

public:
    //- Collective, as all that follows is.
    explicit multigridCycle(const latticeGrid& grid);

    //- Its rows are those of the grid's owned cells.
    gridLevel& finest() { return *levels_[0]; }

    //- Call once the finest level's owned cells have their matrix.
    void completeMatrices();

    //- From the finest level's b to its x.
    void apply() { vCycle(0); }
};

} // namespace twoVelocity
