// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What -postProcess reads at each time. OpenFOAM's postProcess.H includes this file by its name.
const std::shared_ptr<void> fields = readFlowFields(mesh);
