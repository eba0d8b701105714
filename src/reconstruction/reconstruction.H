// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// PLIC: one plane in each cell that holds both phases.
#pragma once

#include "reconstruction/interfaceState.H"

#include <memory>

namespace twoVelocity
{

enum class reconstructionMethod
{
    heightFunction,
    elvira,
    lvira
};

class reconstruction
{
public:
    //- A polyhedral grid has LVIRA alone.
    static std::unique_ptr<reconstruction> select(const cellGrid& grid,
                                                  reconstructionMethod method);

    virtual ~reconstruction() = default;

    //- Collective. Sets the planes of these cells, which are owned and hold both phases.
    virtual void reconstruct(const std::vector<int>& cells, interfaceState& state) = 0;
};

} // namespace twoVelocity
