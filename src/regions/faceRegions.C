// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "regions/lattice/latticeRegions.H"
#include "regions/polyhedral/polyRegions.H"

namespace twoVelocity
{

std::unique_ptr<faceRegions> faceRegions::New(const interfaceState& state)
{
    if (const auto* lattice = dynamic_cast<const latticeGrid*>(&state.grid))
    {
        if (state.grid.dims == 2)
            return std::make_unique<latticeRegions<2>>(*lattice, state);
        return std::make_unique<latticeRegions<3>>(*lattice, state);
    }
    const auto& poly = dynamic_cast<const polyGrid&>(state.grid);
    if (state.grid.dims == 2)
        return std::make_unique<polyRegions<2>>(poly, state);
    return std::make_unique<polyRegions<3>>(poly, state);
}

} // namespace twoVelocity
