// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The part of a donating region that lies behind a flat piece of a face, as seen from an eye.
//
//                     |  . '  shadow
//                  . '|     ___
//        eye o   tile |    /   \    <- the region
//                  ' .|    \___/
//                     |  ' .
//
// The region is the signed sum of the cones from the eye to its facets. The tile's shadow is
// bounded by its plane and by planes through the eye. So it is enough to clip each facet, which is
// a polygon: the cone to what is left of it, less that cone's part before the tile, is the overlap.
//
// The side of each plane that each of the region's points is on is found first, as one bit. Those
// bits show that most tiles and facets need no clipping. Most of the triangles that are left only
// touch the region, and are outside a plane of the facet's cone. Points are measured from the eye.
#pragma once

#include "geometry/donatingRegion.H"
#include "geometry/pointSet.H"
#include "geometry/triangleCone.H"
#include "settings/tolerances.H"

namespace twoVelocity
{

template<int D>
class regionShadows
{
    const cutKernels* kernels_ = nullptr;
    const donatingRegion<D>* region_ = nullptr;
    pointSet<D> points_;
    double margin_ = 0;

    //- For each facet, a bit for each of its points.
    std::vector<std::uint64_t> facetPoints_;

    //- From the eye to each facet. They are made when first needed.
    std::vector<triangleCone> cones_;
    std::vector<std::uint8_t> hasCone_;

    //- The present shadow is below all of these. The first is the tile's own plane.
    std::vector<planeSides> bounds_;
    const vec<D>* tile_ = nullptr;
    int nBounds_ = 0;
    bool facesAway_ = false;
    std::vector<vec<D>> polygons_;

    //- Of the plane through the eye and the tile's side i. It points out of the cone if the tile
    //  faces away from the eye.
    static vec<2> sideNormal(const vec<2>* edge, int, int i)
    {
        return (i == 0 ? 1.0 : -1.0) * vec<2>{{edge[i][1], -edge[i][0]}};
    }
    static vec3 sideNormal(const vec3* tile, int n, int i)
    {
        return cross(tile[i + 1 < n ? i + 1 : 0], tile[i]);
    }

    planeSides asBound(const vec<D>& normal, double shift) const
    {
        const vec3 n = resized<3>(normal);
        return {{n[0], n[1], n[2]},
                shift,
                margin_ * (std::abs(n[0]) + std::abs(n[1]) + std::abs(n[2])),
                0,
                0};
    }

    static double along(const planeSides& plane, const vec<D>& p)
    {
        double sum = plane.normal[0] * p[0];
        for (int k = 1; k < D; ++k)
            sum += plane.normal[k] * p[k];
        return sum;
    }

    //- Keeps what is below the plane, of a convex polygon or of an edge, and returns its number of
    //  vertices. Round-off can make a polygon concave, so `to` needs room for twice as many.
    static int clipped(const vec<D>* from, int n, const planeSides& plane, vec<D>* to)
    {
        int kept = 0;
        vec<D> last = from[D == 2 ? 0 : n - 1];
        double before = along(plane, last) - plane.shift;
        double lowest = before;
        if (D == 2 && before < 0)
            to[kept++] = last;
        for (int i = D == 2; i < n; ++i)
        {
            const vec<D> next = from[i];
            const double height = along(plane, next) - plane.shift;
            if ((height < 0) != (before < 0))
                to[kept++] = last + (before / (before - height)) * (next - last);
            to[kept] = next;
            kept += int(height < 0);
            lowest = std::min(lowest, height);
            before = height;
            last = next;
        }
        return lowest < -plane.margin ? kept : 0;
    }

    //- The part of a facet that is in the shadow, and its number of vertices.
    const vec<D>* clipFacet(int facet, int& n)
    {
        const int half = int(polygons_.size()) / 2;
        vec<D>* from = polygons_.data();
        vec<D>* to = from + half;
        n = D;
        for (int i = 0; i < D; ++i)
            from[i] = region_->points()[region_->facets()[facet][i]];
        for (int i = 0; i < nBounds_ && n >= D; ++i)
            if (bounds_[i].above & facetPoints_[facet])
            {
                n = std::min(clipped(from, n, bounds_[i], to), half / 2 - 1);
                std::swap(from, to);
            }
        return from;
    }

    const triangleCone& coneOf(int facet)
    {
        if (!hasCone_[facet])
        {
            const auto corner = [&](int i)
            { return region_->points()[region_->facets()[facet][i]]; };
            cones_[facet].set(corner(0), corner(1), corner(2), margin_);
            hasCone_[facet] = 1;
        }
        return cones_[facet];
    }

    void setFacets()
    {
        facetPoints_.assign(region_->facets().size(), 0);
        hasCone_.assign(facetPoints_.size(), 0);
        cones_.resize(std::max(cones_.size(), facetPoints_.size()));
        for (std::size_t f = 0; f < facetPoints_.size(); ++f)
            for (const unsigned point : region_->facets()[f])
                facetPoints_[f] |= std::uint64_t(1) << (point % 64);
    }

    //- Calls take(vertices, their number) for the facets' parts in the shadow.
    template<class Take>
    void forPolygons(const Take& take)
    {
        if (facetPoints_.empty())
            setFacets();
        const int nFacets = int(facetPoints_.size());
        for (int first = 0; first < nFacets; first += 64)
        {
            std::uint64_t candidates = 0;
            for (int f = std::min(first + 64, nFacets) - 1; f >= first; --f)
            {
                const std::uint64_t points = facetPoints_[f];
                bool inside = true;
                for (int i = 0; i <= D; ++i)
                    inside &= (bounds_[i].below & points) != 0;
                for (int i = D + 1; i < nBounds_; ++i)
                    inside &= (bounds_[i].below & points) != 0;
                candidates = candidates << 1 | inside;
            }
            if constexpr (D == 3)
                for (std::uint64_t rest = nBounds_ == 4 ? candidates : 0; rest != 0;
                     rest &= rest - 1)
                {
                    const int f = __builtin_ctzll(rest);
                    candidates ^= std::uint64_t(!coneOf(first + f).mayMeet(tile_)) << f;
                }
            for (; candidates != 0; candidates &= candidates - 1)
            {
                int n = 0;
                const vec<D>* polygon = clipFacet(first + __builtin_ctzll(candidates), n);
                if (n >= D)
                    take(polygon, n);
            }
        }
    }

public:
    //- Call once a step.
    void useCurrentKernels() { kernels_ = &cutKernels::get(); }

    //- Enough for all but the facets' parts.
    void setPoints(const donatingRegion<D>& region)
    {
        region_ = &region;
        points_.clear();
        double squared = 0;
        for (const vec<D>& p : region.points())
        {
            points_.add(p);
            squared = std::max(squared, dot(p, p));
        }
        margin_ = tolerance::touching * std::sqrt(squared);
        facetPoints_.clear();
    }

    const cutKernels& kernels() const { return *kernels_; }
    const pointSet<D>& points() const { return points_; }

    //- What overlaps by less than this only touches.
    double margin() const { return margin_; }

    //- The tile is a convex polygon of n vertices, or an edge, and `normal` need not be a unit
    //  vector. False if one of the shadow's planes shows that it misses the region.
    bool cast(const vec<D>* tile, int n, const vec<D>& normal)
    {
        tile_ = tile;
        nBounds_ = n + 1;
        if (int(bounds_.size()) < nBounds_)
        {
            bounds_.resize(nBounds_);
            polygons_.resize(8 * std::size_t(n + 4));
        }
        const double distance = dot(normal, tile[0]);
        facesAway_ = distance > 0;
        const double sign = facesAway_ ? 1 : -1;
        bounds_[0] = asBound(-sign * normal, -sign * distance);
        for (int i = 0; i < n; ++i)
            bounds_[i + 1] = asBound(sign * sideNormal(tile, n, i), 0);
        return distance != 0 &&
               kernels_->findSides(points_.blocks(), points_.size(), bounds_.data(), nBounds_);
    }

    // The rest is about the shadow that has just been cast.

    bool tileFacesAway() const { return facesAway_; }

    //- Calls take(simplex) for signed simplices that add up to the region's part in the shadow.
    //  Each has the eye as its first vertex.
    template<class Take>
    void forSimplices(const Take& take)
    {
        const planeSides& tile = bounds_[0];
        forPolygons(
            [&](const vec<D>* p, int n)
            {
                for (int last = D - 1; last < n; ++last)
                {
                    simplex<D> cone;
                    if constexpr (D == 2)
                        cone = makeSimplex({}, p[0], p[1]);
                    else
                        cone = makeSimplex({}, p[0], p[last - 1], p[last]);
                    take(cone);
                    cone.volume = -cone.volume;
                    for (int i = 1; i <= D; ++i)
                    {
                        const double scale =
                            tile.shift / std::min(along(tile, cone.v[i]), tile.shift);
                        cone.v[i] = scale * cone.v[i];
                        cone.volume *= scale;
                    }
                    take(cone);
                }
            });
    }
};

} // namespace twoVelocity
