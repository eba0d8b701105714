// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Function object twoVelocityTransport: our transport on a host's flux. If the host has the
// interface itself, the cellFields follow that one; otherwise the function object has its own.

#include "foam/caseTransport.H"
#include "hosts/functionKeys.H"
#include "hosts/hostSteps.H"
#include "twoVelocityVOF.H"

#include "addToRunTimeSelectionTable.H"
#include "fvMeshFunctionObject.H"

namespace twoVelocity
{

using namespace Foam;

class transportFunction : public functionObjects::fvMeshFunctionObject
{
    wordList fluxNames_;
    std::unique_ptr<twoVelocityVOF> own_;
    std::unique_ptr<caseTransport> follower_;
    std::vector<regIOobject*> fields_;
    label lastIndex_;

    //- Where the host's next step will start, for hosts whose scheme leaves no record.
    hostSteps::step previous_;

    const surfaceScalarField& flux(label i) const
    {
        return lookupObject<surfaceScalarField>(fluxNames_[i]);
    }
    const volScalarField& hostAlpha() const
    {
        return lookupObject<volScalarField>(follower_->settings().alphaName());
    }

    void remember()
    {
        previous_ = {time_.value(), 0, privateCopy(hostAlpha()), privateCopy(flux(0))};
    }

    void follow(const hostSteps::step& step)
    {
        follower_->loadHostStep(step.alpha->primitiveField(), *step.phi, step.deltaT);
        follower_->loadInflow(*step.alpha);
        follower_->fields().load(follower_->engine());
        follower_->fields().loadInflow(follower_->engine());
        follower_->advance(step.deltaT);
        follower_->fields().storeCellFields(follower_->engine());
        follower_->fields().store(follower_->engine());
    }

    void followHost()
    {
        std::vector<hostSteps::step>& steps = meshResident::findOrMake<hostSteps>(mesh_).steps;
        for (const hostSteps::step& step : steps)
            follow(step);
        if (steps.empty())
        {
            previous_.deltaT = time_.value() - previous_.start;
            follow(previous_);
            remember();
        }
        steps.clear();
    }

public:
    TypeName("twoVelocityTransport");

    transportFunction(const word& name, const Time& runTime, const dictionary& given)
        : fvMeshFunctionObject(name, runTime, given), fluxNames_(1, "phi"),
          lastIndex_(runTime.timeIndex()), previous_{}
    {
        const wordList otherKeys = withFunctionKeys({"phi"});
        if (given.found("phi"))
            fluxNames_ = given.lookup("phi")[0].isWord() ? wordList(1, given.get<word>("phi"))
                                                         : given.get<wordList>("phi");
        for (const word& fluxName : fluxNames_)
            if (!foundObject<surfaceScalarField>(fluxName))
                stop(given, "phi",
                     "the solver has no flux " + fluxName +
                         ". This function object needs a running solver");
        if (fluxNames_.empty() || fluxNames_.size() > 2)
            stop(given, "phi", "must name one flux, or one for each phase");
        for (const char* key : {"executeControl", "executeInterval"})
            if (given.found(key))
                stop(given, key, "must be left out: the transport has to follow every step");

        dictionary dict(given);
        if (!dict.found("formulation"))
            dict.add("formulation", word("interfaceOnly"));
        caseSettings settings(mesh_, dict, otherKeys);
        if (foundObject<volScalarField>(settings.alphaName()))
        {
            if (settings.transport.staggered)
                stop(
                    given, "formulation",
                    "the solver has " + settings.alphaName() +
                        " itself, and only cellFields can follow it. Valid choices: interfaceOnly");
            settings.transport.project = false;
            follower_ = std::make_unique<caseTransport>(mesh_, settings);
            fields_ = follower_->fields().owned();
            meshResident::findOrMake<hostSteps>(mesh_);
            remember();
        }
        else
        {
            own_ = std::make_unique<twoVelocityVOF>(mesh_, dict, otherKeys);
            UPtrList<regIOobject> owned = own_->ownFields();
            forAll(owned, i)
            {
                fields_.push_back(&owned[i]);
            }
        }

        // The host writes before function objects run, which would be a step too early.
        for (regIOobject* field : fields_)
            field->writeOpt() = IOobject::NO_WRITE;
    }

    bool execute() override
    {
        if (std::exchange(lastIndex_, time_.timeIndex()) == time_.timeIndex())
            return true;
        if (follower_)
            followHost();
        else if (fluxNames_.size() == 2)
            own_->advance(flux(0), flux(1));
        else
            own_->advance(flux(0));
        for (regIOobject* field : fields_)
            if (time_.writeTime())
                field->write();
        return true;
    }

    bool write() override { return true; }
};

defineTypeNameAndDebug(transportFunction, 0);
addToRunTimeSelectionTable(functionObject, transportFunction, dictionary);

} // namespace twoVelocity
