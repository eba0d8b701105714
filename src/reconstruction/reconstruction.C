// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "reconstruction/reconstruction.H"

namespace twoVelocity
{

namespace
{

std::vector<std::pair<std::string, reconstruction::maker>>& methods()
{
    static std::vector<std::pair<std::string, reconstruction::maker>> table;
    return table;
}

} // namespace

reconstruction::registration::registration(const std::string& name, maker make)
{
    methods().emplace_back(name, make);
}

std::vector<std::string> reconstruction::names()
{
    std::vector<std::string> found;
    for (const auto& method : methods())
        if (std::count(found.begin(), found.end(), method.first) == 0)
            found.push_back(method.first);
    return found;
}

std::unique_ptr<reconstruction> reconstruction::New(const cellGrid& grid, const std::string& name)
{
    for (const std::string& wanted : {name, std::string("LVIRA")})
        for (const auto& [registered, make] : methods())
            if (auto made = registered == wanted ? make(grid) : nullptr)
            {
                made->name_ = wanted;
                return made;
            }
    throw failure("no reconstruction is made for this grid");
}

} // namespace twoVelocity
