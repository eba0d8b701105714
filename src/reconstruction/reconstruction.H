// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Piecewise linear interface construction (PLIC): one plane in each cell that holds both phases.
// A method chooses the normal n. The plane n . x = s then has the shift s that cuts off alpha.
#pragma once

#include "reconstruction/interfaceState.H"

#include <memory>
#include <string>

namespace twoVelocity
{

class reconstruction
{
public:
    //- Returns null for a kind of grid that the method is not made for.
    using maker = std::unique_ptr<reconstruction> (*)(const cellGrid&);

    //- A static one of these in a method's own file makes the method a choice of `reconstruction`.
    struct registration
    {
        registration(const std::string& name, maker make);
    };

    static std::vector<std::string> names();

    //- The named method, or LVIRA if that one is not made for this grid.
    static std::unique_ptr<reconstruction> New(const cellGrid& grid, const std::string& name);

    //- The name of the method that New() gave.
    const std::string& name() const { return name_; }

    virtual ~reconstruction() = default;

    //- Collective. Sets the planes of these cells, which are owned and hold both phases.
    virtual void reconstruct(const std::vector<int>& cells, interfaceState& state) = 0;

private:
    std::string name_;
};

} // namespace twoVelocity
