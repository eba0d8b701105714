// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Function object twoVelocityTotals: tabulates what each phase holds.

#include "functionObjects/phaseTable.H"

#include "addToRunTimeSelectionTable.H"

namespace twoVelocity
{

using namespace Foam;

class twoVelocityTotals : public phaseTable
{
    //- This rank's volume of a phase, and its integrals of velocity and of velocity squared.
    std::array<double, 5> integrate(int phase) const
    {
        const std::vector<cellMotion> motions = motionOf(phase);
        double volume = 0;
        vec3 first{};
        double second = 0;
        for (const int cell : addressing_->cellOf)
        {
            const double held = addressing_->grid->volume[cell] *
                                (phase == 0 ? state_->alpha[cell] : 1 - state_->alpha[cell]);
            volume += held;
            first += held * motions[cell].velocity;
            second += held * motions[cell].squared;
        }
        return {volume, first[0], first[1], first[2], second};
    }

public:
    TypeName("twoVelocityTotals");

    twoVelocityTotals(const word& name, const Time& runTime, const dictionary& dict)
        : phaseTable(name, runTime, dict, "totals", {})
    {
        phaseTable::read(dict);
        if (!hasFile())
            return;
        writeHeader(file(), "What each phase holds");
        writeCommented(file(), "Time");
        for (const word& phase : settings_->phases)
            for (const char* column : {"volume.", "momentum.", "energy.", "centroid."})
                writeTabbed(file(), column + phase);
        writeTabbed(file(), "area");
        file() << endl;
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
        if (!hasFile())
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
