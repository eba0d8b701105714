// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "foam/mesh/refinementListener.H"

#include "foam/mesh/gridAddressing.H"

#include "dynamicMotionSolverListFvMesh.H"
#include "dynamicRefineFvMesh.H"
#include "volMesh.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

//- In the order of their making, which is the same on all ranks.
std::vector<refinementListener*>& listeners()
{
    static std::vector<refinementListener*> all;
    return all;
}

std::vector<void (*)(const fvMesh&)>& makers()
{
    static std::vector<void (*)(const fvMesh&)> all;
    return all;
}

class heardRefineFvMesh final : public dynamicRefineFvMesh
{
    //- In newer versions it has motion solvers too.
    static constexpr bool canMove =
        std::is_base_of_v<dynamicMotionSolverListFvMesh, dynamicRefineFvMesh>;

    void announce()
    {
        for (const auto make : makers())
            make(*this);
        for (refinementListener* listener : listeners())
            if (&listener->mesh() == this)
                listener->beforeUpdate();

        // Newer versions map the old volumes, which they keep only if someone has asked for V().
        V();
    }

public:
    template<class... Arguments>
    explicit heardRefineFvMesh(const IOobject& io, Arguments... arguments)
        : dynamicRefineFvMesh(io, arguments...)
    {
    }

    bool update() override
    {
        announce();
        return dynamicRefineFvMesh::update();
    }

    template<class Mesh>
    static bool splitAndMerge(Mesh& mesh, const std::vector<std::string>& ownFluxes)
    {
        for (const std::string& name : ownFluxes)
            mesh.correctFluxes_.set(word(name), "none");
        mesh.announce();
        if constexpr (canMove)
            return mesh.updateTopology();
        else
            return mesh.dynamicRefineFvMesh::update();
    }

    template<class Mesh>
    static void move(Mesh& mesh)
    {
        if constexpr (canMove)
            mesh.dynamicMotionSolverListFvMesh::update();
    }

    void updateMesh(const mapPolyMesh& map) override
    {
        std::vector<std::function<void()>> afterMapping;
        for (refinementListener* listener : listeners())
            if (&listener->mesh() == this)
                afterMapping.push_back(listener->beforeMapping(map));
        gridAddressing::forget(*this);
        dynamicRefineFvMesh::updateMesh(map);
        for (const auto& finish : afterMapping)
            finish();
    }
};

template<class... Arguments>
autoPtr<dynamicFvMesh> makeMesh(const IOobject& io, Arguments... arguments)
{
    return autoPtr<dynamicFvMesh>(new heardRefineFvMesh(io, arguments...));
}

//- Newer versions of OpenFOAM have a second table, which they search first.
template<class Mesh>
auto replaceTwoStepConstructor(int) -> decltype(Mesh::doInitConstructorTablePtr_, bool())
{
    return Mesh::doInitConstructorTablePtr_->set(dynamicRefineFvMesh::typeName, makeMesh<bool>);
}

template<class Mesh>
bool replaceTwoStepConstructor(long)
{
    return true;
}

[[maybe_unused]] const bool replaced =
    dynamicFvMesh::IOobjectConstructorTablePtr_->set(dynamicRefineFvMesh::typeName, makeMesh<>) &&
    replaceTwoStepConstructor<dynamicFvMesh>(0);

} // namespace

refinementListener::maker::maker(void (*make)(const fvMesh&))
{
    makers().push_back(make);
}

bool refinementListener::isHeard(const fvMesh& mesh)
{
    return dynamic_cast<const heardRefineFvMesh*>(&mesh) != nullptr;
}

bool refinementListener::splitAndMerge(fvMesh& mesh, const std::vector<std::string>& ownFluxes)
{
    return heardRefineFvMesh::splitAndMerge(dynamic_cast<heardRefineFvMesh&>(mesh), ownFluxes);
}

void refinementListener::movePoints(fvMesh& mesh)
{
    heardRefineFvMesh::move(dynamic_cast<heardRefineFvMesh&>(mesh));
}

refinementListener::refinementListener(const fvMesh& mesh) : listensTo_(mesh)
{
    listeners().push_back(this);
}

refinementListener::~refinementListener()
{
    listeners().erase(std::find(listeners().begin(), listeners().end(), this));
}

} // namespace twoVelocity
