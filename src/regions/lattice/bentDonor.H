// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A donor's plane, flat or bent, in the frame of a lattice's face.
#pragma once

#include "geometry/bentPlane.H"

namespace twoVelocity
{

template<int D>
struct faceFrame
{
    //- The grid's axis for each of the face's, and where the donor's low corner is along those.
    const int* axis;
    vec<D> corner;

    halfSpace<D> of(const halfSpace<3>& plane) const
    {
        halfSpace<D> moved{{}, plane.shift};
        for (int i = 0; i < D; ++i)
        {
            moved.normal[i] = plane.normal[axis[i]];
            moved.shift += moved.normal[i] * corner[i];
        }
        return moved;
    }
};

template<int D>
class bentDonor
{
    int across_[D - 1];
    double crease_[D - 1];

public:
    halfSpace<D> planes[2 * (D - 1)];

    bentDonor(const bentPlane& bend, const faceFrame<D>& frame)
    {
        for (int t = 0; t < D - 1; ++t)
        {
            across_[t] = (bend.across[t] + D - frame.axis[0]) % D;
            crease_[t] = bend.crease[t] + frame.corner[across_[t]];
        }
        for (int q = 0; q < 2 * (D - 1); ++q)
            planes[q] = frame.of(bend.planes[q]);
    }

    //- Splits a simplex at the creases from T on, and calls take(part, its plane).
    template<int T = 0, class Take>
    void forQuarters(const simplex<D>& s, const Take& take, int quarter = 0) const
    {
        if constexpr (T == D - 1)
        {
            take(s, planes[quarter]);
        }
        else
        {
            heights<D> h;
            for (int v = 0; v <= D; ++v)
                h[v] = s.v[v][across_[T]] - crease_[T];
            split(s, h,
                  [&](const simplex<D>& part, bool beyond)
                  { forQuarters<T + 1>(part, take, quarter | int(beyond) << T); });
        }
    }
};

} // namespace twoVelocity
