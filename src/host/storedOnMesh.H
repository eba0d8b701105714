// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// State that outlives the scheme or function object that made it. OpenFOAM constructs a scheme anew
// at each call, and a function object anew after some edits of controlDict.
#pragma once

#include "fvMesh.H"

namespace twoVelocity
{

//- Holds a T in the mesh's registry, which destroys it with the mesh. It is never written.
template<class T>
class storedOnMesh : public Foam::regIOobject
{
    T value_{};

    storedOnMesh(const Foam::fvMesh& mesh, const Foam::word& name)
        : Foam::regIOobject(Foam::IOobject(name, mesh.time().constant(), mesh))
    {
    }

public:
    //- Null if there is none.
    static T* find(const Foam::fvMesh& mesh, const Foam::word& name)
    {
        auto* found = dynamic_cast<storedOnMesh*>(mesh.getObjectPtr<Foam::regIOobject>(name));
        return found ? &found->value_ : nullptr;
    }

    static T& findOrMake(const Foam::fvMesh& mesh, const Foam::word& name)
    {
        T* found = find(mesh, name);
        return found ? *found : Foam::regIOobject::store(new storedOnMesh(mesh, name)).value_;
    }

    bool writeData(Foam::Ostream&) const override { return true; }
};

} // namespace twoVelocity
