// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The fraction of a cell or a face that the shapes fill.
//
// Its simplices are split exactly by the flat surfaces, and halved until a quadratic
// follows the one curved surface that crosses each. The pieces advance a generation at a time, so
// that each surface is asked about many points at once.
#pragma once

#include "shapes/figure.H"
#include "shapes/quadraticCut.H"
#include "shapes/shapes.H"

namespace twoVelocity
{

enum place : char
{
    inside,
    outside,

    //- May cross, and a quadratic follows it well or not yet.
    crossed,
    unresolved
};

template<int D>
class fractionFinder
{
    // Over a surface's radius: how far a quadratic may lie from it, the size of a piece that is not
    // halved for that, and the size at which a surface that meets another is taken as flat.
    static constexpr double modelError = D == 2 ? 1e-11 : 3e-8;
    static constexpr double smallestSize = D == 2 ? 1e-4 : 2e-2;
    static constexpr double creaseSize = D == 2 ? 1e-4 : 2e-2;

    //- Those that fix the quadratic, and one to check it.
    static constexpr int nSamples = quadraticCut<D>::nSamples + 1;

    static vec<D + 1> checkPoint()
    {
        return resized<D + 1>(D == 2 ? vec<4>{{0.13, 0.24, 0.63, 0}}
                                     : vec<4>{{0.07, 0.12, 0.2, 0.61}});
    }

    struct piece
    {
        simplex<D> s;

        //- The number of its figure.
        int partOf;

        //- One place for each surface.
        std::string places;
    };

    const std::vector<figure<D>>& figures_;
    const shapeList& region_;
    std::vector<bool>& met_;
    std::vector<double> volumes_[2];
    std::vector<piece> next_;

    std::vector<double> levelAt(std::size_t surface, const std::vector<vec3>& points) const
    {
        std::vector<double> values(points.size());
        if (!points.empty())
            region_.surfaces[surface].level(points, values);
        return values;
    }

    vec3 meshPoint(const piece& p, const vec<D>& x) const
    {
        return figures_[p.partOf].meshPoint(x);
    }
    meshThickness thicknessOf(const piece& p) const { return figures_[p.partOf].thickness; }

    static double longestEdge(const simplex<D>& s, int* ends = nullptr)
    {
        double longest = 0;
        for (int i = 0; i <= D; ++i)
            for (int j = 0; j < i; ++j)
                if (const vec<D> edge = s.v[i] - s.v[j]; dot(edge, edge) > longest * (1 + 1e-6))
                {
                    longest = dot(edge, edge);
                    if (ends)
                    {
                        ends[0] = i;
                        ends[1] = j;
                    }
                }
        return std::sqrt(longest);
    }

    void sample(const piece& p, std::vector<vec3>& points) const
    {
        const std::size_t first = points.size();
        vec<D> check{};
        for (int i = 0; i <= D; ++i)
        {
            points.push_back(meshPoint(p, p.s.v[i]));
            check += checkPoint()[i] * p.s.v[i];
        }
        for (int i = 0; i <= D; ++i)
            for (int j = 0; j < i; ++j)
                points.push_back(0.5 * (points[first + i] + points[first + j]));
        points.push_back(meshPoint(p, check));
    }

    place judge(const piece& p, const boundingSurface& surface, const double* values,
                const vec3* points) const
    {
        const auto [least, most] = std::minmax_element(values, values + D + 1);
        const place simple = *most <= 0 ? inside : *least >= 0 ? outside : crossed;
        if (surface.radius == 0)
            return simple;

        const double size = longestEdge(p.s);
        const place open = D == 3 && surface.fractionInside ? crossed : unresolved;
        if (size > surface.resolved)
        {
            const auto beyond = [&](double sign)
            {
                return std::all_of(points, points + D + 1,
                                   [&](const vec3& x)
                                   { return sign * surface.middle.height(x) > surface.reach; });
            };
            return beyond(1) || beyond(-1) ? simple : open;
        }
        const quadraticCut<D> model(values);
        const auto [lowest, highest] = model.bounds();
        const double error = std::abs(model.at(checkPoint()) - values[nSamples - 1]);
        if (highest <= -10 * error || lowest >= 10 * error)
            return simple;
        const bool followed = size < 2 * surface.radius &&
                              error * size <= modelError * surface.radius * (highest - lowest);
        return followed || size < smallestSize * surface.radius ? crossed : open;
    }

    //- Cuts a piece by a closed surface. If no other surface matters there, that settles it.
    void cutByTriangles(std::size_t surface, piece p, bool isLast)
    {
        double volumes[2] = {0, 0};
        figures_[p.partOf].splitByTriangles(*region_.surfaces[surface].triangles, p.s,
                                            [&](const simplex<D>& part, bool isInside)
                                            {
                                                volumes[isInside] += thicknessOf(p).measure(part);
                                                if (isLast)
                                                    return;
                                                next_.push_back({part, p.partOf, p.places});
                                                next_.back().places[surface] =
                                                    isInside ? inside : outside;
                                            });
        for (int isInside = 0; isLast && isInside < 2; ++isInside)
        {
            p.places[surface] = isInside ? inside : outside;
            credit(p.partOf, p.places, volumes[isInside]);
        }
    }

    //- Updates the places that are still open.
    void locate(std::vector<piece>& pieces) const
    {
        for (std::size_t surface = 0; surface < region_.surfaces.size(); ++surface)
        {
            std::vector<piece*> open;
            std::vector<vec3> points;
            for (piece& p : pieces)
            {
                if (p.places[surface] < crossed)
                    continue;
                if (const auto& solid = region_.surfaces[surface].triangles)
                {
                    p.places[surface] =
                        !figures_[p.partOf].trianglesNear(*solid, p.s).empty() ? crossed
                        : solid->contains(meshPoint(p, innerPoint(p.s, 0)))    ? inside
                                                                               : outside;
                    continue;
                }
                open.push_back(&p);
                sample(p, points);
            }
            const std::vector<double> values = levelAt(surface, points);
            for (std::size_t i = 0; i < open.size(); ++i)
                open[i]->places[surface] = judge(*open[i], region_.surfaces[surface],
                                                 &values[i * nSamples], &points[i * nSamples]);
        }
    }

    place placeIn(const shape& s, const std::string& places) const
    {
        const auto first = places.begin() + std::ptrdiff_t(s.firstSurface);
        const auto last = places.begin() + std::ptrdiff_t(s.endSurface);
        if (std::count(first, last, outside) > 0)
            return outside;
        return std::count(first, last, inside) == last - first ? inside : crossed;
    }

    //- Whether the piece is in the region, unless that depends on the surfaces left in `open`.
    bool isFilled(const std::string& places, std::vector<std::size_t>& open) const
    {
        bool filled = false;
        open.clear();
        for (const shape& s : region_.shapes)
        {
            const place found = placeIn(s, places);
            if (found == inside)
            {
                filled = !s.subtracted;
                open.clear();
            }
            else if (found == crossed && (!open.empty() || filled == s.subtracted))
            {
                for (std::size_t i = s.firstSurface; i < s.endSurface; ++i)
                    if (places[i] >= crossed)
                        open.push_back(i);
            }
        }
        return filled;
    }

    void credit(int number, const std::string& places, double volume)
    {
        std::vector<std::size_t> open;
        volumes_[isFilled(places, open)][number] += volume;
        for (std::size_t i = 0; i < met_.size(); ++i)
            if (volume != 0 && placeIn(region_.shapes[i], places) != outside)
                met_[i] = true;
    }

    void halve(const piece& p)
    {
        int ends[2] = {0, 1};
        longestEdge(p.s, ends);
        for (const int end : ends)
        {
            next_.push_back(p);
            next_.back().s.v[end] = 0.5 * (p.s.v[ends[0]] + p.s.v[ends[1]]);
            next_.back().s.volume *= 0.5;
        }
    }

    //- Cuts pieces by one surface: as if it were flat, or by quadrature.
    void cut(std::size_t surface, const std::vector<const piece*>& pieces, bool flat)
    {
        std::vector<vec3> points;
        for (const piece* p : pieces)
            sample(*p, points);
        const std::vector<double> values = levelAt(surface, points);
        for (std::size_t i = 0; i < pieces.size(); ++i)
        {
            piece p = *pieces[i];
            if (flat)
            {
                heights<D> h;
                std::copy_n(&values[i * nSamples], D + 1, h.x);
                split(p.s, h,
                      [&](const simplex<D>& part, bool above)
                      {
                          next_.push_back({part, p.partOf, p.places});
                          next_.back().places[surface] = above ? outside : inside;
                      });
                continue;
            }
            vec<D + 1> thickness;
            for (int v = 0; v <= D; ++v)
                thickness[v] = thicknessOf(p).at(p.s.v[v]);
            const auto& exact = region_.surfaces[surface].fractionInside;
            const double fraction =
                D == 3 && exact ? exact(&points[i * nSamples])
                                : quadraticCut<D>(&values[i * nSamples]).fractionInside(thickness);
            for (const place side : {inside, outside})
            {
                p.places[surface] = side;
                credit(p.partOf, p.places,
                       thicknessOf(p).measure(p.s) * (side == inside ? fraction : 1 - fraction));
            }
        }
    }

    void advance(std::vector<piece>& pieces)
    {
        locate(pieces);
        std::vector<std::vector<const piece*>> toCut(2 * region_.surfaces.size());
        std::vector<std::size_t> open;
        for (const piece& p : pieces)
        {
            isFilled(p.places, open);
            if (open.empty() || p.s.volume == 0)
            {
                credit(p.partOf, p.places, thicknessOf(p).measure(p.s));
                continue;
            }
            const std::size_t sharpest = *std::min_element(
                open.begin(), open.end(),
                [&](std::size_t a, std::size_t b)
                { return region_.surfaces[a].radius < region_.surfaces[b].radius; });
            const double radius = region_.surfaces[sharpest].radius;
            if (region_.surfaces[sharpest].triangles)
                cutByTriangles(sharpest, p, open.size() == 1);
            else if (radius > 0 && open.size() == 1 && p.places[sharpest] == crossed)
                toCut[2 * sharpest].push_back(&p);
            else if (radius == 0 || (open.size() > 1 && longestEdge(p.s) < radius * creaseSize))
                toCut[2 * sharpest + 1].push_back(&p);
            else
                halve(p);
        }
        for (std::size_t i = 0; i < toCut.size(); ++i)
            cut(i / 2, toCut[i], i % 2 == 1);
        pieces.swap(next_);
        next_.clear();
    }

    //- Long lists are divided between figures, which bounds the memory and keeps the order in each.
    void finish(std::vector<piece> pieces)
    {
        constexpr std::size_t longest = 8192;
        while (!pieces.empty())
        {
            if (pieces.size() > longest && pieces.front().partOf != pieces.back().partOf)
            {
                const int middle = (pieces.front().partOf + pieces.back().partOf) / 2;
                const auto second =
                    std::partition_point(pieces.begin(), pieces.end(),
                                         [&](const piece& p) { return p.partOf <= middle; });
                finish({second, pieces.end()});
                pieces.erase(second, pieces.end());
                continue;
            }
            advance(pieces);
            std::stable_sort(pieces.begin(), pieces.end(),
                             [](const piece& a, const piece& b) { return a.partOf < b.partOf; });
        }
    }

    //- A simplex that holds a whole figure, to pass over most at one look.
    static simplex<D> around(const body<D>& parts)
    {
        vec<D> low = parts[0].v[0];
        vec<D> high = low;
        for (const simplex<D>& s : parts)
            for (const vec<D>& v : s.v)
                for (int i = 0; i < D; ++i)
                {
                    low[i] = std::min(low[i], v[i]);
                    high[i] = std::max(high[i], v[i]);
                }
        simplex<D> s{};
        std::fill_n(s.v, D + 1, low);
        for (int i = 0; i < D; ++i)
            s.v[i + 1][i] += D * (high[i] - low[i]);
        return s;
    }

public:
    //- Sets `met` for each shape that reaches a figure.
    fractionFinder(const std::vector<figure<D>>& figures, const shapeList& region,
                   std::vector<bool>& met)
        : figures_(figures), region_(region), met_(met)
    {
    }

    std::vector<double> find()
    {
        volumes_[0].assign(figures_.size(), 0);
        volumes_[1] = volumes_[0];
        std::vector<piece> whole;
        for (const figure<D>& f : figures_)
            whole.push_back({around(f.parts), int(whole.size()),
                             std::string(region_.surfaces.size(), unresolved)});
        locate(whole);

        std::vector<piece> pieces;
        std::vector<std::size_t> open;
        for (const piece& p : whole)
        {
            isFilled(p.places, open);
            if (open.empty())
                credit(p.partOf, p.places, 1);
            else
                for (const simplex<D>& s : figures_[p.partOf].parts)
                    pieces.push_back({s, p.partOf, p.places});
        }
        finish(std::move(pieces));
        for (std::size_t i = 0; i < figures_.size(); ++i)
            volumes_[1][i] /= volumes_[0][i] + volumes_[1][i];
        return volumes_[1];
    }
};

} // namespace twoVelocity
