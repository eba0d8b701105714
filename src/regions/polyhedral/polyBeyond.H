// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The vertices of open patches near a face of a polyhedral mesh.
#pragma once

#include "regions/beyondPatches.H"
#include "regions/polyhedral/upwindEye.H"

namespace twoVelocity
{

template<int D>
class polyBeyond : public beyondPatches<D>
{
    const upwindEye<D>& eye_;
    const interfaceState& state_;
    std::vector<int> near_;

public:
    polyBeyond(const upwindEye<D>& eye, const interfaceState& state)
        : beyondPatches<D>(state), eye_(eye), state_(state)
    {
    }

    //- Adds those of the boundary faces that touch this face, measured from the eye.
    void findAbout(int face)
    {
        const polyGrid& grid = eye_.grid();
        near_.clear();
        for (const int v : grid.faceVertices[face])
            for (const int index : grid.vertexBoundary[v])
                for (const int other : grid.faceVertices[grid.boundary[index].face])
                    if (state_.continuesAt(index) && !std::count(near_.begin(), near_.end(), other))
                        near_.push_back(other);
        for (const int v : near_)
        {
            for (const int index : grid.vertexBoundary[v])
            {
                const int corner = grid.cornerVertex(grid.boundary[index].cell);
                this->addFace(index, resized<D>(grid.between(v, corner)));
            }
            this->addVertex(eye_.toVertex(v));
        }
    }
};

} // namespace twoVelocity
