// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/postProcessing.H"

#include "solver/flowFields.H"

namespace twoVelocity
{

std::shared_ptr<void> readFlowFields(const Foam::fvMesh& mesh)
{
    return std::make_shared<flowFields>(mesh, caseSettings(mesh, settingsIn(mesh)));
}

} // namespace twoVelocity
