// Partial volume fluxes on a polyhedral mesh. A region's donors are found by walking outwards from
// its face. A convex donor clips the region by its faces; any other does so simplex by simplex.
#pragma once

#include "regions/polyTracer.H"

#include <limits>

namespace twoVelocity
{

template<int D>
class polySweep final : public regionSweep
{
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
    body<D> parts_;
    body<D> scratch_;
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
        for (const int v : grid_.cellVertices[cell]) shape.size = std::max(shape.size, length(point(v)));
        for (const cellSide side : grid_.sides[cell])
        {
            const vec<D> n = side.outward() * resized<D>(grid_.normal(side.face()));
            const double level = dot(n, point(grid_.faceVertices[side.face()][0]));
            double highest = level;
            for (const int v : grid_.cellVertices[cell]) highest = std::max(highest, dot(n, point(v)));
            const bool supports = highest - level <= tolerance::flat * shape.size;
            shape.convex = shape.convex && supports && grid_.faces[side.face()].flat;
            shape.hull.push_back({n, supports ? level : highest});
        }
        if (shape.convex) return;

        grid_.cellBody(cell, scratch_);
        const double least = tolerance::touching * volumeOf(scratch_);
        for (const simplex<D>& s : scratch_)
        {
            if (std::abs(s.volume) <= least) continue;
            shape.signs.push_back(std::copysign(1.0, s.volume));
            for (int i = 0; i <= D; ++i) shape.planes.push_back(sideOf(s, i));
        }
    }

    const donorShape& shapeOf(int cell)
    {
        return shapes_.get(cell, [&](donorShape& made) { makeShape(cell, made); });
    }

    vec<D> cornerOf(int cell) const { return resized<D>(grid_.between(origin_, grid_.cornerVertex(cell))); }

    static halfSpace<D> moved(const halfSpace<D>& plane, const vec<D>& by)
    {
        return {plane.normal, plane.shift + dot(plane.normal, by)};
    }

    //- Bit 0 if the region may reach below the plane, bit 1 if above.
    phaseSet sidesMet(const halfSpace<D>& plane, double margin) const
    {
        double lowest = std::numeric_limits<double>::max();
        double highest = -lowest;
        for (const vec<D>& p : region_.points())
        {
            lowest = std::min(lowest, dot(plane.normal, p));
            highest = std::max(highest, dot(plane.normal, p));
        }
        return phaseSet(int(lowest < plane.shift - margin) | int(highest > plane.shift + margin) << 1);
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
                      grid_.faces[face].flat ? nullptr : &centre, grid_.depthAt(origin_));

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
                if (v == w) return true;
        return false;
    }

    //- Lists the cells that the region's hull may overlap, and returns the phases met in them.
    phaseSet findDonors(int face)
    {
        donors_.clear();
        visited_.clear();
        for (const int c : {grid_.owner[face], grid_.neighbour[face]})
            if (c >= 0) visited_.insert(c);
        phaseSet found = 0;
        for (std::size_t next = 0; next < visited_.members().size(); ++next)
        {
            const int c = visited_.members()[next];
            if (!sharesVertex(c, face)) continue;
            const donorShape& shape = shapeOf(c);
            const vec<D> corner = cornerOf(c);
            const double margin = tolerance::touching * shape.size;
            std::uint64_t crossed = 0;
            bool overlaps = true;
            for (std::size_t i = 0; i < shape.hull.size() && overlaps; ++i)
            {
                const phaseSet met = sidesMet(moved(shape.hull[i], corner), margin);
                overlaps = met & 1;
                crossed |= std::uint64_t(met >> 1) << (i % 64);
            }
            if (!overlaps) continue;
            for (std::size_t i = 0; i < shape.hull.size(); ++i)
            {
                const int other = grid_.beyond[grid_.sides.start[c] + i];
                if (other >= 0 && (!shape.convex || (crossed >> (i % 64) & 1))) visited_.insert(other);
            }
            phaseSet met = state_.phases[c];
            if (met == bothPhases) met = sidesMet(moved(resized<D>(state_.planes[c]), corner), 0);
            donors_.push_back({c, met});
            found |= met;
        }
        return found;
    }

    //- Adds the volume of the region within n planes, and the part of that below an interface.
    void clipRegion(const halfSpace<D>* planes, std::size_t n, const vec<D>& corner, double margin, double sign,
                    const halfSpace<D>* interface, double& whole, double& below)
    {
        cutting_.clear();
        for (std::size_t i = 0; i < n; ++i)
        {
            const halfSpace<D> plane = moved(planes[i], corner);
            const phaseSet met = sidesMet(plane, margin);
            if (!(met & 1)) return;
            if (met == bothPhases) cutting_.push_back(plane);
        }
        const depthLaw depth = grid_.depthAt(origin_);
        for (const simplex<D>& s : parts_)
            clip(s, cutting_.data(), cutting_.size(), margin, [&](const simplex<D>& part)
            {
                whole += sign * depth.measure(part);
                below += interface ? sign * volumeBelow(part, *interface, depth) : 0;
            });
    }

    void overlap(const donor& d, double& whole, double& below)
    {
        const donorShape& shape = shapeOf(d.cell);
        const vec<D> corner = cornerOf(d.cell);
        const halfSpace<D> plane = moved(resized<D>(state_.planes[d.cell]), corner);
        const halfSpace<D>* interface = d.phases == bothPhases ? &plane : nullptr;
        const double margin = tolerance::touching * shape.size;
        whole = below = 0;
        if (shape.convex) clipRegion(shape.hull.data(), shape.hull.size(), corner, margin, 1, interface, whole, below);
        for (std::size_t i = 0; i < shape.signs.size(); ++i)
            clipRegion(&shape.planes[i * (D + 1)], D + 1, corner, margin, shape.signs[i], interface, whole, below);
        if (d.phases == only(0)) below = whole;
    }

    void cutRegion(int face, double volume, bool keep, partialFluxes& out)
    {
        parts_.clear();
        region_.forSimplices(0, [&](const simplex<D>& s, const auto&) { parts_.push_back(s); });

        // For totals alone, the donors of one uniform phase are what the others leave over.
        const bool onBoundary = grid_.boundaryIndex(face) >= 0;
        int surplus = 0;
        for (const donor& d : donors_) surplus += int(d.phases == only(0)) - int(d.phases == only(1));
        const phaseSet skipped = keep || onBoundary ? 0 : only(surplus < 0);

        double rest = volume;
        for (const donor& d : donors_)
        {
            if (d.phases == skipped) continue;
            double whole = 0;
            double below = 0;
            overlap(d, whole, below);
            donate(d.cell, whole, below, keep, out);
            rest -= whole;
        }

        // What pokes out through an outlet is taken to be like the cell inside.
        const int ownCell = std::max(grid_.owner[face], grid_.neighbour[face]);
        if (onBoundary) donate(ownCell, rest, rest * state_.fraction(ownCell, 0), keep, out);
        else if (skipped != 0) out.total.back()[skipped - 1] += rest;
    }

    bool sweepFace(int face, const stepFlux& flux, phaseSet detail, partialFluxes& out)
    {
        if (settleBoundary(face, flux, out)) return true;
        phaseSet found = 0;
        for (const int v : grid_.faceVertices[face])
            found |= phasesAtVertex_.get(v, [&](phaseSet& made)
            {
                made = 0;
                for (const int c : grid_.vertexCells[v]) made |= state_.phases[c];
            });

        double volume = flux.crossing(face);
        if (found == bothPhases || (found & detail) || flux.method == regionMethod::naive)
        {
            if (!(found & flux.moves)) return true;
            if (!buildRegion(face, flux, volume)) return false;
            found = findDonors(face);
            if (found == 0 || grid_.boundaryIndex(face) >= 0)
                found |= state_.phases[std::max(grid_.owner[face], grid_.neighbour[face])];
            if (found == bothPhases || (found & detail)) cutRegion(face, volume, found & detail, out);
        }
        if (found != bothPhases) settleUniform(found, volume, out);
        return true;
    }

public:
    polySweep(const polyGrid& grid, const interfaceState& state)
        : regionSweep(state), grid_(grid), tracer_(grid, rule_), shapes_(grid.nCells()),
          phasesAtVertex_(grid.nVertices()), visited_(grid.nCells()) {}

    bool sweep(const std::vector<int>& faces, const stepFlux& flux, phaseSet detail, partialFluxes& out) override
    {
        tracer_.forget();
        phasesAtVertex_.clear();
        shapes_.trim();
        return sweepEach(faces, flux, out, [&](int face) { return sweepFace(face, flux, detail, out); });
    }

    fluxingErrors audit(const stepFlux& flux) override
    {
        tracer_.forget();
        return auditCells<D>(flux, [&](int cell, cellSide side)
        {
            double volume = 0;
            buildRegion(side.face(), flux, volume);
            return auditedRegion<D>(region_, [&](const vec<D>& p) { return p - cornerOf(cell); });
        });
    }
};

} // namespace twoVelocity
