// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "momentum/interpolants/fluxInterpolant.H"

#include "simd/lanes.H"

#include <stdexcept>
#include <utility>

namespace twoVelocity::simd::plain
{
#include "momentum/interpolants/interpolantList.H"
}

namespace twoVelocity
{

namespace
{

template<int... N>
std::vector<fluxInterpolant> describe(std::integer_sequence<int, N...>)
{
    using simd::plain::listedInterpolant;
    return {{listedInterpolant<N>::name, N, listedInterpolant<N>::nodes,
             listedInterpolant<N>::limited, listedInterpolant<N>::slope}...};
}

} // namespace

const std::vector<fluxInterpolant>& fluxInterpolant::all()
{
    static const std::vector<fluxInterpolant> table =
        describe(std::make_integer_sequence<int, simd::plain::nInterpolants>());
    return table;
}

const fluxInterpolant& fluxInterpolant::named(const std::string& name)
{
    for (const fluxInterpolant& interpolant : all())
        if (name == interpolant.name)
            return interpolant;
    throw std::invalid_argument("there is no flux interpolant " + name);
}

} // namespace twoVelocity
