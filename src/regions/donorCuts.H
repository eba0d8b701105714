// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The volumes of simplices below their donors' planes. In 3D they are gathered, and measured
// together in vector lanes.
#pragma once

#include "geometry/cutKernels.H"
#include "reconstruction/interfaceState.H"

namespace twoVelocity
{

template<int D>
struct regionDonor
{
    int cell;

    //- Those that the region may meet in it, and its plane in the region's frame.
    phaseSet phases;
    halfSpace<D> plane;

    //- The region's volume in it, and how much of that is phase 0.
    double whole;
    double below;
};

template<int D>
class donorCuts
{
    tetrahedronList waiting_;
    std::vector<int> donors_;

public:
    //- Adds `sign` times the part of s below its donor's `plane` to that donor's `below`: now, or
    //  in finish().
    template<class Donors>
    void add(Donors& donors, int place, const simplex<D>& s, double sign,
             const meshThickness& thickness)
    {
        if constexpr (D == 2)
        {
            donors[place].below += sign * volumeBelow(s, donors[place].plane, thickness);
        }
        else
        {
            waiting_.add(heightsAbove(donors[place].plane, s).x, sign * s.volume);
            donors_.push_back(place);
        }
    }

    template<class Donors>
    void finish(Donors& donors)
    {
        if constexpr (D == 3)
            cutKernels::get().volumesBelow(waiting_.blocks(), waiting_.size());
        for (int i = 0; i < waiting_.size(); ++i)
            donors[donors_[i]].below += waiting_.volume(i);
        clear();
    }

    void clear()
    {
        waiting_.clear();
        donors_.clear();
    }
};

} // namespace twoVelocity
