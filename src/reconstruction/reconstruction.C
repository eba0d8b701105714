// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "reconstruction/latticeReconstruction.H"
#include "reconstruction/polyReconstruction.H"

namespace twoVelocity
{

std::unique_ptr<reconstruction> reconstruction::select(const cellGrid& grid,
                                                       reconstructionMethod method)
{
    if (const auto* lattice = dynamic_cast<const latticeGrid*>(&grid))
    {
        if (grid.dims == 2)
            return std::make_unique<latticeReconstruction<2>>(*lattice, method);
        return std::make_unique<latticeReconstruction<3>>(*lattice, method);
    }
    const auto& poly = dynamic_cast<const polyGrid&>(grid);
    if (grid.dims == 2)
        return std::make_unique<polyReconstruction<2>>(poly);
    return std::make_unique<polyReconstruction<3>>(poly);
}

} // namespace twoVelocity
