// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What -postProcess reads at each time. OpenFOAM's postProcess.H includes this file by its name.
const caseSettings settings(mesh, settingsIn(mesh));
const flowFields fields(mesh, settings);
