// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "simd/instructionSets.H"

#include <algorithm>

namespace twoVelocity::simd
{

namespace
{
int chosen = -1;
}

const std::vector<std::string>& available()
{
    static const std::vector<std::string> names = []
    {
        std::vector<std::string> found = {"plain"};
#ifdef __x86_64__
        if (__builtin_cpu_supports("avx2"))
            found.emplace_back("avx2");
        if (found.size() == 2 && __builtin_cpu_supports("avx512f"))
            found.emplace_back("avx512");
#endif
        return found;
    }();
    return names;
}

int current()
{
    return chosen >= 0 ? chosen : int(available().size()) - 1;
}

bool choose(const std::string& name)
{
    const auto found = std::find(available().begin(), available().end(), name);
    if (found != available().end())
        chosen = int(found - available().begin());
    return found != available().end();
}

} // namespace twoVelocity::simd
