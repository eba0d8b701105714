// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Alpha in the children of cut cells that refinement has split. OpenFOAM gives each child its
// parent's value, which smears the interface. Here they are cut by a plane with the parent's normal
// instead. Its shift is found anew, because the children of a warped cell do not quite fill it.
#pragma once

#include "foam/mesh/gridAddressing.H"
#include "reconstruction/interfaceState.H"

#include "mapPolyMesh.H"

#include <map>

namespace twoVelocity
{

class splitCells
{
    struct family
    {
        std::vector<Foam::label> children;
        double alpha = 0;
        vec3 normal{};
    };

    //- By the parent's old label.
    std::map<Foam::label, family> families_;

public:
    //- Finds the parents whose old alpha is further than `uniform` from 0 and 1.
    splitCells(const Foam::mapPolyMesh& map, const Foam::scalarField& alpha, double uniform);

    bool empty() const { return families_.empty(); }

    //- From the grid and the planes that the mesh had before.
    void takeNormals(const gridAddressing& addressing, const interfaceState& state);

    //- Each child's label and alpha.
    std::vector<std::pair<Foam::label, double>> cut(const Foam::polyMesh& mesh) const;
};

} // namespace twoVelocity
