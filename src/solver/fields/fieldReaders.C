// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/fields/fieldReaders.H"

namespace twoVelocity
{

using namespace Foam;

fieldReaders::fieldReaders(const Time& time)
    : functions_(const_cast<functionObjectList&>(time.functionObjects())),
      controls_(time.controlDict()), functionsAllowed_(functions_.status())
{
}

fieldReaders::~fieldReaders()
{
    if (functionsAllowed_)
        functions_.on();
}

bool fieldReaders::anyAfterStep(bool others)
{
    if (!functionsAllowed_)
        return others;
    const entry* listed = controls_.findEntry("functions");
    const bool any = others || (listed && !(listed->isDict() && listed->dict().empty()));
    any ? functions_.on() : functions_.off();
    return any;
}

} // namespace twoVelocity
