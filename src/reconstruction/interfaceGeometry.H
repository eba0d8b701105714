// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What follows from the planes: face apertures, and the interface as polygons.
#pragma once

#include "reconstruction/interfaceState.H"

namespace twoVelocity
{

//- The fraction of an owned cell's face that a phase wets, averaged from its two sides.
double apertureAt(const interfaceState& state, int face, int phase);

struct interfacePolygons
{
    //- In the mesh's coordinates, turning about the normal that points out of phase 0. A 2D
    //  interface is drawn across the thickness of the mesh.
    packedLists<vec3> outlines;
    double area = 0;

    //- Each phase's volume under the planes, and its first moment.
    double volume[2] = {0, 0};
    vec3 moment[2] = {};
};

//- For the owned cells, with the faces between a full and an empty cell.
interfacePolygons findPolygons(const interfaceState& state);

//- Adds one cell. If that is full of `phase`, it brings its faces to cells that are full of the
//  other.
void addCell(const interfaceState& state, int cell, int phase, interfacePolygons& result);

} // namespace twoVelocity
