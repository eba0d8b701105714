// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The transport carries the velocities as they are at its start, but the fluid goes on accelerating
// on its way. Left at that, each step would lose the energy of its kick k, and a steady flow would
// feel a drag of first order in the step. The carrying velocity lags likewise. So u gets
//
//     -(deltaT/2) (u . grad(k) + du . grad(u)),
//
// by central differences, with du all that u changes in the step. In a travelling wave the two
// terms cancel. k jumps at the interface, whose cells are left out. Along a period no pressure
// takes up what the rest gives the whole, so that is taken off again.
#pragma once

namespace twoVelocity
{

//- A light gas is left out too. Its eddies would live longer and shorten the step, and a sheet's
//  slip is inferred less well.
inline bool gasCarriesKick(double rhoLiquid, double rhoGas)
{
    return rhoGas >= 0.05 * rhoLiquid;
}

} // namespace twoVelocity
