// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A source that a case asks for. A new one is a file in this folder that registers its class.
#pragma once

#include "flow/flowSource.H"
#include "solver/fields/flowFields.H"
#include "solver/motion/tankFrame.H"

#include <map>

namespace twoVelocity
{

//- What a source may keep and read.
struct sourceContext
{
    const Foam::fvMesh& mesh;
    flowFields& fields;
    const gridAddressing& addressing;
    const fluidProperties& fluids;
    const tankFrame& tank;
};

class caseSource : public flowSource
{
public:
    using list = std::vector<std::unique_ptr<caseSource>>;

    //- Collective. One of each class whose isIn(context) holds, in the order of their names.
    static list allIn(const sourceContext& context);

    template<class Source>
    struct registration
    {
        explicit registration(const char* name)
        {
            add(name,
                [](const sourceContext& context) -> std::unique_ptr<caseSource>
                { return Source::isIn(context) ? std::make_unique<Source>(context) : nullptr; });
        }
    };

    //- Whether it, or OpenFOAM's code that it calls, looks at any field.
    virtual bool readsFields() const { return true; }

    //- Collective. Called once the fluids have moved, before the forces act for `duration`. The
    //  fields have the new alpha, and the last step's U and phi.
    virtual void update(double /*duration*/) {}

    //- Collective. Called with the new U, which it may change.
    virtual void correct() {}

private:
    using factory = std::unique_ptr<caseSource> (*)(const sourceContext&);

    static std::map<std::string, factory>& factories();
    static void add(const char* name, factory make) { factories()[name] = make; }
};

} // namespace twoVelocity
