// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The steps by which a host has moved its interface, for a function object to follow.
#pragma once

#include "surfaceFields.H"
#include "volFields.H"

#include <memory>
#include <vector>

namespace twoVelocity
{

//- An object that is kept on a mesh and never written.
class meshResident : public Foam::regIOobject
{
public:
    meshResident(const Foam::fvMesh& mesh, const Foam::word& name)
        : Foam::regIOobject(Foam::IOobject(name, mesh.time().constant(), mesh))
    {
    }

    bool writeData(Foam::Ostream&) const override { return true; }

    template<class T>
    static T* find(const Foam::fvMesh& mesh)
    {
        return dynamic_cast<T*>(mesh.getObjectPtr<Foam::regIOobject>(T::residentName));
    }

    template<class T>
    static T& findOrMake(const Foam::fvMesh& mesh)
    {
        T* found = find<T>(mesh);
        return found ? *found : Foam::regIOobject::store(new T(mesh));
    }
};

//- Present on a mesh only when a function object wants the record.
class hostSteps : public meshResident
{
public:
    static constexpr const char* residentName = "twoVelocityVOF:steps";

    struct step
    {
        Foam::scalar start;
        Foam::scalar deltaT;

        //- At the start of the step, with the patch values that flow in.
        std::unique_ptr<Foam::volScalarField> alpha;
        std::unique_ptr<Foam::surfaceScalarField> phi;
    };

    //- The sub-cycles of the latest time step.
    std::vector<step> steps;

    explicit hostSteps(const Foam::fvMesh& mesh) : meshResident(mesh, residentName) {}

    //- An outer corrector takes the same steps again, and replaces them.
    void record(step latest)
    {
        while (!steps.empty() && steps.back().start > latest.start - 0.5 * latest.deltaT)
            steps.pop_back();
        steps.push_back(std::move(latest));
    }
};

template<class Field>
std::unique_ptr<Field> privateCopy(const Field& field)
{
    const Foam::IOobject name(field.name(), field.instance(), field.db(), Foam::IOobject::NO_READ,
                              Foam::IOobject::NO_WRITE, false);
    auto copy = std::make_unique<Field>(name, field.mesh(), field.dimensions());
    *copy == field;
    return copy;
}

} // namespace twoVelocity
