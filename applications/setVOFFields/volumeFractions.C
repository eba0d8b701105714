// Each cell's simplices are split exactly by the flat surfaces, and halved until one curved surface
// crosses each cleanly enough for quadrature. The pieces advance a generation at a time, so that each
// surface is asked about many points at once.

#include "curvedCut.H"
#include "shapes.H"

namespace twoVelocity
{

namespace
{

enum place : char
{
    inside,
    outside,
    crossed,
    tangled
};

template<int D>
class fractionFinder
{
    // Over a surface's radius: the size below which it is taken as flat where it grazes a piece,
    // and where it meets another surface. Over that radius to the D: the error allowed in a piece.
    static constexpr double grazingSize = D == 2 ? 1e-5 : 2e-3;
    static constexpr double creaseSize = D == 2 ? 1e-4 : 2e-2;
    static constexpr double pieceError = 3e-12;
    static constexpr int nSamples = (D + 1) * (D + 2) / 2;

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

    vec3 meshPoint(const piece& p, const vec<D>& x) const { return grid_.meshPoint(p.cell, resized<3>(x)); }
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

    //- From the Bezier points of the quadratic through the vertices and the middles of the edges.
    place judge(const piece& p, const boundingSurface& surface, const double* values, const vec3* points) const
    {
        const auto [lowest, highest] = std::minmax_element(values, values + D + 1);
        const place simple = *highest <= 0 ? inside : *lowest >= 0 ? outside : crossed;
        if (surface.radius == 0) return simple;

        const bool quadric = surface.resolved == std::numeric_limits<double>::max();
        if (!quadric && longestEdge(p.s) > surface.resolved)
        {
            const auto beyond = [&](double sign)
            { return std::all_of(points, points + D + 1, [&](const vec3& x) { return sign * surface.middle.height(x) > surface.reach; }); };
            return beyond(1) || beyond(-1) ? simple : tangled;
        }
        double bend = 0;
        double clearance = std::numeric_limits<double>::max();
        const double* middle = values + D + 1;
        for (int i = 0; i <= D; ++i)
            for (int j = 0; j < i; ++j, ++middle)
            {
                const double mean = 0.5 * (values[i] + values[j]);
                bend = std::max(bend, std::abs(*middle - mean));
                if ((values[i] > 0) == (values[j] > 0)) clearance = std::min(clearance, (values[i] > 0 ? 1 : -1) * (2 * *middle - mean));
            }
        if (clearance < (quadric ? 0 : bend)) return tangled;
        return simple == outside && *lowest == 0 ? crossed : simple;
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
                if (p.places[surface] < crossed) continue;
                open.push_back(&p);
                const std::size_t first = points.size();
                for (const vec<D>& v : p.s.v) points.push_back(meshPoint(p, v));
                for (int i = 0; i <= D; ++i)
                    for (int j = 0; j < i; ++j) points.push_back(0.5 * (points[first + i] + points[first + j]));
            }
            const std::vector<double> values = levelAt(surface, points);
            for (std::size_t i = 0; i < open.size(); ++i)
                open[i]->places[surface] = judge(*open[i], region_.surfaces[surface], &values[i * nSamples], &points[i * nSamples]);
        }
    }

    place placeIn(const shape& s, const std::string& places) const
    {
        const auto first = places.begin() + std::ptrdiff_t(s.firstSurface);
        const auto last = places.begin() + std::ptrdiff_t(s.endSurface);
        if (std::count(first, last, outside) > 0) return outside;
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
                    if (places[i] >= crossed) open.push_back(i);
            }
        }
        return filled;
    }

    void credit(int cell, const std::string& places, double volume)
    {
        std::vector<std::size_t> open;
        volumes_[isFilled(places, open)][cell] += volume;
        for (std::size_t i = 0; i < met_.size(); ++i)
            if (volume != 0 && placeIn(region_.shapes[i], places) != outside) met_[i] = true;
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
            for (const vec<D>& v : p->s.v) points.push_back(meshPoint(*p, v));
        const std::vector<double> values = levelAt(surface, points);
        curvedCuts<D> cuts;
        for (std::size_t i = 0; i < pieces.size(); ++i)
        {
            heights<D> h;
            std::copy_n(&values[i * (D + 1)], D + 1, h.x);
            if (!flat)
            {
                cuts.add(pieces[i]->s, h, depthOf(*pieces[i]));
                continue;
            }
            split(pieces[i]->s, h, [&](const simplex<D>& part, bool above)
            {
                next_.push_back({part, pieces[i]->cell, pieces[i]->places});
                next_.back().places[surface] = above ? outside : inside;
            });
        }
        if (flat) return;

        cuts.solve([&](const std::vector<std::pair<std::size_t, vec<D>>>& at)
        {
            points.clear();
            for (const auto& [i, x] : at) points.push_back(meshPoint(*pieces[i], x));
            return levelAt(surface, points);
        });
        const double radius = region_.surfaces[surface].radius;
        for (std::size_t i = 0; i < pieces.size(); ++i)
        {
            piece p = *pieces[i];
            if (cuts.error(i) * std::abs(p.s.volume) > pieceError * std::pow(radius, D) && longestEdge(p.s) > grazingSize * radius)
            {
                halve(p);
                continue;
            }
            for (const place side : {inside, outside})
            {
                p.places[surface] = side;
                credit(p.cell, p.places, depthOf(p).measure(p.s) * (side == inside ? cuts.fraction(i) : 1 - cuts.fraction(i)));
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
            const std::size_t sharpest = *std::min_element(open.begin(), open.end(),
                [&](std::size_t a, std::size_t b) { return region_.surfaces[a].radius < region_.surfaces[b].radius; });
            const double radius = region_.surfaces[sharpest].radius;
            if (radius > 0 && open.size() == 1 && p.places[sharpest] == crossed) toCut[2 * sharpest].push_back(&p);
            else if (radius == 0 || longestEdge(p.s) < radius * (open.size() == 1 ? grazingSize : creaseSize)) toCut[2 * sharpest + 1].push_back(&p);
            else halve(p);
        }
        for (std::size_t i = 0; i < toCut.size(); ++i) cut(i / 2, toCut[i], i % 2 == 1);
        pieces.swap(next_);
        next_.clear();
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
        for (int i = 0; i < D; ++i) s.v[i + 1][i] += D * (high[i] - low[i]);
        return s;
    }

public:
    fractionFinder(const cellGrid& grid, const shapeList& region, std::vector<bool>& met) : grid_(grid), region_(region), met_(met) {}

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
                whole.push_back({around(parts), grid_.owned[i], std::string(region_.surfaces.size(), tangled)});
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
                for (const simplex<D>& s : parts) pieces.push_back({s, p.cell, p.places});
            }
            while (!pieces.empty()) advance(pieces);
        }
        for (const int c : grid_.owned) volumes_[1][c] /= volumes_[0][c] + volumes_[1][c];
        return volumes_[1];
    }
};

} // namespace

std::vector<double> volumeFractions(const cellGrid& grid, const shapeList& region, std::vector<bool>& met)
{
    met.assign(region.shapes.size(), false);
    return grid.dims == 2 ? fractionFinder<2>(grid, region, met).find() : fractionFinder<3>(grid, region, met).find();
}

} // namespace twoVelocity
