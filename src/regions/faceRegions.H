// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// From a flux to donating regions, and from those to partial volume fluxes.
#pragma once

#include "geometry/donatingRegion.H"
#include "geometry/fluxingErrors.H"
#include "reconstruction/interfaceState.H"
#include "settings/transportSettings.H"

#include <memory>

namespace twoVelocity
{

//- One phase's advecting flux over one step.
struct stepFlux
{
    const std::vector<double>& flux;

    //- The step's length times the flux's scale: a face is crossed by duration*flux.
    double duration;

    //- The flux means something only at cells that hold one of these phases.
    phaseSet knownIn;

    //- The phases that it carries. A region that meets none of them is not built.
    phaseSet moves;
    regionMethod method;

    //- Splits even a region that holds one phase and lies between two cells full of it. Without
    //  this its one donor is the upwind cell: CTU is not needed there to keep a value bounded.
    bool allDonors;

    double volumeThrough(int face) const { return duration * flux[face]; }
};

//- The signed volume of each phase that crosses a face and comes from one donor.
struct partialFlux
{
    //- A cell, or the boundaryCode() of the face by which the fluid enters.
    int donor;
    double volume[2];
};

//- In the order of the faces that were swept.
struct partialFluxes
{
    std::vector<std::array<double, 2>> total;
    packedLists<partialFlux> parts;

    //- A flux for the face that is extrapolated from its vertices where none is known.
    std::vector<double> extrapolated;

    void beginFace(double flux)
    {
        total.push_back({0, 0});
        extrapolated.push_back(flux);
    }

    void clear()
    {
        total.clear();
        parts.clear();
        extrapolated.clear();
    }
};

//- Where a flux is known, and what the boundary allows a traced vertex.
struct boundaryRule
{
    const interfaceState& state;

    bool isKnown(int cell, const stepFlux& flux) const
    {
        return cell >= 0 && (state.phases[cell] & flux.knownIn);
    }

    //- Whether a boundary face lets its vertices be traced into the domain (+1), holds them to its
    //  plane (-1) or has no say. Inflow holds them: its region then lies outside and meets no
    //  other.
    int say(int index, const stepFlux& flux) const
    {
        const boundaryFace& b = state.grid.boundary[index];
        const double leaving = b.outward * flux.volumeThrough(b.face);
        if (leaving == 0 && !b.wall && !isKnown(b.cell, flux))
            return 0;
        return leaving > 0 ? 1 : -1;
    }
};

//- The say of all the boundary faces that meet a vertex in one plane.
struct boundaryVote
{
    bool any = false;
    bool allowed = false;
    bool refused = false;

    void add(int say, bool tracedOutside)
    {
        any = true;
        allowed = allowed || say > 0;
        refused = refused || say < 0 || tracedOutside;
    }

    bool holds() const { return any && (refused || !allowed); }
};

class faceRegions
{
protected:
    const interfaceState& state_;

    const boundaryRule rule_;

    //- Settles a wall or an inflow, which needs no region.
    bool tryBoundaryFlux(int face, const stepFlux& flux, partialFluxes& out) const
    {
        const int index = state_.grid.boundaryIndex(face);
        if (index < 0 || rule_.say(index, flux) >= 0)
            return false;
        const double volume = flux.volumeThrough(face);
        out.total.back() = {volume * state_.inflowFraction(index, 0),
                            volume * state_.inflowFraction(index, 1)};
        if (volume != 0)
            out.parts.items.push_back(
                {cellGrid::boundaryCode(index), {out.total.back()[0], out.total.back()[1]}});
        return true;
    }

    //- Gives the region the face's flux, if that is known and the method asks for it.
    //  `volume` is then the volume of the region. False if the cap has turned over.
    template<int D>
    bool fitVolume(donatingRegion<D>& region, int face, const vec<D>& across, const stepFlux& flux,
                   double& volume) const
    {
        if (!isEnforced(face, flux))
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
        return rule_.isKnown(state_.grid.owner[face], flux) ||
               rule_.isKnown(state_.grid.neighbour[face], flux);
    }

    bool isEnforced(int face, const stepFlux& flux) const
    {
        return flux.method != regionMethod::naive && isKnownAt(face, flux);
    }

    //- One of a face's cells: its only one, on a boundary.
    int cellAt(int face) const
    {
        return std::max(state_.grid.owner[face], state_.grid.neighbour[face]);
    }

    bool isBetweenAlike(int face) const
    {
        const int a = state_.grid.owner[face];
        const int b = state_.grid.neighbour[face];
        return a >= 0 && b >= 0 && state_.phases[a] == state_.phases[b];
    }

    //- Settles a face between two cells that are full of the only phase that its region meets.
    bool trySinglePhaseFlux(int face, phaseSet found, double volume, const stepFlux& flux,
                            phaseSet splitByDonor, partialFluxes& out) const
    {
        if (flux.allDonors || found == bothPhases || !isBetweenAlike(face) ||
            state_.phases[state_.grid.owner[face]] != found)
            return false;
        addPartialFlux(volume > 0 ? state_.grid.owner[face] : state_.grid.neighbour[face], volume,
                       found == only(0) ? volume : 0, found & splitByDonor, out);
        return true;
    }

    //- Records one donor's part in the face that is being swept.
    static void addPartialFlux(int donor, double whole, double below, bool byDonor,
                               partialFluxes& out)
    {
        out.total.back()[0] += below;
        out.total.back()[1] += whole - below;
        if (byDonor && (whole != 0 || below != 0))
            out.parts.items.push_back({donor, {below, whole - below}});
    }

    //- One face, on either grid. The grid's own sweep supplies four steps: the phases near the
    //  face, its region, the phases that the region meets, and the cut into partial fluxes.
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
            upright = findFaceFlux(own, face, flux, splitByDonor, out) && upright;
            out.parts.endList();
        }
        return upright;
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
            if (!rule_.isKnown(c, flux))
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
    static std::unique_ptr<faceRegions> select(const interfaceState& state);

    explicit faceRegions(const interfaceState& state) : state_(state), rule_{state} {}
    virtual ~faceRegions() = default;

    //- Finds each phase's total for each face, and the part of each donor wherever a region holds
    //  one of the phases in `detail`. False if a region has turned over.
    virtual bool findFluxes(const std::vector<int>& faces, const stepFlux& flux,
                            phaseSet splitByDonor, partialFluxes& out) = 0;

    //- The fluxing errors of the owned cells where the flux is known, but for those at an open
    //  boundary.
    virtual fluxingErrors audit(const stepFlux& flux) = 0;
};

} // namespace twoVelocity
