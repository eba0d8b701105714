// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Each cell's simplices are split exactly by the flat surfaces, and halved until a quadratic
// follows the one curved surface that crosses each. The pieces advance a generation at a time, so
// that each surface is asked about many points at once.

#include "quadraticCut.H"
#include "shapes.H"

namespace twoVelocity
{

namespace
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
        int cell;

        //- One place for each surface.
        std::string places;
    };

    const cellGrid& grid_;
    const shapeList& region_;
    std::vector<bool>& met_;
    std::vector<double> volumes_[2];
    std::vector<piece> next_;

    std::vector<double> levelAt(std::size_t surface, const std::vector<vec3>& points) const
    {
        std::vector<double> values(points.size());
        region_.surfaces[surface].level(points, values);
        return values;
    }

    vec3 meshPoint(const piece& p, const vec<D>& x) const
    {
        return grid_.meshPoint(p.cell, resized<3>(x));
    }
    depthLaw depthOf(const piece& p) const { return grid_.depth.from(grid_.corner(p.cell)); }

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

    void credit(int cell, const std::string& places, double volume)
    {
        std::vector<std::size_t> open;
        volumes_[isFilled(places, open)][cell] += volume;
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
                          next_.push_back({part, p.cell, p.places});
                          next_.back().places[surface] = above ? outside : inside;
                      });
                continue;
            }
            vec<D + 1> depth;
            for (int v = 0; v <= D; ++v)
                depth[v] = depthOf(p).at(p.s.v[v]);
            const auto& exact = region_.surfaces[surface].fractionInside;
            const double fraction =
                D == 3 && exact ? exact(&points[i * nSamples])
                                : quadraticCut<D>(&values[i * nSamples]).fractionInside(depth);
            for (const place side : {inside, outside})
            {
                p.places[surface] = side;
                credit(p.cell, p.places,
                       depthOf(p).measure(p.s) * (side == inside ? fraction : 1 - fraction));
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
                credit(p.cell, p.places, depthOf(p).measure(p.s));
                continue;
            }
            const std::size_t sharpest = *std::min_element(
                open.begin(), open.end(),
                [&](std::size_t a, std::size_t b)
                { return region_.surfaces[a].radius < region_.surfaces[b].radius; });
            const double radius = region_.surfaces[sharpest].radius;
            if (radius > 0 && open.size() == 1 && p.places[sharpest] == crossed)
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

    //- Long lists are divided between cells, which bounds the memory and keeps each cell's order.
    void finish(std::vector<piece> pieces)
    {
        constexpr std::size_t longest = 8192;
        while (!pieces.empty())
        {
            if (pieces.size() > longest && pieces.front().cell != pieces.back().cell)
            {
                const int middle = (pieces.front().cell + pieces.back().cell) / 2;
                const auto second = std::partition_point(
                    pieces.begin(), pieces.end(), [&](const piece& p) { return p.cell <= middle; });
                finish({second, pieces.end()});
                pieces.erase(second, pieces.end());
                continue;
            }
            advance(pieces);
            std::stable_sort(pieces.begin(), pieces.end(),
                             [](const piece& a, const piece& b) { return a.cell < b.cell; });
        }
    }

    //- A simplex that holds the whole cell, to pass over most cells at one look.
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
    fractionFinder(const cellGrid& grid, const shapeList& region, std::vector<bool>& met)
        : grid_(grid), region_(region), met_(met)
    {
    }

    std::vector<double> find()
    {
        constexpr std::size_t batch = 2048;
        volumes_[0].assign(grid_.nCells(), 0);
        volumes_[1] = volumes_[0];
        body<D> parts;
        std::vector<std::size_t> open;
        for (std::size_t first = 0; first < grid_.owned.size(); first += batch)
        {
            std::vector<piece> whole;
            for (std::size_t i = first; i < std::min(first + batch, grid_.owned.size()); ++i)
            {
                grid_.cellBody(grid_.owned[i], parts);
                whole.push_back({around(parts), grid_.owned[i],
                                 std::string(region_.surfaces.size(), unresolved)});
            }
            locate(whole);
            std::vector<piece> pieces;
            for (const piece& p : whole)
            {
                isFilled(p.places, open);
                if (open.empty())
                {
                    credit(p.cell, p.places, grid_.volume[p.cell]);
                    continue;
                }
                grid_.cellBody(p.cell, parts);
                for (const simplex<D>& s : parts)
                    pieces.push_back({s, p.cell, p.places});
            }
            finish(std::move(pieces));
        }
        for (const int c : grid_.owned)
            volumes_[1][c] /= volumes_[0][c] + volumes_[1][c];
        return volumes_[1];
    }
};

} // namespace

std::vector<double> volumeFractions(const cellGrid& grid, const shapeList& region,
                                    std::vector<bool>& met)
{
    met.assign(region.shapes.size(), false);
    return grid.dims == 2 ? fractionFinder<2>(grid, region, met).find()
                          : fractionFinder<3>(grid, region, met).find();
}

} // namespace twoVelocity
