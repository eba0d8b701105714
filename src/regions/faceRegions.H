// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// From an advecting flux to donating regions, and from those to partial volume fluxes. For each
// face:
//
//  1. Trace its vertices back over the step. Faces that share a vertex share its traced
//     position, so their regions leave no gap and do not overlap.
//  2. Build the region between the face and its traced image, and give it the volume of the flux.
//  3. Cut it by the cells that it reaches, and by their planes.
//
// Most faces need only part of that, because their region holds one phase. This class has the steps
// that are the same on any grid. latticeRegions and polyRegions do the geometry.
#pragma once

#include "geometry/donatingRegion.H"
#include "geometry/fluxingErrors.H"
#include "regions/vertexConstraint.H"

#include <memory>

namespace twoVelocity
{

class faceRegions
{
protected:
    const interfaceState& state_;

    bool isHeld(int face, const stepFlux& flux) const
    {
        const int index = state_.grid.boundaryIndex(face);
        return index >= 0 && constraintOf(state_, index, flux) == vertexConstraint::heldInPlane;
    }

    //- A wall or an inlet needs no region. False for any other face.
    bool tryBoundaryFlux(int face, const stepFlux& flux, partialFluxes& out) const
    {
        if (!isHeld(face, flux))
            return false;
        const int index = state_.grid.boundaryIndex(face);
        const double volume = flux.volumeThrough(face);
        out.total.back() = {volume * state_.inflowFraction(index, 0),
                            volume * state_.inflowFraction(index, 1)};
        if (volume != 0)
            out.parts.items.push_back(
                {cellGrid::boundaryCode(index), {out.total.back()[0], out.total.back()[1]}});
        return true;
    }

    //- The paper's volume enforcement: M0(region) = deltaT phi. A region that is naive, or whose
    //  flux is not known, keeps its own volume, which extrapolates the flux from its vertices.
    //  Sets `volume` to the result. False if the region's cap has turned over.
    template<int D>
    bool fitVolume(donatingRegion<D>& region, int face, const vec<D>& across, const stepFlux& flux,
                   double& volume) const
    {
        if (flux.method == regionMethod::naive || !isKnownAt(face, flux))
        {
            volume = region.volume();
            return true;
        }
        volume = flux.volumeThrough(face);
        if constexpr (D == 2)
        {
            if (flux.method == regionMethod::emfpa && region.slideCap(volume))
                return true;
        }
        return region.enforceVolume(volume, across);
    }

    bool isKnownAt(int face, const stepFlux& flux) const
    {
        return flux.isKnownIn(state_, state_.grid.owner[face]) ||
               flux.isKnownIn(state_, state_.grid.neighbour[face]);
    }

    //- One of a face's cells: its only one, on a boundary.
    int cellAt(int face) const
    {
        return std::max(state_.grid.owner[face], state_.grid.neighbour[face]);
    }

    bool hasSamePhasesOnBothSides(int face) const
    {
        const int a = state_.grid.owner[face];
        const int b = state_.grid.neighbour[face];
        return a >= 0 && b >= 0 && state_.phases[a] == state_.phases[b];
    }

    //- If the region holds only the phase that fills both cells of the face, the upwind cell is
    //  taken as its one donor. False if that is not so.
    bool trySinglePhaseFlux(int face, phaseSet found, double volume, const stepFlux& flux,
                            phaseSet splitByDonor, partialFluxes& out) const
    {
        if (flux.allDonors || found == bothPhases || !hasSamePhasesOnBothSides(face) ||
            state_.phases[state_.grid.owner[face]] != found)
            return false;
        addPartialFlux(volume > 0 ? state_.grid.owner[face] : state_.grid.neighbour[face], volume,
                       found == only(0) ? volume : 0, found & splitByDonor, out);
        return true;
    }

    //- Adds a donor's part to the present face. `below` is how much of it is phase 0.
    static void addPartialFlux(int donor, double whole, double below, bool byDonor,
                               partialFluxes& out)
    {
        out.total.back()[0] += below;
        out.total.back()[1] += whole - below;
        if (byDonor && (whole != 0 || below != 0))
            out.parts.items.push_back({donor, {below, whole - below}});
    }

    //- False if the region has turned over. The grid's own class supplies four steps, each dearer
    //  than the one before: phasesNear, buildRegion, phasesInRegion and cutRegion.
    template<class Regions>
    bool findFaceFlux(Regions& own, int face, const stepFlux& flux, phaseSet splitByDonor,
                      partialFluxes& out) const
    {
        if (tryBoundaryFlux(face, flux, out))
            return true;
        phaseSet found = own.phasesNear(face, flux, out);
        double volume = flux.volumeThrough(face);
        if (!(found & flux.moves) ||
            trySinglePhaseFlux(face, found, volume, flux, splitByDonor, out))
            return true;
        if (found == bothPhases || (found & splitByDonor) || flux.method == regionMethod::naive)
        {
            if (!own.buildRegion(face, flux, volume))
                return false;
            found = own.phasesInRegion(face, flux);
            if (found == 0 || state_.grid.boundaryIndex(face) >= 0)
                found |= state_.phases[cellAt(face)];
            if (trySinglePhaseFlux(face, found, volume, flux, splitByDonor, out))
                return true;
            if (found == bothPhases || (found & splitByDonor))
                own.cutRegion(face, volume, found & splitByDonor, out);
        }

        // With one phase in the region, its total is the region's volume with no round-off.
        if (found != bothPhases)
            out.total.back() = {found == only(0) ? volume : 0, found == only(1) ? volume : 0};
        return true;
    }

    template<class Regions>
    bool findEachFlux(Regions& own, const std::vector<int>& faces, const stepFlux& flux,
                      phaseSet splitByDonor, partialFluxes& out) const
    {
        out.clear();
        bool upright = true;
        for (const int face : faces)
        {
            out.beginFace(flux.flux[face]);
            if (!findFaceFlux(own, face, flux, splitByDonor, out))
            {
                upright = false;
                out.foldedAt = cellAt(face);
            }
            out.parts.endList();
        }
        return upright;
    }

    template<class Regions>
    void findEachTwist(Regions& own, const std::vector<int>& faces, const stepFlux& flux,
                       std::vector<double>& twist) const
    {
        for (const int face : faces)
            twist[face] = isHeld(face, flux) ? 0 : own.twistOf(face, flux);
    }

    //- regionOf(cell, side) gives a face's region from the cell's corner.
    template<int D, class RegionOf>
    fluxingErrors auditCells(const stepFlux& flux, const RegionOf& regionOf) const
    {
        const cellGrid& grid = state_.grid;
        fluxingErrors sum;
        body<D> parts;
        for (const int c : grid.owned)
        {
            if (!flux.isKnownIn(state_, c))
                continue;
            std::vector<auditedRegion<D>> regions;
            bool open = false;
            for (const cellSide side : grid.sides[c])
            {
                open = open || (grid.across(side) < 0 && flux.volumeThrough(side.face()) != 0);
                regions.push_back(regionOf(c, side));
                regions.back().outward = side.outward();
                regions.back().flux = flux.volumeThrough(side.face());
            }
            if (open)
                continue;
            grid.cellBody(c, parts);
            sum += findFluxingErrors(parts, regions, grid.thickness.from(grid.corner(c)));
        }
        return sum;
    }

public:
    static std::unique_ptr<faceRegions> New(const interfaceState& state);

    explicit faceRegions(const interfaceState& state) : state_(state) {}
    virtual ~faceRegions() = default;

    //- Finds F_f for these faces. F_fb is kept too wherever a region holds one of the phases in
    //  `splitByDonor`. False if a region has turned over, which a shorter step cures.
    virtual bool findFluxes(const std::vector<int>& faces, const stepFlux& flux,
                            phaseSet splitByDonor, partialFluxes& out) = 0;

    //- Sets twistVolume() at these faces.
    virtual void findTwists(const std::vector<int>& faces, const stepFlux& flux,
                            std::vector<double>& twist) = 0;

    //- The fluxing errors of the owned cells where the flux is known, but for those at an open
    //  boundary.
    virtual fluxingErrors audit(const stepFlux& flux) = 0;
};

} // namespace twoVelocity
