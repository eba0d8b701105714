// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A function object that tables figures of the two phases, with their velocities.
#pragma once

#include "functionObjects/interfaceObserver.H"

#include "writeFile.H"

#include <optional>

namespace twoVelocity
{

class phaseTable : public interfaceObserver, public Foam::functionObjects::writeFile
{
    Foam::wordList ownKeys_;

    static const Foam::dictionary& checked(const Foam::dictionary& dict, Foam::wordList keys)
    {
        keys.append(Foam::wordList({"phases", "tolerance"}));
        keys.append(dict.getOrDefault<Foam::wordList>("phases", {}));
        checkKeys(dict, withFunctionKeys(keys));
        return dict;
    }

protected:
    std::optional<caseSettings> settings_;

    //- A cell's mean velocity, and the mean of its square.
    struct cellMotion
    {
        vec3 velocity{};
        double squared = 0;
    };

    //- Per cell of the grid, after observe(). It is from the first there is of Un.<phase>,
    //  U.<phase> and U, and zero where the phase is absent.
    std::vector<cellMotion> motionOf(int phase) const
    {
        const cellGrid& grid = *addressing_->grid;
        const auto Un = addressing_->whyNotLattice.empty()
                            ? fetch<Foam::surfaceScalarField>(settings_->named("Un", phase))
                            : Foam::tmp<Foam::surfaceScalarField>();
        const std::vector<double> staggered =
            Un.valid() ? facesToGrid(*addressing_, Un()) : std::vector<double>();
        const auto own = fetch<Foam::volVectorField>(settings_->named("U", phase));
        const auto shared =
            own.valid() ? Foam::tmp<Foam::volVectorField>() : fetch<Foam::volVectorField>("U");

        std::vector<cellMotion> motions(grid.nCells());
        for (Foam::label c = 0; c < mesh_.nCells(); ++c)
        {
            const int cell = addressing_->cellOf[c];
            if (!state_->holds(cell, phase))
                continue;
            const auto add = [&](double weight, const vec3& u)
            {
                motions[cell].velocity += weight * u;
                motions[cell].squared += weight * dot(u, u);
            };
            for (int i = 0; Un.valid() && i < grid.sides[cell].size(); ++i)
                add(0.5, staggered[grid.sides[cell][i].face()] * grid.axes[i / 2]);
            if (!Un.valid() && (own.valid() || shared.valid()))
                add(1, toVec(own.valid() ? own()[c] : shared()[c]));
        }
        return motions;
    }

    bool hasFile() const { return Foam::UPstream::master() && writeToFile(); }

public:
    phaseTable(const Foam::word& name, const Foam::Time& runTime, const Foam::dictionary& dict,
               const Foam::word& file, const Foam::wordList& ownKeys)
        : interfaceObserver(name, runTime, dict),
          writeFile(mesh_, name, file, checked(dict, ownKeys)), ownKeys_(ownKeys)
    {
        ownKeys_.append("tolerance");
    }

    bool read(const Foam::dictionary& dict) override
    {
        const stopOnErrors strict(dict);
        settings_.emplace(mesh_, checked(dict, ownKeys_), withFunctionKeys(ownKeys_));
        return interfaceObserver::read(dict);
    }
};

} // namespace twoVelocity
