// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Function object twoVelocityTransport: our transport on a host's flux. If the host has the
// interface itself, the cellFields follow that one; otherwise the function object has its own.
//
// OpenFOAM destroys function objects after the mesh, and may construct one anew during a run. So
// the fields belong to the mesh, and so does all that must last from one step to the next.

#include "functionObjects/functionSupport.H"
#include "host/hostChecks.H"
#include "host/hostedTransport.H"
#include "twoVelocityVOF.H"

#include "addToRunTimeSelectionTable.H"
#include "fvMeshFunctionObject.H"

namespace twoVelocity
{

using namespace Foam;

class twoVelocityTransport : public functionObjects::fvMeshFunctionObject
{
    struct lastingState
    {
        //- The fields that this function object has read, and so must write.
        wordHashSet fields;

        //- The time step that the fields stand at. Negative before the first.
        label timeIndex = -1;

        //- Where the host's next step starts, in case its scheme leaves no record.
        hostStep next;
    };

    lastingState& state_;
    wordList fluxNames_;

    //- One of the two is set, unless there is nothing to do.
    std::unique_ptr<twoVelocityVOF> own_;
    std::unique_ptr<hostedTransport> follower_;

    const surfaceScalarField& flux(label i) const
    {
        return lookupObject<surfaceScalarField>(fluxNames_[i]);
    }

    void readFluxNames(const dictionary& dict)
    {
        fluxNames_ = !dict.found("phi")               ? wordList(1, word("phi"))
                     : dict.lookup("phi")[0].isWord() ? wordList(1, dict.get<word>("phi"))
                                                      : dict.get<wordList>("phi");
        if (fluxNames_.empty() || fluxNames_.size() > 2)
            stop(dict, "phi", "must name one flux, or one for each phase");
        for (const word& fluxName : fluxNames_)
            if (!foundObject<surfaceScalarField>(fluxName))
                stop(dict, "phi", "the solver has no flux " + fluxName);
    }

    //- Gives a field to the mesh, if it is on disk and the mesh has none of that name. One that is
    //  first asked for during the run comes from the folder that the run started from.
    template<class Field>
    void readIfPresent(const word& field)
    {
        for (const word& time : {time_.timeName(), Time::timeName(time_.startTime().value())})
            if (!foundObject<regIOobject>(field) && isOnDisk<Field>(mesh_, field, time))
            {
                checkFinite(
                    regIOobject::store(new Field(fieldFile(mesh_, field, time, true), mesh_)));
                state_.fields.insert(field);
            }
    }

    void readFields(const caseSettings& settings)
    {
        readIfPresent<volScalarField>(settings.alphaName());
        for (const int phase : {0, 1})
        {
            if (settings.transport.staggered)
            {
                readIfPresent<surfaceScalarField>(settings.named("Un", phase));
                readIfPresent<volVectorField>(settings.named("Uinflow", phase));
            }
            for (const word& field : settings.cellFields)
            {
                readIfPresent<volScalarField>(settings.named(field, phase));
                readIfPresent<volVectorField>(settings.named(field, phase));
            }
        }
    }

    void follow(const hostStep& step)
    {
        transport& engine = follower_->engine();
        follower_->load(step);
        follower_->fields().load(engine);
        follower_->fields().loadInflow(engine);
        follower_->advance(step.deltaT);
        follower_->fields().storeCellFields(engine);
        follower_->fields().completeCellFields(engine);
        follower_->fields().storeUn(engine);
    }

    //- Moves the fields over the time step that the host has just taken.
    void advance()
    {
        if (follower_)
            follower_->followMesh();
        if (own_ && fluxNames_.size() == 2)
            own_->advance(flux(0), flux(1));
        else if (own_)
            own_->advance(flux(0));
        else if (const hostStepRecord& record = hostStepRecord::findOrMake(mesh_);
                 record.covers(time_))
            for (const hostStep& step : record.steps())
                follow(step);
        else
            followOtherScheme();
    }

    //- The flux from before a change of the mesh does not fit it, so then the present one is used.
    void followOtherScheme()
    {
        hostStep& step = state_.next;
        const double start = step.start;
        const auto& alpha = lookupObject<volScalarField>(follower_->settings().alphaName());
        if (mesh_.changing())
            step = hostStep(follower_->addressing(), alpha.oldTime(), alpha, flux(0));
        if (!ranks::any(!step.alpha.empty()))
            return;
        follower_->expectNoise();
        step.deltaT = time_.value() - start;
        follow(step);
    }

    void markTime()
    {
        state_.timeIndex = time_.timeIndex();
        if (!follower_)
            return;
        hostStepRecord::findOrMake(mesh_);
        follower_->followMesh();
        const auto& alpha = lookupObject<volScalarField>(follower_->settings().alphaName());
        state_.next = hostStep(follower_->addressing(), alpha, alpha, flux(0));
        state_.next.start = time_.value();
    }

public:
    TypeName("twoVelocityTransport");

    twoVelocityTransport(const word& name, const Time& runTime, const dictionary& dict)
        : fvMeshFunctionObject(name, runTime, dict),
          state_(storedOnMesh<lastingState>::findOrMake(mesh_, "twoVelocityVOF:function:" + name))
    {
        twoVelocityTransport::read(dict);
    }

    bool read(const dictionary& given) override
    {
        const stopOnErrors strict(given);
        fvMeshFunctionObject::read(given);
        own_.reset();
        follower_.reset();
        if (postProcess)
        {
            Info << type() << " " << name() << ": does nothing without a running solver" << endl;
            return true;
        }

        // An unsuitable host is named before its transportProperties can give an unrelated error.
        const std::string entry = "Function object " + name();
        if (!given.found("phases"))
            checkHost(mesh_, "system/controlDict", entry);
        for (const char* key : {"executeControl", "executeInterval"})
            if (given.found(key))
                stop(given, key, "must be left out: the transport has to follow every step");
        dictionary dict(given);
        if (!dict.found("formulation"))
            dict.add("formulation", word("interfaceOnly"));
        const wordList otherKeys = withFunctionKeys({"phi"});
        const caseSettings settings(mesh_, dict, otherKeys);
        readFluxNames(given);
        if (isDryRun())
            return true;

        const word alphaName = settings.alphaName();
        const bool follows = foundObject<regIOobject>(alphaName) && !state_.fields.found(alphaName);
        if (follows)
            checkHost(mesh_, "system/controlDict", entry);
        if (follows && settings.transport.staggered)
            stop(given, "formulation",
                 "the solver has " + alphaName +
                     " itself, and only cellFields can follow it. Valid choices: interfaceOnly");

        readFields(settings);
        if (follows)
            follower_ = std::make_unique<hostedTransport>(mesh_, settings, false);
        else
            own_ = std::make_unique<twoVelocityVOF>(mesh_, dict, otherKeys);
        if (state_.timeIndex < 0)
            markTime();
        return true;
    }

    bool execute() override
    {
        if (!own_ && !follower_)
            return true;

        // After a pause, as before timeStart, the fields go on from the present time.
        if (state_.timeIndex == time_.timeIndex() - 1)
            advance();
        if (state_.timeIndex != time_.timeIndex())
            markTime();

        // The host wrote the fields before it called the function objects, a step too early.
        if (time_.writeTime())
            for (const word& field : state_.fields.sortedToc())
                lookupObject<regIOobject>(field).write();
        return true;
    }

    bool write() override { return true; }
};

defineTypeNameAndDebug(twoVelocityTransport, 0);
addToRunTimeSelectionTable(functionObject, twoVelocityTransport, dictionary);

} // namespace twoVelocity
