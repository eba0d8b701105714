// The fraction of a simplex inside a smooth surface. Lines from the hull of its inner vertices to
// the hull of its outer ones fill it and cross the surface once, so the integral over them is smooth
// and Gauss's rule converges fast. Two rules give an estimate of the error.
#pragma once

#include "geometry/planeShift.H"

namespace twoVelocity
{

template<int D>
class curvedCuts
{
    struct node
    {
        vec<D> point;
        double weight;
    };

    struct line
    {
        std::size_t cut;
        bool fine;
        vec<D> from;
        vec<D> to;
        double weight;
        double crossing;
    };

    struct cut
    {
        int nInside;
        depthLaw depth;
        double inside[2];
        double whole[2];
    };

    std::vector<line> lines_;
    std::vector<cut> cuts_;

    static std::vector<node> nodesOn(const std::vector<vec<D>>& corners, bool fine)
    {
        static const std::vector<std::pair<double, double>> rules[2] = {
            {{0.1127016653792583, 5.0 / 18}, {0.5, 8.0 / 18}, {0.8872983346207417, 5.0 / 18}},
            {{0.06943184420297371, 0.17392742256872693}, {0.33000947820757187, 0.32607257743127307},
             {0.6699905217924281, 0.32607257743127307}, {0.9305681557970263, 0.17392742256872693}}};
        std::vector<node> nodes = {{corners[0], 1}};
        for (std::size_t i = 1; i < corners.size(); ++i)
        {
            std::vector<node> spread;
            for (const node& n : nodes)
                for (const auto& [x, w] : rules[fine])
                    spread.push_back({corners[i] + x * (n.point - corners[i]), n.weight * w * (i == 2 ? x : 1)});
            nodes.swap(spread);
        }
        return nodes;
    }

    //- The volume about a line up to s. The integrand is at most cubic, so two points are exact.
    double along(const line& l, double s) const
    {
        const cut& c = cuts_[l.cut];
        double sum = 0;
        for (const double x : {0.21132486540518713 * s, 0.7886751345948129 * s})
        {
            double density = c.depth.at(l.from + x * (l.to - l.from));
            for (int i = 1; i < D; ++i) density *= i < c.nInside ? 1 - x : x;
            sum += density;
        }
        return l.weight * s * sum;
    }

    template<class Level>
    void findCrossings(const Level& level)
    {
        std::vector<std::size_t> active;
        std::vector<std::pair<std::size_t, vec<D>>> points;
        for (const line& l : lines_)
        {
            points.emplace_back(l.cut, l.from);
            points.emplace_back(l.cut, l.to);
        }
        std::vector<double> values = level(points);
        std::vector<bracketedRoot> roots;
        for (std::size_t i = 0; i < lines_.size(); ++i)
        {
            roots.emplace_back(0, values[2 * i], 1, values[2 * i + 1]);
            const bool crosses = values[2 * i] < 0 && values[2 * i + 1] > 0;
            lines_[i].crossing = crosses ? roots[i].guess() : values[2 * i] < 0;
            if (crosses) active.push_back(i);
        }
        for (int iteration = 0; iteration < 60 && !active.empty(); ++iteration)
        {
            points.clear();
            for (const std::size_t i : active)
                points.emplace_back(lines_[i].cut, lines_[i].from + lines_[i].crossing * (lines_[i].to - lines_[i].from));
            values = level(points);
            std::size_t kept = 0;
            for (std::size_t k = 0; k < values.size(); ++k)
            {
                const std::size_t i = active[k];
                roots[i].update(lines_[i].crossing, values[k]);
                const double next = roots[i].guess();
                if (std::abs(next - lines_[i].crossing) > 1e-10) active[kept++] = i;
                lines_[i].crossing = next;
            }
            active.resize(kept);
        }
    }

public:
    //- h is the level at the vertices, and has both signs.
    void add(const simplex<D>& s, const heights<D>& h, const depthLaw& depth)
    {
        std::vector<vec<D>> corners[2];
        for (int i = 0; i <= D; ++i) corners[h[i] > 0].push_back(s.v[i]);
        for (const bool fine : {false, true})
        {
            const std::vector<node> outer = nodesOn(corners[1], fine);
            for (const node& a : nodesOn(corners[0], fine))
                for (const node& b : outer) lines_.push_back({cuts_.size(), fine, a.point, b.point, a.weight * b.weight, 0});
        }
        cuts_.push_back({int(corners[0].size()), depth, {0, 0}, {0, 0}});
    }

    //- level(points) takes pairs of a cut's number and a point, and gives the level at each.
    template<class Level>
    void solve(const Level& level)
    {
        findCrossings(level);
        for (const line& l : lines_)
        {
            cuts_[l.cut].inside[l.fine] += along(l, l.crossing);
            cuts_[l.cut].whole[l.fine] += along(l, 1);
        }
    }

    double fraction(std::size_t i, bool fine = true) const { return cuts_[i].inside[fine] / cuts_[i].whole[fine]; }
    double error(std::size_t i) const { return std::abs(fraction(i) - fraction(i, false)); }
};

} // namespace twoVelocity
