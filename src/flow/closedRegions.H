// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A region with no open face must let out what it lets in, and only differences of its pressure
// count.
#pragma once

#include "flow/boundaryCondition.H"
#include "projection/spanningTree.H"

namespace twoVelocity
{

//- Collective. Scales the velocities that leave each closed region: the adjustable ones, or all of
//  them if they are off only by rounding. Throws a failure if neither will do.
//  Moving walls make up for a difference of up to `mostGrowth` times the region's volume. Those of
//  floating bodies do not count.
void balanceClosedRegions(const cellGrid& grid, const spanningTree& regions,
                          std::vector<boundaryCondition>& conditions, double mostGrowth = 0);

//- The value that the pressure is to have in a cell, which is negative on all ranks but one.
struct pressureReference
{
    int cell = cellGrid::noCell;
    double value = 0;
};

//- Collective. What to take off the pressure of each closed region, so that it meets the reference
//  if it has that cell, and else has a mean of zero.
std::vector<double> pressureLevels(const cellGrid& grid, const spanningTree& regions,
                                   const std::vector<double>& pressure,
                                   pressureReference reference);

} // namespace twoVelocity
