// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Function object twoVelocityTotals: tabulates what each phase holds.

#include "functionObjects/interfaceObserver.H"

#include "addToRunTimeSelectionTable.H"
#include "writeFile.H"

#include <optional>

namespace twoVelocity
{

using namespace Foam;

class twoVelocityTotals : public interfaceObserver, public functionObjects::writeFile
{
    std::optional<caseSettings> settings_;

    static const dictionary& checked(const dictionary& dict)
    {
        wordList keys = {"phases", "tolerance"};
        keys.append(dict.getOrDefault<wordList>("phases", {}));
        checkKeys(dict, withFunctionKeys(keys));
        return dict;
    }

    //- This rank's volume of a phase, and its integrals of velocity and of velocity squared.
    std::array<double, 5> integrate(int phase) const
    {
        const cellGrid& grid = *addressing_->grid;
        const auto Un = addressing_->whyNotLattice.empty()
                            ? fetch<surfaceScalarField>(settings_->named("Un", phase))
                            : tmp<surfaceScalarField>();
        const std::vector<double> staggered =
            Un.valid() ? facesToGrid(*addressing_, Un()) : std::vector<double>();
        const auto own = fetch<volVectorField>(settings_->named("U", phase));
        const auto shared = own.valid() ? tmp<volVectorField>() : fetch<volVectorField>("U");

        double volume = 0;
        vec3 first{};
        double second = 0;
        for (label c = 0; c < mesh_.nCells(); ++c)
        {
            const int cell = addressing_->cellOf[c];
            const double held =
                grid.volume[cell] * (phase == 0 ? state_->alpha[cell] : 1 - state_->alpha[cell]);
            volume += held;
            if (!state_->holds(cell, phase))
                continue;
            const auto add = [&](double weight, const vec3& u)
            {
                first += weight * u;
                second += weight * dot(u, u);
            };
            for (int i = 0; Un.valid() && i < grid.sides[cell].size(); ++i)
                add(0.5 * held, staggered[grid.sides[cell][i].face()] * grid.axes[i / 2]);
            if (!Un.valid() && (own.valid() || shared.valid()))
                add(held, toVec(own.valid() ? own()[c] : shared()[c]));
        }
        return {volume, first[0], first[1], first[2], second};
    }

public:
    TypeName("twoVelocityTotals");

    twoVelocityTotals(const word& name, const Time& runTime, const dictionary& dict)
        : interfaceObserver(name, runTime, dict), writeFile(mesh_, name, "totals", checked(dict))
    {
        twoVelocityTotals::read(dict);
        if (!UPstream::master() || !writeToFile())
            return;
        writeHeader(file(), "What each phase holds");
        writeCommented(file(), "Time");
        for (const word& phase : settings_->phases)
            for (const char* column : {"volume.", "momentum.", "energy.", "centroid."})
                writeTabbed(file(), column + phase);
        writeTabbed(file(), "area");
        file() << endl;
    }

    bool read(const dictionary& dict) override
    {
        const stopOnErrors strict(dict);
        settings_.emplace(mesh_, checked(dict), withFunctionKeys({"tolerance"}));
        return interfaceObserver::read(dict);
    }

    bool write() override
    {
        if (isDryRun())
            return true;
        const interfacePolygons found = observe(settings_->alphaName());
        std::vector<double> all;
        for (const int phase : {0, 1})
        {
            const std::array<double, 5> sums = integrate(phase);
            all.insert(all.end(), sums.begin(), sums.end());
            all.insert(all.end(), found.moment[phase].x, found.moment[phase].x + 3);
            all.push_back(found.volume[phase]);
        }
        all.push_back(found.area);
        ranks::combine(all, all.size());
        if (!UPstream::master() || !writeToFile())
            return true;

        writeCurrentTime(file());
        for (const std::size_t phase : {0, 1})
        {
            const double* sums = &all[9 * phase];
            const scalar rho = settings_->transport.rho[phase];
            file() << tab << sums[0] << tab << rho * vector(sums[1], sums[2], sums[3]) << tab
                   << 0.5 * rho * sums[4] << tab
                   << vector(sums[5], sums[6], sums[7]) / (sums[8] > 0 ? sums[8] : 1);
        }
        file() << tab << all.back() << endl;
        return true;
    }
};

defineTypeNameAndDebug(twoVelocityTotals, 0);
addToRunTimeSelectionTable(functionObject, twoVelocityTotals, dictionary);

} // namespace twoVelocity
