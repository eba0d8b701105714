// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Tells the transport when dynamicRefineFvMesh is about to split or merge cells.
//
// OpenFOAM has no call for the moment before it maps the fields, and makes a scheme only after the
// first refinement. So loading this library puts a subclass in the place of dynamicRefineFvMesh.
// On a mesh with no listeners it changes nothing.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace Foam
{
class fvMesh;
class mapPolyMesh;
} // namespace Foam

namespace twoVelocity
{

class refinementListener
{
    const Foam::fvMesh& listensTo_;

public:
    //- A static one of these may make a listener, before each update of a mesh.
    struct maker
    {
        explicit maker(void (*make)(const Foam::fvMesh&));
    };

    //- Whether a mesh tells its listeners. One that was made before the library was loaded cannot.
    static bool isHeard(const Foam::fvMesh& mesh);

    //- Collective. The two halves of such a mesh's update(). The first is true if any cell has
    //  changed. The surface fields with these names get no new flux from OpenFOAM.
    static bool splitAndMerge(Foam::fvMesh& mesh, const std::vector<std::string>& ownFluxes);
    static void movePoints(Foam::fvMesh& mesh);

    explicit refinementListener(const Foam::fvMesh& mesh);
    refinementListener(const refinementListener&) = delete;
    refinementListener& operator=(const refinementListener&) = delete;
    virtual ~refinementListener();

    const Foam::fvMesh& mesh() const { return listensTo_; }

    //- Collective, as the next is. The mesh has not changed yet, and may not.
    virtual void beforeUpdate() = 0;

    //- The mesh has its new cells, and the fields their old values. Returns what to do once
    //  OpenFOAM has mapped them.
    virtual std::function<void()> beforeMapping(const Foam::mapPolyMesh& map) = 0;
};

} // namespace twoVelocity
