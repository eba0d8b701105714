// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The triangles of a surface file. OpenFOAM's own readers keep an STL file in single precision,
// take a binary one for text if it starts with "solid", and trust the indices of an OBJ file. So
// those two formats are read here.
#pragma once

#include "shapes/closedSurface.H"

#include "fileName.H"

namespace twoVelocity
{

struct surfaceFile
{
    std::vector<vec3> points;
    std::vector<closedSurface::triangle> triangles;

    //- Whether the file itself has only single precision.
    bool isSingle = false;

    //- Throws a failure that names the file and the place in it.
    explicit surfaceFile(const Foam::fileName& file);

private:
    void readBinaryStl(const std::string& bytes, std::size_t nTriangles);
    void readTextStl(const std::string& text);
    void readStl(const std::string& bytes);
    void addPolygon(const std::vector<int>& corners);
    void readObj(std::string text);
    void readByOpenFoam(const Foam::fileName& file);
};

} // namespace twoVelocity
