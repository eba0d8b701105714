// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Partial volume fluxes on a polyhedral mesh.
//
// A region's donors are found by walking outwards from the two cells of its face, through the faces
// that the region crosses. Each donor then clips the region. Points are measured from the face's
// first vertex.
#pragma once

#include "regions/polyhedral/polyTracer.H"
#include "regions/faceRegions.H"
#include "regions/polyhedral/donorShape.H"
#include "regions/polyhedral/regionClipper.H"

namespace twoVelocity
{

template<int D>
class polyRegions final : public faceRegions
{
    friend class faceRegions;

    struct donor
    {
        int cell;
        phaseSet phases;
    };

    const polyGrid& grid_;
    polyTracer tracer_;
    lazyTable<donorShape<D>> shapes_;
    lazyTable<phaseSet> phasesAtVertex_;
    donatingRegion<D> region_;
    indexSet visited_;
    int origin_ = 0;
    std::vector<vec<D>> corners_;
    std::vector<vec<D>> traced_;
    std::vector<donor> donors_;
    regionClipper<D> clipper_;
    body<D> scratch_;
    std::vector<halfSpace<D>> planes_;

    const donorShape<D>& shapeOf(int cell)
    {
        return shapes_.get(cell, [&](donorShape<D>& made) { made.set(grid_, cell, scratch_); });
    }

    vec<D> cornerOf(int cell) const
    {
        return resized<D>(grid_.between(origin_, grid_.cornerVertex(cell)));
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
            traced_.push_back(corners_.back() + resized<D>(tracer_.displacement(v, flux)));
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
        return !clipper_.reaches(&plane, 1, corner, 0) ? only(1)
               : !clipper_.crosses(0)                  ? only(0)
                                                       : bothPhases;
    }

    //- Whether the region misses every cell, at the face's vertices, where it would meet another
    //  phase. That holds for most faces of the band, and is quicker to see than to find the donors.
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
                const donorShape<D>& shape = shapeOf(c);
                if (clipper_.reaches(shape.hull.data(), shape.hull.size(), corner, shape.margin()))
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
            const donorShape<D>& shape = shapeOf(c);
            const vec<D> corner = cornerOf(c);
            if (!clipper_.reaches(shape.hull.data(), shape.hull.size(), corner, shape.margin()) ||
                !sharesVertex(c, face))
                continue;
            for (std::size_t i = 0; i < shape.hull.size(); ++i)
            {
                const int other = grid_.beyond[grid_.sides.start[c] + i];
                if (other >= 0 && (!shape.convex || clipper_.crosses(i)))
                    visited_.insert(other);
            }
            const phaseSet met = phasesMet(c, corner);
            donors_.push_back({c, met});
            found |= met;
        }
        return found;
    }

    //- The region's volume in a donor, and the part that is phase 0. `skipped` is left out of both.
    void overlap(const donor& d, phaseSet skipped, double& whole, double& below)
    {
        const donorShape<D>& shape = shapeOf(d.cell);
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
            clipper_.addVolume(planes_, corner, shape.margin(), grid_.thicknessAt(origin_), sign,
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
        clipper_.setSimplices(region_);

        // If only totals are wanted, one phase need not be clipped: it is the region's volume less
        // the other. The phase that fills more of the donors is skipped.
        const bool onBoundary = grid_.boundaryIndex(face) >= 0;
        int surplus = 0;
        for (const donor& d : donors_)
            surplus += int(d.phases == only(0)) - int(d.phases == only(1));
        const phaseSet skipped = byDonor || onBoundary ? 0 : only(surplus < 0);

        donor mainDonor{cellAt(face), state_.phases[cellAt(face)]};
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
            mainDonor = std::abs(whole) > largest ? d : mainDonor;
            largest = std::max(largest, std::abs(whole));
        }

        // What pokes out through an outlet, or past the cells at the face's vertices, is taken to
        // be like the largest donor. The step is divided if that breaks a bound.
        if (skipped != 0)
            out.total.back()[skipped - 1] += rest;
        else
            addPartialFlux(mainDonor.cell, rest,
                           rest * (mainDonor.phases == bothPhases ? state_.alpha[mainDonor.cell]
                                                                  : mainDonor.phases == only(0)),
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
        clipper_.setPoints(region_);
        const phaseSet own = state_.phases[cellAt(face)];
        return own != bothPhases && !flux.allDonors && hasSamePhasesOnBothSides(face) &&
                       meetsOnly(face, own)
                   ? own
                   : findDonors(face);
    }

public:
    polyRegions(const polyGrid& grid, const interfaceState& state)
        : faceRegions(state), grid_(grid), tracer_(grid, state), shapes_(grid.nCells()),
          phasesAtVertex_(grid.nVertices()), visited_(grid.nCells())
    {
    }

    bool findFluxes(const std::vector<int>& faces, const stepFlux& flux, phaseSet splitByDonor,
                    partialFluxes& out) override
    {
        tracer_.newStep();
        phasesAtVertex_.clear();
        shapes_.trim();
        clipper_.useCurrentKernels();
        return findEachFlux(*this, faces, flux, splitByDonor, out);
    }

    fluxingErrors audit(const stepFlux& flux) override
    {
        tracer_.newStep();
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
