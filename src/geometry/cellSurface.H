// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Plane cuts of a polyhedron or a polygon, from its surface alone. A box has closed forms.
//
// A cut gives the section's area A and first moment M with the volume V below it. These are V's
// derivatives: turning the plane n . x = s changes it by
//
//     dV = A ds - M . dn.
#pragma once

#include "geometry/boxCut.H"
#include "geometry/cutKernels.H"

#include <limits>

namespace twoVelocity
{

template<int D>
class cellSurface
{
    std::vector<vec<D>> vertices_;

    //- Triangles in 3D. In 2D they are edges, and use two vertices and two axes.
    std::vector<triangleBlock> facets_;
    int nFacets_ = 0;
    meshThickness thickness_ = unitThickness;

    //- Of a box, which has no vertices or facets.
    vec<D> low_{};
    vec<D> size_{};

    bool isBox() const { return nFacets_ == 0; }

    planeCut<D> cutBox(const halfSpace<D>& plane) const
    {
        const planeCut<D> cut = cutOfBox<D>(size_, {plane.normal, -plane.height(low_)});
        const double thick = thickness_.constant;
        return {thick * cut.volume, thick * cut.area, thick * (cut.moment + cut.area * low_)};
    }

    planeCut<3> cutThrough(const vec3& origin, const vec3& normal) const
    {
        double sums[5];
        cutKernels::get().cutSurface(facets_.data(), nFacets_, normal.x, origin.x, sums);
        return {sums[0], sums[1], vec3{{sums[2], sums[3], sums[4]}} + sums[1] * origin};
    }

    planeCut<2> cutThrough(const vec<2>& origin, const vec<2>& normal) const
    {
        constexpr int capacity = triangleBlock::capacity;
        planeCut<2> sum{};
        for (int i = 0; i < nFacets_; ++i)
        {
            const auto& x = facets_[i / capacity].x;
            vec<2> ends[2] = {{{x[0][0][i % capacity], x[0][1][i % capacity]}},
                              {{x[1][0][i % capacity], x[1][1][i % capacity]}}};
            const double h[2] = {dot(normal, ends[0] - origin), dot(normal, ends[1] - origin)};
            if ((h[0] < 0) != (h[1] < 0))
            {
                const vec<2> p = ends[0] + (h[0] / (h[0] - h[1])) * (ends[1] - ends[0]);
                ends[h[0] < 0] = p;
                const double span =
                    (h[0] < 0 ? -1 : 1) * dot(p - origin, vec<2>{{-normal[1], normal[0]}});
                const double near = thickness_.at(origin);
                const double far = thickness_.at(p);
                sum.area += 0.5 * span * (near + far);
                sum.moment += (span / 6) * ((2 * near + far) * origin + (near + 2 * far) * p);
            }
            if (h[0] < 0 || h[1] < 0)
                sum.volume += thickness_.measure(makeSimplex(origin, ends[0], ends[1]));
        }
        return sum;
    }

public:
    //- The lowest and the highest vertex along a normal, and their values of n . x.
    struct extent
    {
        vec<D> point[2];
        double level[2];
    };

    //- `cone` has a simplex from one tip, which is its first vertex, to each facet.
    void set(const body<D>& cone, const std::vector<vec<D>>& vertices,
             const meshThickness& thickness)
    {
        constexpr int capacity = triangleBlock::capacity;
        vertices_ = vertices;
        thickness_ = thickness;
        nFacets_ = int(cone.size());
        facets_.assign((nFacets_ + capacity - 1) / capacity, {});
        for (int i = 0; i < nFacets_; ++i)
            for (int v = 0; v < D; ++v)
                for (int k = 0; k < D; ++k)
                    facets_[i / capacity].x[v][k][i % capacity] = cone[i].v[v + 1][k];
    }

    //- A box of a constant thickness.
    void setBox(const vec<D>& low, const vec<D>& high, const meshThickness& thickness)
    {
        low_ = low;
        size_ = high - low;
        thickness_ = thickness;
        nFacets_ = 0;
    }

    extent extentAlong(const vec<D>& normal) const
    {
        if (isBox())
        {
            vec<D> top;
            for (int i = 0; i < D; ++i)
                top[i] = size_[i] * double(normal[i] > 0);
            const vec<D> ends[2] = {low_ + (size_ - top), low_ + top};
            return {{ends[0], ends[1]}, {dot(normal, ends[0]), dot(normal, ends[1])}};
        }
        std::size_t low = 0;
        std::size_t high = 0;
        double lowest = dot(normal, vertices_[0]);
        double highest = lowest;
        for (std::size_t i = 1; i < vertices_.size(); ++i)
        {
            const double level = dot(normal, vertices_[i]);
            low += (i - low) * (level < lowest);
            high += (i - high) * (level > highest);
            lowest = std::min(lowest, level);
            highest = std::max(highest, level);
        }
        return {{vertices_[low], vertices_[high]}, {lowest, highest}};
    }

    //- The normal is a unit vector, and the shift is within the extent. The cut is measured from a
    //  point between the two ends, which keeps a thin cell's round-off small.
    planeCut<D> cut(const halfSpace<D>& plane, const extent& e) const
    {
        if (isBox())
            return cutBox(plane);
        const double t = (plane.shift - e.level[0]) / (e.level[1] - e.level[0]);
        return cutThrough(e.point[0] + t * (e.point[1] - e.point[0]), plane.normal);
    }

    //- The shift that leaves `fraction` of `whole`, the cell's volume, below the plane. `pivot` is
    //  a first guess at a point of it, and becomes the centroid of the section.
    double shiftFor(const vec<D>& normal, double fraction, double whole, vec<D>& pivot) const
    {
        if (isBox())
        {
            const double shift = boxCut(normal, size_).shift(fraction) + dot(normal, low_);
            const planeCut<D> found = cutBox({normal, shift});
            pivot = found.area > 0 ? (1 / found.area) * found.moment : pivot;
            return shift;
        }
        if (fraction > 0.5)
            return -shiftFor(-1.0 * normal, 1 - fraction, whole, pivot);
        const extent e = extentAlong(normal);
        const double wanted = fraction * whole;
        double low = e.level[0];
        double high = e.level[1];
        double shift = dot(normal, pivot);
        for (int iteration = 0; iteration < 100; ++iteration)
        {
            if (!(shift > low && shift < high))
                shift = 0.5 * (low + high);
            const planeCut<D> found = cut({normal, shift}, e);
            const double missing = wanted - found.volume;
            const bool hasSlope = found.area * (e.level[1] - e.level[0]) > 1e-30 * whole;
            pivot = hasSlope ? (1 / found.area) * found.moment : pivot;
            (missing > 0 ? low : high) = shift;
            if (std::abs(missing) <= std::numeric_limits<double>::epsilon() * whole ||
                !(0.5 * (low + high) > low && 0.5 * (low + high) < high))
                break;
            if (!hasSlope)
                continue;

            // Newton's method. Far from the root, V is taken as a power of the plane's depth.
            const double depth = shift - e.level[0];
            if (std::abs(missing) < 0.2 * wanted || found.volume <= 0)
                shift += missing / found.area;
            else
                shift += depth * (std::pow(wanted / found.volume,
                                           std::min(found.volume / (found.area * depth), 1.0)) -
                                  1);
            if (std::abs(missing) <= 1e-8 * wanted && shift >= low && shift <= high)
                break;
        }
        return shift;
    }
};

} // namespace twoVelocity
