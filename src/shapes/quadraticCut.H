// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The fraction of a simplex where a quadratic is negative, by reducing the dimension as in Saye,
// SIAM J. Sci. Comput. 37 (2015). Along an edge where the quadratic rises, the volume is that of
// the columns from one face up to the surface, less those from the opposite face. Column heights
// are smooth, so Gauss's rule converges fast. Points are in barycentric coordinates.
#pragma once

#include "geometry/vec.H"

#include <algorithm>
#include <array>

namespace twoVelocity
{

//- Five points on [0, 1], and their weights.
constexpr double gaussRule[5][2] = {{0.046910077030668004, 0.11846344252809454},
                                    {0.23076534494715845, 0.23931433524968324},
                                    {0.5, 0.28444444444444444},
                                    {0.7692346550528415, 0.23931433524968324},
                                    {0.953089922969332, 0.11846344252809454}};

template<int D>
class quadraticCut
{
    using point = vec<D + 1>;

    template<int K>
    using corners = std::array<point, K + 1>;

    //- The Bezier points, which bound the quadratic.
    point control_[D + 1];

    point times(const point& x) const
    {
        point y;
        for (int i = 0; i <= D; ++i)
            y[i] = dot(control_[i], x);
        return y;
    }

    template<int K>
    static corners<K - 1> without(const corners<K>& v, int skipped)
    {
        corners<K - 1> face;
        for (int i = 0; i < K; ++i)
            face[i] = v[i < skipped ? i : i + 1];
        return face;
    }

    template<int K, class G>
    static double mean(const corners<K>& v, const G& g)
    {
        if constexpr (K == 0)
        {
            return g(v[0]);
        }
        else
        {
            double sum = 0;
            for (const auto& [x, weight] : gaussRule)
            {
                corners<K - 1> slice;
                for (int i = 0; i < K; ++i)
                    slice[i] = v[K] + x * (v[i] - v[K]);
                sum += K * weight * (K == 1 ? 1 : K == 2 ? x : x * x) * mean<K - 1>(slice, g);
            }
            return sum;
        }
    }

    //- The mean over a K-simplex of g where the quadratic is negative, and of zero elsewhere.
    template<int K, class G>
    double meanInside(const corners<K>& v, const G& g, int halvings) const
    {
        double b[K + 1][K + 1];
        double lowest = dot(times(v[0]), v[0]);
        double highest = lowest;
        int from = 0;
        int to = 0;
        for (int i = 0; i <= K; ++i)
        {
            for (int j = 0; j <= K; ++j)
            {
                b[i][j] = dot(times(v[i]), v[j]);
                lowest = std::min(lowest, b[i][j]);
                highest = std::max(highest, b[i][j]);
            }
            from = b[i][i] < b[from][from] ? i : from;
            to = b[i][i] > b[to][to] ? i : to;
        }
        if (lowest >= 0)
            return 0;
        if constexpr (K > 0)
        {
            if (highest > 0 && halvings < 20 * K)
            {
                double slowest = b[0][to] - b[0][from];
                double fastest = slowest;
                for (int i = 1; i <= K; ++i)
                {
                    slowest = std::min(slowest, b[i][to] - b[i][from]);
                    fastest = std::max(fastest, b[i][to] - b[i][from]);
                }
                const double bend = b[to][to] - 2 * b[to][from] + b[from][from];
                const bool smooth =
                    slowest > 0.6 * fastest &&
                    std::abs(bend) * std::max(highest, -lowest) < 0.3 * slowest * slowest;
                return smooth ? byColumns<K>(v, from, to, bend, g) : byHalves<K>(v, g, halvings);
            }
        }
        return mean<K>(v, g);
    }

    template<int K, class G>
    double byColumns(const corners<K>& v, int from, int to, double bend, const G& g) const
    {
        const point up = v[to] - v[from];
        const auto column = [&](const point& foot)
        {
            const point gradient = times(foot);
            const double value = dot(gradient, foot);
            const double slope = dot(gradient, up);
            const double height =
                -value / (slope + std::sqrt(std::max(slope * slope - value * bend, 0.0)));
            return height * mean<1>({foot, foot + height * up}, g);
        };
        return K * (meanInside<K - 1>(without<K>(v, to), column, 0) -
                    meanInside<K - 1>(without<K>(v, from), column, 0));
    }

    template<int K, class G>
    double byHalves(const corners<K>& v, const G& g, int halvings) const
    {
        int a = 0;
        int b = 1;
        for (int i = 0; i <= K; ++i)
            for (int j = 0; j < i; ++j)
                if (length(v[i] - v[j]) > length(v[a] - v[b]))
                {
                    a = i;
                    b = j;
                }
        corners<K> halves[2] = {v, v};
        halves[0][a] = halves[1][b] = 0.5 * (v[a] + v[b]);
        return 0.5 * (meanInside<K>(halves[0], g, halvings + 1) +
                      meanInside<K>(halves[1], g, halvings + 1));
    }

public:
    static constexpr int nSamples = (D + 1) * (D + 2) / 2;

    //- From the values at the vertices, then at the middle of each edge (i, j < i).
    explicit quadraticCut(const double* values)
    {
        const double* middle = values + D + 1;
        for (int i = 0; i <= D; ++i)
        {
            control_[i][i] = values[i];
            for (int j = 0; j < i; ++j)
                control_[i][j] = control_[j][i] = 2 * *middle++ - 0.5 * (values[i] + values[j]);
        }
    }

    double at(const point& x) const { return dot(times(x), x); }

    //- The quadratic lies between these on the simplex.
    std::pair<double, double> bounds() const
    {
        std::pair<double, double> range(control_[0][0], control_[0][0]);
        for (const point& row : control_)
            for (const double value : row.x)
                range = {std::min(range.first, value), std::max(range.second, value)};
        return range;
    }

    //- Weighted by a linear function with these values at the vertices.
    double fractionInside(const point& weight) const
    {
        corners<D> whole{};
        for (int i = 0; i <= D; ++i)
            whole[i][i] = 1;
        const auto g = [&](const point& x) { return dot(weight, x); };

        // The quadrature's own error can take a sliver past the ends of the range.
        return std::clamp(meanInside<D>(whole, g, 0) / mean<D>(whole, g), 0.0, 1.0);
    }
};

} // namespace twoVelocity
