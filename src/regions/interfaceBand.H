// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The band: the cells whose alpha can change in a step, and their faces. Only those need regions.
//
// A cell is in the band if it is mixed, or shares a vertex with a cell that is mixed or is full of
// the other phase. That rule is local, so all ranks apply it alike. Each band is found within the
// last one, so the cost follows the interface and not the mesh.
#pragma once

#include "reconstruction/interfaceState.H"

namespace twoVelocity
{

class interfaceBand
{
    const interfaceState& state_;
    indexSet cells_;
    indexSet nearUniform_;

    //- The cells that the interface touches, by their phaseSet: mixed cells, and uniform cells that
    //  share a face with one of the other phase.
    std::vector<int> interfaceCells_[4];
    std::vector<int> mixed_;
    std::vector<int> active_;
    std::vector<int> faces_;
    std::vector<int> place_;
    bool searchEverywhere_ = true;

    void noteIfAtInterface(int cell);
    void findCells(const std::vector<int>& open, int lastLayer);

public:
    explicit interfaceBand(const interfaceState& state)
        : state_(state), cells_(state.grid.nCells()), nearUniform_(state.grid.nCells()),
          place_(state.grid.nFaces(), -1)
    {
    }

    //- The next search covers the whole grid, because alpha was set from outside.
    void alphaChanged() { searchEverywhere_ = true; }

    //- Finds the cells that hold both phases, and those where a full cell meets an empty one.
    void findInterface();

    //- Finds the band about those cells, and about the `open` boundary faces that let another phase
    //  in. Or takes every cell. Cells up to ghost layer `activeLayer` are active, and cells() has
    //  one layer more.
    void surround(const std::vector<int>& open, bool everywhere, int activeLayer);

    //- The owned cells that hold both phases.
    const std::vector<int>& mixed() const { return mixed_; }

    //- The cells with just these phases that the interface touches. Ghosts are among them.
    const std::vector<int>& touched(phaseSet phases) const { return interfaceCells_[phases]; }
    const std::vector<int>& cells() const { return cells_.members(); }

    //- The cells whose new alpha this rank computes.
    const std::vector<int>& active() const { return active_; }
    const std::vector<int>& faces() const { return faces_; }

    //- A face's place in faces(), or -1.
    int place(int face) const { return place_[face]; }
};

} // namespace twoVelocity
