// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The cells in which hybridPressure.H ties each side to the others: all but the boxes that hold one
// phase.
//
// The solver's loop is bound by memory and spends most of a step on these cells. So it has them in
// single precision, four at a time. It solves only for a change of pressure, whose residual is
// found in double precision, and a constant still gives exactly nothing.
#pragma once

#include "geometry/vec.H"

#include <map>
#include <vector>

namespace twoVelocity
{

//- S, r and k.
struct coupledSide
{
    vec3 area;
    vec3 arm;
    double k;
    int face;
};

struct coupledCell
{
    static constexpr int mostSheets = 12;

    int index;
    double perVolume;
    vec3 mobility;
    std::vector<coupledSide> sides;

    //- The sides that have a sheet, and deltaT times its resistance over their area.
    std::vector<std::pair<int, double>> sheets;

    //- Turns d into the outward F, and returns -K G.
    vec3 respond(double* d) const;

    //- The same without sheets, where sideAt(i) gives the n sides.
    template<class SideAt>
    static vec3 respond(int n, const SideAt& sideAt, double perVolume, const vec3& K, double* d)
    {
        vec3 gradient{};
        for (int i = 0; i < n; ++i)
            gradient += d[i] * sideAt(i).area;
        gradient = perVolume * gradient;
        vec3 moment{};
        for (int i = 0; i < n; ++i)
        {
            d[i] = sideAt(i).k * (d[i] - dot(gradient, sideAt(i).arm));
            moment += d[i] * sideAt(i).arm;
        }
        const vec3 acceleration = -1 * times(K, gradient);
        const vec3 across = acceleration + perVolume * moment;
        for (int i = 0; i < n; ++i)
            d[i] = dot(sideAt(i).area, across) - d[i];
        return acceleration;
    }
};

class coupledCells
{
    static constexpr int width = 4;
    using floats = float __attribute__((vector_size(4 * width)));

    //- The area is over the cell's volume, and the mobility times it.
    struct sideLanes
    {
        floats area[3];
        floats arm[3];
        floats k;
        int face[width];
    };

    //- Cells with the same number of sides. A spare lane repeats the first, with no coefficients.
    struct cellLanes
    {
        floats mobility[3];
        int cell[width];
        int firstSide;
        int nSides;
        int nCells;
    };

    std::vector<cellLanes> groups_;
    std::vector<sideLanes> sides_;
    int nSides_ = 0;

    //- By the number of sides: the last group, or -1.
    std::vector<int> filling_;

    template<int N>
    void addImage(const cellLanes& group, const double* inCells, const double* onFaces,
                  double scale, floats* d, double* ofCells, double* ofFaces) const;

public:
    //- By their index: those that are kept in double precision for the sake of a sheet.
    std::map<int, coupledCell> withSheets;

    void clear();
    void add(const coupledCell& cell);

    //- Adds the F of a pressure to its cells, and takes it from their faces. `scale` is a power of
    //  two that brings the pressure near to 1.
    void addImage(const std::vector<double>& inCells, const std::vector<double>& onFaces,
                  double scale, std::vector<double>& ofCells, std::vector<double>& ofFaces) const;
};

} // namespace twoVelocity
