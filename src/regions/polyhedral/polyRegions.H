// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Partial volume fluxes on a polyhedral mesh. A region's donors are found by walking outwards from
// its face. A convex donor clips the region by its faces; any other does so simplex by simplex.
#pragma once

#include "regions/polyhedral/polyTracer.H"
#include "geometry/cutKernels.H"

namespace twoVelocity
{

template<int D>
class polyRegions final : public faceRegions
{
    friend class faceRegions;

    //- A cell, from its corner.
    struct donorShape
    {
        //- One for each side: the tightest plane with that face's normal that holds the cell.
        std::vector<halfSpace<D>> hull;
        double size;
        bool convex;

        //- If it is not convex: D + 1 planes for each simplex, and the simplex's sign.
        std::vector<halfSpace<D>> planes;
        std::vector<double> signs;
    };

    struct donor
    {
        int cell;
        phaseSet phases;
    };

    struct regionPart
    {
        simplex<D> shape;
        std::uint64_t points;
    };

    const polyGrid& grid_;
    polyTracer tracer_;
    lazyTable<donorShape> shapes_;
    lazyTable<phaseSet> phasesAtVertex_;
    donatingRegion<D> region_;
    indexSet visited_;
    int origin_ = 0;
    std::vector<vec<D>> corners_;
    std::vector<vec<D>> traced_;
    std::vector<donor> donors_;
    std::vector<regionPart> parts_;
    std::vector<pointBlock> points_;
    std::vector<planeSides> sides_;
    const cutKernels* kernels_ = nullptr;
    body<D> scratch_;
    std::vector<halfSpace<D>> planes_;
    std::vector<halfSpace<D>> cutting_;

    void makeShape(int cell, donorShape& shape)
    {
        const int from = grid_.cornerVertex(cell);
        const auto point = [&](int v) { return resized<D>(grid_.between(from, v)); };
        shape.hull.clear();
        shape.planes.clear();
        shape.signs.clear();
        shape.size = 0;
        shape.convex = true;
        for (const int v : grid_.cellVertices[cell])
            shape.size = std::max(shape.size, length(point(v)));
        for (const cellSide side : grid_.sides[cell])
        {
            const vec<D> n = side.outward() * resized<D>(grid_.normal(side.face()));
            const double level = dot(n, point(grid_.faceVertices[side.face()][0]));
            double highest = level;
            for (const int v : grid_.cellVertices[cell])
                highest = std::max(highest, dot(n, point(v)));
            const bool supports = highest - level <= tolerance::flat * shape.size;
            shape.convex = shape.convex && supports && grid_.faces[side.face()].flat;
            shape.hull.push_back({n, supports ? level : highest});
        }
        if (shape.convex)
            return;

        grid_.coneFromCentre(cell, scratch_);
        const double least = tolerance::touching * volumeOf(scratch_);
        for (const simplex<D>& s : scratch_)
        {
            if (std::abs(s.volume) <= least)
                continue;
            shape.signs.push_back(std::copysign(1.0, s.volume));
            for (int i = 0; i <= D; ++i)
                shape.planes.push_back(sideOf(s, i));
        }
    }

    const donorShape& shapeOf(int cell)
    {
        return shapes_.get(cell, [&](donorShape& made) { makeShape(cell, made); });
    }

    vec<D> cornerOf(int cell) const
    {
        return resized<D>(grid_.between(origin_, grid_.cornerVertex(cell)));
    }

    static halfSpace<D> moved(const halfSpace<D>& plane, const vec<D>& by)
    {
        return {plane.normal, plane.shift + dot(plane.normal, by)};
    }

    void listPoints()
    {
        // The last block is filled up with the first point.
        constexpr std::size_t capacity = pointBlock::capacity;
        const std::vector<vec<D>>& points = region_.points();
        points_.resize((points.size() + capacity - 1) / capacity);
        for (std::size_t i = 0; i < capacity * points_.size(); ++i)
            for (int axis = 0; axis < D; ++axis)
                points_[i / capacity].x[axis][i % capacity] =
                    points[i < points.size() ? i : 0][axis];
    }

    //- Fills sides_ for n planes of the cell at `corner`. False if the region is above one of them.
    bool findSides(const halfSpace<D>* planes, std::size_t n, const vec<D>& corner, double margin)
    {
        if (sides_.size() < n)
            sides_.resize(n);
        return kernels_->findSides(points_.data(), int(points_.size()),
                                   {planes->normal.x, int(n), D, corner.x, margin}, sides_.data());
    }

    bool buildRegion(int face, const stepFlux& flux, double& volume)
    {
        const listView<int> loop = grid_.faceVertices[face];
        origin_ = loop[0];
        corners_.clear();
        traced_.clear();
        for (const int v : loop)
        {
            corners_.push_back(resized<D>(grid_.between(origin_, v)));
            traced_.push_back(corners_.back() + resized<D>(tracer_.shift(v, flux)));
        }
        const vec<D> centre = resized<D>(grid_.faces[face].centre);
        region_.build(loop.size(), corners_.data(), traced_.data(), loop.begin(),
                      grid_.faces[face].flat ? nullptr : &centre, grid_.thicknessAt(origin_));

        // Along the line of centres the apex stays inside cells that are thin or skewed.
        const faceShape shape = grid_.shape(face);
        vec3 across = shape.fromCentre[0] - shape.fromCentre[1];
        if (dot(across, shape.area) < 0.05 * length(across) * length(shape.area))
            across = length(across) * grid_.normal(face);
        return fitVolume(region_, face, resized<D>(across), flux, volume);
    }

    bool sharesVertex(int cell, int face) const
    {
        for (const int v : grid_.faceVertices[face])
            for (const int w : grid_.cellVertices[cell])
                if (v == w)
                    return true;
        return false;
    }

    //- The phases that the region would meet in a cell, were it to overlap that.
    phaseSet phasesMet(int cell, const vec<D>& corner)
    {
        if (state_.phases[cell] != bothPhases)
            return state_.phases[cell];
        const halfSpace<D> plane = resized<D>(state_.planes[cell]);
        return !findSides(&plane, 1, corner, 0) ? only(1)
               : sides_[0].above == 0           ? only(0)
                                                : bothPhases;
    }

    //- Most faces of the band have few cells of another phase at their vertices, and miss them all.
    bool meetsOnly(int face, phaseSet own)
    {
        for (const int v : grid_.faceVertices[face])
        {
            if (phasesAt(v) == own)
                continue;
            for (const int c : grid_.vertexCells[v])
            {
                if (state_.phases[c] == own)
                    continue;
                const vec<D> corner = cornerOf(c);
                if (phasesMet(c, corner) == own)
                    continue;
                const donorShape& shape = shapeOf(c);
                if (findSides(shape.hull.data(), shape.hull.size(), corner,
                              tolerance::touching * shape.size))
                    return false;
            }
        }
        return true;
    }

    phaseSet phasesAt(int vertex)
    {
        return phasesAtVertex_.get(vertex,
                                   [&](phaseSet& made)
                                   {
                                       made = 0;
                                       for (const int c : grid_.vertexCells[vertex])
                                           made |= state_.phases[c];
                                   });
    }

    //- Lists the cells that the region's hull may overlap, and returns the phases met in them.
    phaseSet findDonors(int face)
    {
        donors_.clear();
        visited_.clear();
        for (const int c : {grid_.owner[face], grid_.neighbour[face]})
            if (c >= 0)
                visited_.insert(c);
        phaseSet found = 0;
        for (std::size_t next = 0; next < visited_.members().size(); ++next)
        {
            const int c = visited_.members()[next];
            const donorShape& shape = shapeOf(c);
            const vec<D> corner = cornerOf(c);
            if (!findSides(shape.hull.data(), shape.hull.size(), corner,
                           tolerance::touching * shape.size) ||
                !sharesVertex(c, face))
                continue;
            for (std::size_t i = 0; i < shape.hull.size(); ++i)
            {
                const int other = grid_.beyond[grid_.sides.start[c] + i];
                if (other >= 0 && (!shape.convex || sides_[i].above != 0))
                    visited_.insert(other);
            }
            const phaseSet met = phasesMet(c, corner);
            donors_.push_back({c, met});
            found |= met;
        }
        return found;
    }

    //- The volume of the region below planes_, which are measured from `corner`.
    //  With `interface`, also the part of that below this plane.
    void clipRegion(const vec<D>& corner, double margin, double sign, const halfSpace<D>* interface,
                    double& whole, double& below)
    {
        const std::size_t n = planes_.size();
        if (!findSides(planes_.data(), n, corner, margin))
            return;
        const meshThickness thickness = grid_.thicknessAt(origin_);
        cutting_.resize(std::max(cutting_.size(), n));
        for (const regionPart& part : parts_)
        {
            // One bit for each point of the region tells most of its simplices from most planes.
            bool reached = true;
            std::size_t nCutting = 0;
            for (std::size_t i = 0; i < n; ++i)
                reached &= (sides_[i].below & part.points) != 0;
            if (!reached)
                continue;
            for (std::size_t i = 0; i < n; ++i)
                if (sides_[i].above & part.points)
                    cutting_[nCutting++] = moved(planes_[i], corner);

            // The last plane needs a volume and no pieces, which has a closed form.
            const bool closedForm = !interface && nCutting > 0;
            clip(part.shape, cutting_.data(), nCutting - closedForm, margin,
                 [&](const simplex<D>& piece)
                 {
                     whole +=
                         sign * (closedForm ? volumeBelow(piece, cutting_[nCutting - 1], thickness)
                                            : thickness.measure(piece));
                     below += interface ? sign * volumeBelow(piece, *interface, thickness) : 0;
                 });
        }
    }

    //- The region's volume in a donor, and the part that is phase 0. `skipped` is left out of both.
    void overlap(const donor& d, phaseSet skipped, double& whole, double& below)
    {
        const donorShape& shape = shapeOf(d.cell);
        const vec<D> corner = cornerOf(d.cell);
        const halfSpace<D> own = resized<D>(state_.planes[d.cell]);
        const halfSpace<D> plane = moved(own, corner);
        const phaseSet counted = d.phases & ~skipped;
        const auto clipBy = [&](const halfSpace<D>* planes, std::size_t n, double sign)
        {
            planes_.assign(planes, planes + n);
            if (counted != d.phases)
                planes_.push_back(counted == only(0) ? own
                                                     : halfSpace<D>{-1.0 * own.normal, -own.shift});
            clipRegion(corner, tolerance::touching * shape.size, sign,
                       counted == bothPhases ? &plane : nullptr, whole, below);
        };
        whole = below = 0;
        if (shape.convex)
            clipBy(shape.hull.data(), shape.hull.size(), 1);
        for (std::size_t i = 0; i < shape.signs.size(); ++i)
            clipBy(&shape.planes[i * (D + 1)], D + 1, shape.signs[i]);
        if (counted == only(0))
            below = whole;
    }

    void cutRegion(int face, double volume, bool byDonor, partialFluxes& out)
    {
        parts_.clear();
        region_.forSimplices(0,
                             [&](const simplex<D>& s, const auto& facet)
                             {
                                 parts_.push_back({s, 1});
                                 for (const int point : facet)
                                     parts_.back().points |= std::uint64_t(1) << (point % 64);
                             });

        // For totals alone, one phase is what the other leaves over.
        const bool onBoundary = grid_.boundaryIndex(face) >= 0;
        int surplus = 0;
        for (const donor& d : donors_)
            surplus += int(d.phases == only(0)) - int(d.phases == only(1));
        const phaseSet skipped = byDonor || onBoundary ? 0 : only(surplus < 0);

        donor main{cellAt(face), state_.phases[cellAt(face)]};
        double largest = 0;
        double rest = volume;
        for (const donor& d : donors_)
        {
            if (d.phases == skipped)
                continue;
            double whole = 0;
            double below = 0;
            overlap(d, skipped, whole, below);
            addPartialFlux(d.cell, whole, below, byDonor, out);
            rest -= whole;
            main = std::abs(whole) > largest ? d : main;
            largest = std::max(largest, std::abs(whole));
        }

        // What pokes out through an outlet, or past the cells at the face's vertices, is taken to
        // be like the main donor. The step is divided if that breaks a bound.
        if (skipped != 0)
            out.total.back()[skipped - 1] += rest;
        else
            addPartialFlux(main.cell, rest,
                           rest * (main.phases == bothPhases ? state_.alpha[main.cell]
                                                             : main.phases == only(0)),
                           byDonor, out);
    }

    phaseSet phasesNear(int face, const stepFlux&, partialFluxes&)
    {
        phaseSet found = 0;
        for (const int v : grid_.faceVertices[face])
            found |= phasesAt(v);
        return found;
    }

    phaseSet phasesInRegion(int face, const stepFlux& flux)
    {
        listPoints();
        const phaseSet own = state_.phases[cellAt(face)];
        return own != bothPhases && !flux.allDonors && isBetweenAlike(face) && meetsOnly(face, own)
                   ? own
                   : findDonors(face);
    }

public:
    polyRegions(const polyGrid& grid, const interfaceState& state)
        : faceRegions(state), grid_(grid), tracer_(grid, rule_), shapes_(grid.nCells()),
          phasesAtVertex_(grid.nVertices()), visited_(grid.nCells())
    {
    }

    bool findFluxes(const std::vector<int>& faces, const stepFlux& flux, phaseSet splitByDonor,
                    partialFluxes& out) override
    {
        tracer_.forget();
        phasesAtVertex_.clear();
        shapes_.trim();
        kernels_ = &cutKernels::get();
        return findEachFlux(*this, faces, flux, splitByDonor, out);
    }

    fluxingErrors audit(const stepFlux& flux) override
    {
        tracer_.forget();
        return auditCells<D>(flux,
                             [&](int cell, cellSide side)
                             {
                                 double volume = 0;
                                 buildRegion(side.face(), flux, volume);
                                 return auditedRegion<D>(region_, [&](const vec<D>& p)
                                                         { return p - cornerOf(cell); });
                             });
    }
};

} // namespace twoVelocity
