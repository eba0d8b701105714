// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The oriented donating region of a face: the fluid that crosses it in one step.
// Remmerswaal and Veldman, "Towards a sharp, structure preserving two-velocity model for two-phase
// flow: transport of mass and momentum", section 3, after Owkes and Desjardins (MEMFPA).
//
//          x*_1 _____________ x_1            x_i    the face's vertices
//              /             |               x*_i   where they are traced back to
//        apex <    region    | --> normal    apex   moves until the volume equals the flux
//              \_____________|
//          x*_0               x_0
//
// The region is a sum of signed simplices, so it stays right when it twists, or when fluid crosses
// the face both ways.
#pragma once

#include "simplex.H"

#include <array>

namespace twoVelocity
{

//- Which diagonal cuts the surface that an edge sweeps into two triangles. All the faces that have
//  the edge must agree on it.
struct edgeOrder
{
    //- Any numbers that order the two ends of each edge.
    const int* rank;

    //- A bit for each of the first four edges that takes the other diagonal.
    unsigned reversed = 0;

    edgeOrder(const int* ranks) : rank(ranks) {}

    //- Whether the diagonal runs from vertex i to the image of the next one, j.
    bool rises(int i, int j) const { return (rank[i] < rank[j]) != (i < 4 && (reversed >> i & 1)); }
};

//- Volume is positive for fluid that crosses along the normal. In 3D the vertices go round the
//  normal by the right-hand rule; in 2D the normal points to the right of the edge.
//  One object serves face after face, and allocates only when it meets a larger one.
template<int D = 3>
class donatingRegion
{
public:
    //- A triangle of the region's surface, or an edge in 2D, as indices into points().
    using facet = std::array<int, D>;

private:
    //- The n vertices, their n traced positions, the apex, and the centre of a warped face.
    std::vector<vec<D>> points_;
    std::vector<facet> facets_;
    int n_ = 0;
    meshThickness thickness_ = unitThickness;

    void connect(const edgeOrder&, bool, const vec<2>*)
    {
        if (facets_.empty())
            facets_ = {{{0, 1}}, {{1, 3}}, {{3, 4}}, {{4, 2}}, {{2, 0}}};
    }

    void connect(const edgeOrder& order, bool warped, const vec<3>*)
    {
        facets_.resize(warped ? 4 * n_ : 4 * n_ - 2);
        facet* next = facets_.data();
        for (int i = 0; i < n_; ++i)
        {
            const int j = i + 1 < n_ ? i + 1 : 0;
            const bool rising = order.rises(i, j);
            *next++ = {{j, i, n_ + (rising ? j : i)}};
            *next++ = {{rising ? i : j, n_ + i, n_ + j}};
            *next++ = {{n_ + j, n_ + i, 2 * n_}};
            if (warped)
                *next++ = {{i, j, 2 * n_ + 1}};
            else if (i > 0 && j > 0)
                *next++ = {{0, i, j}};
        }
    }

    simplex<2> coneOn(int tip, const std::array<int, 2>& f) const
    {
        return makeSimplex(points_[tip], points_[f[0]], points_[f[1]]);
    }

    simplex<3> coneOn(int tip, const std::array<int, 3>& f) const
    {
        return makeSimplex(points_[tip], points_[f[0]], points_[f[1]], points_[f[2]]);
    }

    //- The volume gained by moving the apex by t times `step` is t (linear + t quadratic).
    void growth(const vec<2>& step, double& linear, double& quadratic) const
    {
        linear = quadratic = 0;
        for (int i = 0; i < 2; ++i)
        {
            const simplex<2> s = makeSimplex(points_[2 + i], points_[4], points_[4] + step);
            const double area = i == 0 ? s.volume : -s.volume;
            linear += area * (thickness_.at(points_[2 + i]) + 2 * thickness_.at(points_[4])) / 3;
            quadratic += area * thickness_.slope * step[1] / 3;
        }
    }

    void growth(const vec<3>& step, double& linear, double& quadratic) const
    {
        linear = -thickness_.constant * dot(capNormal(), step) / 6;
        quadratic = 0;
    }

public:
    //- The naive region: the face, the surfaces its edges sweep, and a cap about an apex.
    //  centre: the point about which a warped face is fanned; null for a flat one.
    void build(int n, const vec<D>* vertices, const vec<D>* traced, const edgeOrder& order,
               const vec<D>* centre = nullptr, const meshThickness& thickness = unitThickness)
    {
        n_ = n;
        thickness_ = thickness;
        points_.resize(2 * n + (centre ? 2 : 1));
        vec<D> sum{};
        for (int i = 0; i < n; ++i)
        {
            points_[i] = vertices[i];
            points_[n + i] = traced[i];
            sum += centre ? traced[i] - vertices[i] : traced[i];
        }
        points_[2 * n] = (1.0 / n) * sum;
        if (centre)
        {
            points_[2 * n] += *centre;
            points_[2 * n + 1] = *centre;
        }
        connect(order, centre != nullptr, vertices);
    }

    //- For an image that is fanned about another point than the face is, as on a deforming mesh.
    void moveApex(const vec<D>& by) { points_[2 * n_] += by; }

    //- Of the traced image of the face. It is as long as that edge, or twice that polygon's area.
    vec<D> capNormal() const
    {
        const vec<D>* traced = &points_[n_];
        vec<D> sum{};
        if constexpr (D == 2)
            sum = {{traced[1][1] - traced[0][1], traced[0][0] - traced[1][0]}};
        else
            for (int i = 2; i < n_; ++i)
                sum += cross(traced[i - 1] - traced[0], traced[i] - traced[0]);
        return sum;
    }

    //- MEMFPA: moves the apex along `across`, which points the way of the normal, until the region
    //  has this volume. False if the cap has turned over, which a shorter step cures.
    bool enforceVolume(double target, const vec<D>& across)
    {
        const double missing = target - volume();
        double linear = 0;
        double quadratic = 0;
        growth(-1.0 * across, linear, quadratic);
        const double discriminant = linear * linear + 4 * quadratic * missing;
        if (linear <= 0 || discriminant < 0)
            return false;
        const double t =
            quadratic == 0 ? missing / linear : 2 * missing / (linear + std::sqrt(discriminant));
        points_[2 * n_] += -t * across;
        return true;
    }

    //- EMFPA, in 2D: slides the cap, parallel to itself, along the paths of the two vertices.
    //  Where no such cap has this volume it returns false and leaves the region as it was.
    bool slideCap(double target)
    {
        static_assert(D == 2, "EMFPA is a two-dimensional method");
        const vec<D> cap = points_[3] - points_[2];
        const vec<D> normal = {{cap[1], -cap[0]}};
        const vec<D> start[2] = {points_[2], points_[3]};
        const vec<D> path[2] = {start[0] - points_[0], start[1] - points_[1]};
        const double rise[2] = {dot(normal, path[0]), dot(normal, path[1])};
        const auto place = [&](double t)
        {
            points_[2] = start[0] + (t * rise[1]) * path[0];
            points_[3] = start[1] + (t * rise[0]) * path[1];
            points_[4] = 0.5 * (points_[2] + points_[3]);
            return volume() - target;
        };
        if (rise[0] * rise[1] <= 0)
            return false;

        // The secant method, while neither path changes by more than its own length.
        const double limit = 1 / std::fmax(std::abs(rise[0]), std::abs(rise[1]));
        double t[2] = {0.1 * limit, 0};
        double error[2] = {place(t[0]), place(t[1])};
        for (int iteration = 0; iteration < 12 && error[1] != error[0]; ++iteration)
        {
            const double next = t[1] - (t[1] - t[0]) * (error[1] / (error[1] - error[0]));
            if (std::abs(next) > limit)
            {
                place(0);
                return false;
            }
            t[0] = t[1];
            t[1] = next;
            error[0] = error[1];
            error[1] = place(next);
        }
        return true;
    }

    //- Calls take(simplex, facet) for signed simplices that share vertex `tip` and add up to the
    //  region. A plane through the tip cuts them into the fewest parts.
    template<class Take>
    void forSimplices(int tip, const Take& take) const
    {
        for (const facet& f : facets_)
            if (f[0] != tip && f[1] != tip && f[D - 1] != tip)
                take(coneOn(tip, f), f);
    }

    body<D> simplices() const
    {
        body<D> all;
        forSimplices(0, [&](const simplex<D>& s, const facet&) { all.push_back(s); });
        return all;
    }

    //- The paper's M0.
    double volume() const
    {
        double sum = 0;
        forSimplices(0, [&](const simplex<D>& s, const facet&) { sum += thickness_.measure(s); });
        return sum;
    }

    //- The signed volume that lies below all of the planes: those of a convex cell and of its
    //  interface give a partial volume flux.
    double volumeWithin(const std::vector<halfSpace<D>>& planes) const
    {
        double sum = 0;
        forSimplices(0,
                     [&](const simplex<D>& s, const facet&)
                     {
                         clip(s, planes.data(), planes.size(), 0,
                              [&](const simplex<D>& part) { sum += thickness_.measure(part); });
                     });
        return sum;
    }

    //- The region lies in the convex hull of these.
    const std::vector<vec<D>>& points() const { return points_; }
    const std::vector<facet>& facets() const { return facets_; }
    int nVertices() const { return n_; }
};

} // namespace twoVelocity
