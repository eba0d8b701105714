// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/sources/caseSource.H"

namespace twoVelocity
{

std::map<std::string, caseSource::factory>& caseSource::factories()
{
    static std::map<std::string, factory> registered;
    return registered;
}

caseSource::list caseSource::allIn(const sourceContext& context)
{
    list found;
    for (const auto& [name, make] : factories())
        if (std::unique_ptr<caseSource> source = make(context))
        {
            Foam::Info << "twoVelocityFoam: the flow has the source " << name.c_str() << Foam::nl;
            found.push_back(std::move(source));
        }
    return found;
}

} // namespace twoVelocity
