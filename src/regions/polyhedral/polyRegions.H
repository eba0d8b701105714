// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Partial volume fluxes on a polyhedral mesh.
//
// A region's donors are the cells at its face's vertices. What pokes out past them, or through an
// outlet, is the upwind cell's. The step is divided if that breaks a bound. There are three ways to
// cut a region: boxDonors.H where all donors are boxes, donorWalk.H where each donor's part is
// needed or the interface continues beyond a patch, and otherwise disputeSearch.H.
#pragma once

#include "regions/faceRegions.H"
#include "regions/polyhedral/apexLine.H"
#include "regions/polyhedral/boxDonors.H"
#include "regions/polyhedral/disputeSearch.H"
#include "regions/polyhedral/donorWalk.H"
#include "regions/polyhedral/polyBeyond.H"
#include "regions/polyhedral/polyTracer.H"

namespace twoVelocity
{

template<int D>
class polyRegions final : public faceRegions
{
    friend class faceRegions;

    const polyGrid& grid_;
    polyTracer tracer_;
    lazyTable<vec3> lines_;
    lazyTable<phaseSet> phasesAtVertex_;

    //- The present face's region, and its vertices before and after tracing, all from the eye.
    upwindEye<D> eye_;
    donatingRegion<D> region_;
    std::vector<vec<D>> corners_;
    std::vector<vec<D>> traced_;
    std::vector<vec3> outline_;

    boxDonors<D> boxes_;
    shadowDonors<D> donors_;
    polyBeyond<D> beyond_;
    donorWalk<D> walk_;
    disputeSearch<D> disputes_;
    bool amongBoxes_ = false;
    bool byDonor_ = false;

    void lookFromUpwind(int face, const stepFlux& flux)
    {
        const int upwind = flux.volumeThrough(face) > 0 ? grid_.owner[face] : grid_.neighbour[face];
        eye_.moveTo(upwind < 0 ? cellAt(face) : upwind);
    }

    void traceFace(int face, const stepFlux& flux)
    {
        lookFromUpwind(face, flux);
        const listView<int> loop = grid_.faceVertices[face];
        eye_.toOutline(face, corners_);
        traced_.resize(loop.size());
        for (int i = 0; i < loop.size(); ++i)
            traced_[i] = corners_[i] + resized<D>(tracer_.displacement(loop[i], flux));
    }

    double twistOf(int face, const stepFlux& flux)
    {
        traceFace(face, flux);
        const listView<int> loop = grid_.faceVertices[face];
        if constexpr (D == 3)
            return twistVolume(loop.size(), corners_.data(), traced_.data(), loop.begin());
        return 0;
    }

    //- The image of a warped face that turns is fanned about its own centre.
    void centreApex()
    {
        outline_.clear();
        for (const vec<D>& p : traced_)
            outline_.push_back(resized<3>(p - traced_[0]));
        const vec<D> centre = resized<D>(grid_.measureFace(outline_, unitThickness).centre);
        region_.moveApex(traced_[0] + centre - region_.points()[2 * traced_.size()]);
    }

    bool buildRegion(int face, const stepFlux& flux, double& volume)
    {
        traceFace(face, flux);
        const listView<int> loop = grid_.faceVertices[face];
        const vec<D> centre = corners_[0] + resized<D>(grid_.faces[face].centre);
        region_.build(loop.size(), corners_.data(), traced_.data(), loop.begin(),
                      grid_.faces[face].flat ? nullptr : &centre, eye_.thickness());
        if (flux.motion)
            region_.moveApex(resized<D>(flux.motion->face(face).apexShift));
        else if (flux.turns() && !grid_.faces[face].flat)
            centreApex();

        const vec3 across = lines_.get(face, [&](vec3& made) { made = apexLine(grid_, face); });
        if (fitVolume(region_, face, resized<D>(across), flux, volume))
            return true;

        // A sliver's cap can tilt past that line with no fold. Its own normal always serves.
        const vec<D> normal = region_.capNormal();
        return dot(normal, normal) > 0 &&
               fitVolume(region_, face, length(across) * unit(normal), flux, volume);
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

    //- Whether the region would meet this phase alone in every cell at the face's vertices. That
    //  holds for most faces of the band, and is quicker to see than to find the donors.
    bool meetsOnly(int face, phaseSet own)
    {
        for (const int v : grid_.faceVertices[face])
            if (phasesAt(v) != own)
                for (const int c : grid_.vertexCells[v])
                    if (state_.phases[c] != own && donors_.asDonor(c).phases != own)
                        return false;
        return true;
    }

    phaseSet findBeyond(int face, const stepFlux& flux)
    {
        lookFromUpwind(face, flux);
        beyond_.findAbout(face);
        return beyond_.phases();
    }

    template<class Donors>
    static void addDonors(const Donors& donors, bool byDonor, partialFluxes& out)
    {
        for (const auto& d : donors)
            addPartialFlux(d.cell, d.whole,
                           d.phases == bothPhases ? d.below : d.whole * (d.phases == only(0)),
                           byDonor, out);
    }

    void cutRegion(int, double volume, bool byDonor, partialFluxes& out)
    {
        if (amongBoxes_)
            addDonors(boxes_.cut(region_, byDonor), byDonor, out);
        else
            addDonors(donors_.finish(region_, volume), byDonor, out);
        beyond_.forDonors([&](int entry, double whole, double below)
                          { addPartialFlux(entry, whole, below, byDonor, out); });
    }

    phaseSet phasesNear(int face, const stepFlux& flux, partialFluxes&)
    {
        beyond_.clear();
        phaseSet found = state_.continued.empty() ? 0 : findBeyond(face, flux);
        for (const int v : grid_.faceVertices[face])
            found |= phasesAt(v);
        return found;
    }

    phaseSet phasesInRegion(int face, const stepFlux& flux)
    {
        amongBoxes_ = beyond_.empty() && boxes_.suits(face, flux);
        if (amongBoxes_)
            return boxes_.find(face, eye_.cell(), region_);
        donors_.begin(region_);
        if (!beyond_.empty())
            return beyond_.phases() | walk_.share(face);
        if (!byDonor_)
            return disputes_.share(face, region_);
        const phaseSet own = state_.phases[cellAt(face)];
        return own != bothPhases && !flux.allDonors && hasSamePhasesOnBothSides(face) &&
                       meetsOnly(face, own)
                   ? own
                   : walk_.share(face);
    }

    void newStep()
    {
        tracer_.newStep();
        phasesAtVertex_.clear();
        boxes_.newStep();
        eye_.newStep();
        donors_.newStep();
        disputes_.newStep();
        lines_.trim(grid_.shapeVersion);
    }

public:
    polyRegions(const polyGrid& grid, const interfaceState& state)
        : faceRegions(state), grid_(grid), tracer_(grid, state), lines_(grid.nFaces()),
          phasesAtVertex_(grid.nVertices()), eye_(grid), boxes_(grid, state), donors_(eye_, state),
          beyond_(eye_, state), walk_(grid, donors_, beyond_), disputes_(eye_, state, donors_)
    {
    }

    bool findFluxes(const std::vector<int>& faces, const stepFlux& flux, phaseSet splitByDonor,
                    partialFluxes& out) override
    {
        newStep();
        byDonor_ = splitByDonor != 0;
        return findEachFlux(*this, faces, flux, splitByDonor, out);
    }

    void findTwists(const std::vector<int>& faces, const stepFlux& flux,
                    std::vector<double>& twist) override
    {
        tracer_.newStep();
        findEachTwist(*this, faces, flux, twist);
    }

    fluxingErrors audit(const stepFlux& flux) override
    {
        newStep();
        return auditCells<D>(flux,
                             [&](int cell, cellSide side)
                             {
                                 double volume = 0;
                                 buildRegion(side.face(), flux, volume);
                                 return auditedRegion<D>(region_, [&](const vec<D>& p)
                                                         { return p - eye_.toCorner(cell); });
                             });
    }
};

} // namespace twoVelocity
