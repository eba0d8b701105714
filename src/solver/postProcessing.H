// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What function objects find under -postProcess.
#pragma once

#include "fvMesh.H"

#include <memory>

namespace twoVelocity
{

//- Collective. The fields and models of the present time stay registered while the result lives.
std::shared_ptr<void> readFlowFields(const Foam::fvMesh& mesh);

} // namespace twoVelocity
