// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/polyhedral/pressure/coupledCells.H"

#include "geometry/leastSquares.H"

namespace twoVelocity
{

//- A sheet adds z F to the d of its side, with z its resistance. If F = -W d, these additions y
//  solve (W + 1/z) y = F(d) over the sheets.
vec3 coupledCells::withSheets(int place, double* d) const
{
    const auto found = sheets.find(place);
    if (found == sheets.end())
        return withoutSheets(place, d);
    const std::vector<std::pair<int, double>>& own = found->second;
    std::vector<double> trial(d, d + sides[place].size());
    leastSquares<mostSheets> system;
    withoutSheets(place, trial.data());
    for (int i = 0; i < int(own.size()); ++i)
        system.right[i] = trial[own[i].first];
    for (int i = 0; i < int(own.size()); ++i)
    {
        std::fill(trial.begin(), trial.end(), 0.0);
        trial[own[i].first] = -1;
        withoutSheets(place, trial.data());
        for (int j = 0; j < int(own.size()); ++j)
            system.matrix[i][j] = trial[own[j].first] + (i == j ? 1 / own[i].second : 0);
    }
    const vec<mostSheets> added = system.solve(0);
    for (int i = 0; i < int(own.size()); ++i)
        d[own[i].first] += added[i];
    return withoutSheets(place, d);
}

} // namespace twoVelocity
