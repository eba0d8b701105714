// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What all reconstructions on a lattice share. A method is a class template with
//
//     explicit Method(const latticeGrid&);
//     vec<D> normal(int cell, const interfaceState&);
//
// The normal points out of phase 0, and need not have unit length. It may read alpha up to
// latticeGrid::ghostLayers cells away.
#pragma once

#include "geometry/boxCut.H"
#include "grid/lattice/latticeGrid.H"
#include "reconstruction/reconstruction.H"

namespace twoVelocity
{

template<template<int> class Method, int D>
class latticeReconstruction final : public reconstruction
{
    const latticeGrid& grid_;
    Method<D> method_;

public:
    explicit latticeReconstruction(const latticeGrid& grid) : grid_(grid), method_(grid) {}

    void reconstruct(const std::vector<int>& cells, interfaceState& state) override
    {
        for (const int cell : cells)
        {
            const vec<D> normal = method_.normal(cell, state);
            const double shift = boxCut(normal, grid_.size<D>(cell)).shift(state.alpha[cell]);
            state.planes[cell] = {resized<3>(normal), shift};
        }
    }
};

//- The reconstruction::maker of such a method.
template<template<int> class Method>
std::unique_ptr<reconstruction> onLattice(const cellGrid& grid)
{
    const auto* lattice = dynamic_cast<const latticeGrid*>(&grid);
    if (!lattice)
        return nullptr;
    if (grid.dims == 2)
        return std::make_unique<latticeReconstruction<Method, 2>>(*lattice);
    return std::make_unique<latticeReconstruction<Method, 3>>(*lattice);
}

} // namespace twoVelocity
