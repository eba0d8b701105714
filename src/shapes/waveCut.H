// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The fraction of a tetrahedron below the wave y = amplitude cos(x). Its slices across x meet the
// wave in straight lines, so their wet area is known, and smooth between the places where a slice
// passes a vertex or the wave crosses an edge.
#pragma once

#include "geometry/simplex.H"
#include "shapes/quadraticCut.H"

namespace twoVelocity
{

class waveCut
{
    const double amplitude_;
    const std::array<vec3, 4> v_;

    //- The area of the slice at x, and the part of it that is below the wave.
    vec<2> slice(double x) const
    {
        std::vector<vec3> outline;
        for (const vec3& a : v_)
            for (const vec3& b : v_)
                if (a[0] <= x && b[0] > x)
                    outline.push_back(a + ((x - a[0]) / (b[0] - a[0])) * (b - a));
        if (outline.size() == 4)
            std::swap(outline[2], outline[3]);
        const double level = amplitude_ * std::cos(x);
        vec<2> areas{};
        for (std::size_t i = 2; i < outline.size(); ++i)
        {
            const double area =
                std::abs(cross(outline[i - 1] - outline[0], outline[i] - outline[0])[0]);
            areas +=
                area *
                vec<2>{{1, fractionBelow(vec3{{outline[0][1] - level, outline[i - 1][1] - level,
                                               outline[i][1] - level}})}};
        }
        return areas;
    }

    void addCrossings(const vec3& a, const vec3& b, std::vector<double>& breaks) const
    {
        const double slope = (b[1] - a[1]) / (b[0] - a[0]);
        const auto isAbove = [&](double x)
        { return a[1] + slope * (x - a[0]) > amplitude_ * std::cos(x); };

        // Between the places where the wave has the edge's slope, they cross at most once.
        std::vector<double> ends = {a[0], b[0]};
        for (int n = int(std::floor(a[0] / M_PI));
             std::abs(slope) < std::abs(amplitude_) && n <= int(std::ceil(b[0] / M_PI)); ++n)
            ends.push_back(std::clamp(
                n * M_PI + (n % 2 == 0 ? -1 : 1) * std::asin(slope / amplitude_), a[0], b[0]));
        std::sort(ends.begin(), ends.end());
        for (std::size_t i = 1; i < ends.size(); ++i)
        {
            double low = ends[i - 1];
            double high = ends[i];
            const bool starts = isAbove(low);
            if (starts == isAbove(high))
                continue;
            for (int halving = 0; halving < 45; ++halving)
                (isAbove(0.5 * (low + high)) == starts ? low : high) = 0.5 * (low + high);
            breaks.push_back(low);
        }
    }

public:
    waveCut(double amplitude, const std::array<vec3, 4>& vertices)
        : amplitude_(amplitude), v_(vertices)
    {
    }

    double fractionInside() const
    {
        std::vector<double> breaks;
        for (const vec3& a : v_)
        {
            breaks.push_back(a[0]);
            for (const vec3& b : v_)
                if (a[0] < b[0])
                    addCrossings(a, b, breaks);
        }
        std::sort(breaks.begin(), breaks.end());
        vec<2> sum{};
        for (std::size_t i = 1; i < breaks.size(); ++i)
        {
            const int panels = int(std::ceil(4 * (breaks[i] - breaks[i - 1])));
            const double width = (breaks[i] - breaks[i - 1]) / std::max(panels, 1);
            for (int panel = 0; panel < panels; ++panel)
                for (const auto& [x, weight] : gaussRule)
                    sum += (weight * width) * slice(breaks[i - 1] + (panel + x) * width);
        }
        return sum[0] > 0 ? sum[1] / sum[0] : 0;
    }
};

} // namespace twoVelocity
