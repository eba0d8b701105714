// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Function object twoVelocityDrops: tabulates each drop and each bubble.

#include "functionObjects/phaseTable.H"
#include "reconstruction/connectedDrops.H"

#include "addToRunTimeSelectionTable.H"

namespace twoVelocity
{

using namespace Foam;

class twoVelocityDrops : public phaseTable
{
    scalar minVolume_ = 0;

    void writeRows(const word& phase, const std::vector<drop>& drops)
    {
        for (std::size_t i = 0; i < drops.size() && drops[i].volume > minVolume_; ++i)
        {
            writeCurrentTime(file());
            file() << tab << phase << tab << label(i) << tab << drops[i].volume << tab
                   << toVector(drops[i].centroid) << tab << toVector(drops[i].velocity) << tab
                   << drops[i].area << nl;
        }
        file().flush();
    }

public:
    TypeName("twoVelocityDrops");

    twoVelocityDrops(const word& name, const Time& runTime, const dictionary& dict)
        : phaseTable(name, runTime, dict, "drops", wordList(1, word("minVolume")))
    {
        twoVelocityDrops::read(dict);
        if (!hasFile())
            return;
        writeHeader(file(), "The connected parts of each phase, with the largest first");
        writeCommented(file(), "Time");
        for (const char* column : {"phase", "number", "volume", "centroid", "velocity", "area"})
            writeTabbed(file(), column);
        file() << endl;
    }

    bool read(const dictionary& dict) override
    {
        minVolume_ = dict.getOrDefault<scalar>("minVolume", 0);
        return phaseTable::read(dict);
    }

    bool write() override
    {
        if (isDryRun())
            return true;
        observe(settings_->alphaName());
        addressing_->grid->cellHalo.sync(state_->planes);
        const vec3 middle = toVec(boundBox(mesh_.points(), true).centre());
        for (const int phase : {0, 1})
        {
            const std::vector<cellMotion> motions = motionOf(phase);
            const std::vector<drop> drops = findDrops(
                *state_, phase, [&](int cell) { return motions[cell].velocity; }, middle);
            if (hasFile())
                writeRows(settings_->phases[phase], drops);
        }
        return true;
    }
};

defineTypeNameAndDebug(twoVelocityDrops, 0);
addToRunTimeSelectionTable(functionObject, twoVelocityDrops, dictionary);

} // namespace twoVelocity
