// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The cells whose alpha can change in a step, and their faces. Each band is found from the last, so
// the cost follows the interface. A cell is in the band if it or a cell at one of its vertices
// holds a phase that the other does not, or both phases: a rule that every rank can apply alike.
#pragma once

#include "reconstruction/interfaceState.H"

namespace twoVelocity
{

class interfaceBand
{
    const interfaceState& state_;
    indexSet cells_;
    indexSet nearUniform_;

    //- By phaseSet: the cells that hold both phases, and those where a full one meets an empty one.
    std::vector<int> front_[4];
    std::vector<int> mixed_;
    std::vector<int> active_;
    std::vector<int> faces_;
    std::vector<int> place_;
    bool fresh_ = true;

    void examine(int cell);
    void findCells(const std::vector<int>& open, int lastLayer);

public:
    explicit interfaceBand(const interfaceState& state)
        : state_(state), cells_(state.grid.nCells()), nearUniform_(state.grid.nCells()),
          place_(state.grid.nFaces(), -1)
    {
    }

    //- The next search covers the whole grid, because alpha was set from outside.
    void forget() { fresh_ = true; }

    //- Finds the cells that hold both phases, and those where a full cell meets an empty one.
    void findFront();

    //- Surrounds those and the `open` boundary faces that let another phase in, or takes every
    //  cell. Cells up to ghost layer `activeLayer` are moved on, and one more layer is listed.
    void surround(const std::vector<int>& open, bool everywhere, int activeLayer);

    //- The owned cells that hold both phases.
    const std::vector<int>& mixed() const { return mixed_; }
    const std::vector<int>& cells() const { return cells_.members(); }
    const std::vector<int>& active() const { return active_; }
    const std::vector<int>& faces() const { return faces_; }

    //- A face's place in faces(), or -1.
    int place(int face) const { return place_[face]; }
};

} // namespace twoVelocity
