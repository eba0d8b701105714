// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Partial volume fluxes on a lattice.
//
// Each face works in its own frame: its normal is the first axis, and its low corner the origin. At
// a Courant number of at most 1 the region stays within 2 x 3 (x 3) donors. It is split along the
// lattice planes between them, and each part is then cut by its donor's interface plane.
//
//     +---------+---------+
//     |  (0,2)  |  (1,2)  |
//     +---------v---------+         v   the vertices of the face f
//     |   *     f  (1,1)  |         *   where they are traced back to
//     +---------v---------+
//     |    *    |  (1,0)  |         Here the donors are (0,1) and (0,0).
//     +---------+---------+
#pragma once

#include "regions/faceRegions.H"
#include "regions/lattice/bentDonor.H"
#include "regions/lattice/latticeBeyond.H"
#include "regions/lattice/latticeTracer.H"
#include "regions/donorCuts.H"
#include "settings/tolerances.H"

namespace twoVelocity
{

template<int D>
class latticeRegions final : public faceRegions
{
    friend class faceRegions;

    static constexpr int nCorners = 2 * (D - 1);
    static constexpr int stride[3] = {1, 2, 6};
    static constexpr int rank[4] = {0, 1, 2, 1};

    using donor = regionDonor<D>;

    const latticeGrid& grid_;
    latticeTracer<D> tracer_;
    donatingRegion<D> region_;
    donorCuts<D> cuts_;
    latticeBeyond<D> beyond_;

    //- The present face: the grid's axis for each of its own, and the slot on its high side.
    int axis_[D] = {};
    int slotAbove_ = 0;
    vec<D> corners_[nCorners] = {};
    vec<D> traced_[nCorners] = {};
    vec<D> shifts_[nCorners] = {};

    //- Donor (i, j, k) lies between planes_[0][i] and planes_[0][i + 1], and so on.
    double planes_[D][4] = {};
    donor donors_[D == 2 ? 6 : 18] = {};

    std::optional<bentDonor<D>> bends_[D == 2 ? 6 : 18];

    //- The bounding box of the region, and the range of donors that it reaches.
    vec<D> boxLow_{};
    vec<D> boxHigh_{};
    int firstDonor_[3] = {};
    int lastDonor_[3] = {};

    //- Sets up the face's frame, and traces its corners.
    void traceFace(int face, const stepFlux& flux)
    {
        const int normal = grid_.axisOf(face);
        slotAbove_ = grid_.slotAbove(face, normal);
        for (int i = 0; i < D; ++i)
        {
            axis_[i] = normal + i < D ? normal + i : normal + i - D;
            const double* w = grid_.widths(axis_[i]) + grid_.index(slotAbove_)[axis_[i]];
            planes_[i][0] = -w[-1];
            planes_[i][2] = w[0];
            planes_[i][3] = w[0] + w[1];
        }

        int vertex[4] = {slotAbove_, grid_.step(slotAbove_, axis_[1], true)};
        corners_[1][1] = planes_[1][2];
        if constexpr (D == 3)
        {
            vertex[2] = grid_.step(vertex[1], axis_[2], true);
            vertex[3] = grid_.step(slotAbove_, axis_[2], true);
            corners_[2][1] = planes_[1][2];
            corners_[2][2] = corners_[3][2] = planes_[2][2];
        }
        boxLow_ = {};
        boxHigh_ = corners_[D - 1];
        for (int c = 0; c < nCorners; ++c)
        {
            const vec<D> displacement = tracer_.displacement(vertex[c], flux);
            for (int i = 0; i < D; ++i)
            {
                shifts_[c][i] = displacement[axis_[i]];
                traced_[c][i] = corners_[c][i] + shifts_[c][i];
                boxLow_[i] = std::min(boxLow_[i], traced_[c][i]);
                boxHigh_[i] = std::max(boxHigh_[i], traced_[c][i]);
            }
        }
    }

    //- The shorter diagonal is also that of the mirror image. A flow across the edge is a tie.
    edgeOrder orderOfEdges(const stepFlux& flux) const
    {
        edgeOrder order(rank);
        for (int i = 0; i < nCorners && D == 3 && flux.symmetric; ++i)
        {
            const int j = (i + 1) % nCorners;
            const double along = shifts_[i][1 + i % 2] + shifts_[j][1 + i % 2];
            order.reversed |= unsigned(along > tolerance::tie * planes_[1 + i % 2][2]) << i;
        }
        return order;
    }

    bool buildRegion(int face, const stepFlux& flux, double& volume)
    {
        region_.build(nCorners, corners_, traced_, orderOfEdges(flux), nullptr, grid_.thickness);
        return fitVolume(region_, face, vec<D>{{planes_[0][2]}}, flux, volume);
    }

    double twistOf(int face, const stepFlux& flux)
    {
        traceFace(face, flux);
        if constexpr (D == 3)
            return twistVolume(nCorners, corners_, traced_, rank);
        return 0;
    }

    template<class Visit>
    void forDonors(const Visit& visit)
    {
        for (int k = firstDonor_[2]; k <= lastDonor_[2]; ++k)
            for (int j = firstDonor_[1]; j <= lastDonor_[1]; ++j)
                for (int i = firstDonor_[0]; i <= lastDonor_[0]; ++i)
                    visit(donors_[i + stride[1] * j + stride[2] * k], latticeIndex{i, j, k});
    }

    //- Finds the slots that the bounding box reaches on both sides of the face, and their phases.
    phaseSet findDonors()
    {
        firstDonor_[0] = 0;
        lastDonor_[0] = 1;
        for (int i = 1; i < D; ++i)
        {
            firstDonor_[i] = boxLow_[i] < 0 ? 0 : 1;
            lastDonor_[i] = boxHigh_[i] > planes_[i][2] ? 2 : 1;
        }
        phaseSet found = 0;
        for (int k = firstDonor_[2]; k <= lastDonor_[2]; ++k)
        {
            const int sheet =
                D == 2 || k == 1 ? slotAbove_ : grid_.step(slotAbove_, axis_[D - 1], k == 2);
            for (int j = firstDonor_[1]; j <= lastDonor_[1]; ++j)
            {
                donor* pair = donors_ + stride[1] * j + stride[2] * k;
                pair[1].cell = j == 1 ? sheet : grid_.step(sheet, axis_[1], j == 2);
                pair[0].cell = grid_.step(pair[1].cell, axis_[0], false);
                found |= state_.phases[pair[0].cell] | state_.phases[pair[1].cell];
            }
        }
        return found;
    }

    //- The phases beyond the open patches, if a donor is outside the mesh.
    phaseSet findBeyond()
    {
        bool leaves = false;
        forDonors([&](const donor& d, const latticeIndex&)
                  { leaves = leaves || grid_.layer[d.cell] == cellGrid::outside; });
        if (leaves)
            beyond_.findAbout(slotAbove_);
        return beyond_.phases();
    }

    simplex<D> inGridAxes(const simplex<D>& s) const
    {
        simplex<D> turned = s;
        for (int v = 0; v <= D; ++v)
            for (int i = 0; i < D; ++i)
                turned.v[v][axis_[i]] = s.v[v][i];
        return turned;
    }

    //- The sides of a donor's plane that the region's bounding box meets.
    phaseSet sidesMet(const halfSpace<D>& plane, const latticeIndex& at) const
    {
        double lowest = 0;
        double highest = 0;
        for (int i = 0; i < D; ++i)
        {
            const double a = plane.normal[i] * std::max(boxLow_[i], planes_[i][at[i]]);
            const double b = plane.normal[i] * std::min(boxHigh_[i], planes_[i][at[i] + 1]);
            lowest += std::min(a, b);
            highest += std::max(a, b);
        }
        return phaseSet(int(lowest < plane.shift) | int(highest >= plane.shift) << 1);
    }

    //- The phases that it meets in a mixed donor. Also moves that one's planes into the face's
    //  frame.
    phaseSet phasesMet(donor& d, const latticeIndex& at)
    {
        faceFrame<D> frame{axis_, {}};
        for (int i = 0; i < D; ++i)
            frame.corner[i] = planes_[i][at[i]];
        std::optional<bentDonor<D>>& bend = bends_[&d - donors_];
        const auto found = state_.bent.empty() ? state_.bent.end() : state_.bent.find(d.cell);
        if (found == state_.bent.end())
        {
            bend.reset();
            d.plane = frame.of(state_.planes[d.cell]);
            return sidesMet(d.plane, at);
        }
        phaseSet met = 0;
        for (const halfSpace<D>& plane : bend.emplace(found->second, frame).planes)
            met |= sidesMet(plane, at);
        return met;
    }

    void cutByPlanes(const simplex<D>& s, int place)
    {
        if (!bends_[place])
        {
            cuts_.add(donors_, place, s, 1, unitThickness);
            return;
        }
        bends_[place]->forQuarters(s,
                                   [&](const simplex<D>& part, const halfSpace<D>& plane)
                                   {
                                       donors_[place].plane = plane;
                                       cuts_.add(donors_, place, part, 1, unitThickness);
                                   });
    }

    //- Narrows the donors to those that the finished region may reach.
    phaseSet phasesInRegion(int, const stepFlux&)
    {
        for (int c = 0; c <= nCorners; ++c)
            for (int i = 0; i < D; ++i)
            {
                boxLow_[i] = std::min(boxLow_[i], region_.points()[nCorners + c][i]);
                boxHigh_[i] = std::max(boxHigh_[i], region_.points()[nCorners + c][i]);
            }
        firstDonor_[0] = boxLow_[0] < 0 ? 0 : 1;
        lastDonor_[0] = boxHigh_[0] > 0 || firstDonor_[0] == 1 ? 1 : 0;
        phaseSet found = beyond_.phases();
        forDonors(
            [&](donor& d, const latticeIndex& at)
            {
                d.phases =
                    state_.phases[d.cell] == bothPhases ? phasesMet(d, at) : state_.phases[d.cell];
                d.whole = d.below = 0;
                found |= d.phases;
            });
        return found;
    }

    //- Hands each part of a simplex to its donor, from layer `at` of axis A upwards.
    template<int A>
    void splitAmongDonors(const simplex<D>& s, int at, donor* d)
    {
        if constexpr (A == D)
        {
            if (d->phases == 0 && !beyond_.empty())
                beyond_.add(inGridAxes(s), grid_.thickness);
            else
                d->whole += s.volume;
            if (d->phases == bothPhases)
                cutByPlanes(s, int(d - donors_));
        }
        else if (at == lastDonor_[A])
        {
            splitAmongDonors<A + 1>(s, firstDonor_[(A + 1) % 3], d + at * stride[A]);
        }
        else
        {
            heights<D> h;
            for (int v = 0; v <= D; ++v)
                h[v] = s.v[v][A] - planes_[A][at + 1];
            split(s, h,
                  [&](const simplex<D>& part, bool above)
                  {
                      if (above)
                          splitAmongDonors<A>(part, at + 1, d);
                      else
                          splitAmongDonors<A + 1>(part, firstDonor_[(A + 1) % 3],
                                                  d + at * stride[A]);
                  });
        }
    }

    void cutRegion(int face, double, bool byDonor, partialFluxes& out)
    {
        // The simplices fan out from the corner round which the region spills. Every plane that
        // splits them passes through that corner, which gives the fewest parts.
        const bool farB = firstDonor_[1] == 1 && lastDonor_[1] == 2;
        const bool farC = D == 3 && firstDonor_[2] == 1 && lastDonor_[2] == 2;
        region_.forSimplices(farC ? 3 - farB : farB, [&](const simplex<D>& s, const auto&)
                             { splitAmongDonors<0>(s, firstDonor_[0], donors_); });
        cuts_.finish(donors_);

        forDonors(
            [&](const donor& d, const latticeIndex&)
            {
                // What pokes out through an outlet is taken to be like the cell inside.
                const int cell = d.phases == 0 ? cellAt(face) : d.cell;
                const double below = d.phases == bothPhases ? d.below
                                     : d.phases == 0        ? d.whole * state_.fraction(cell, 0)
                                     : d.phases == only(0)  ? d.whole
                                                            : 0;
                addPartialFlux(cell, grid_.thickness.constant * d.whole,
                               grid_.thickness.constant * below, byDonor, out);
            });
        beyond_.forDonors([&](int entry, double whole, double below)
                          { addPartialFlux(entry, whole, below, byDonor, out); });
    }

    //- The phases in any cell that the face's region could reach.
    phaseSet phasesNear(int face, const stepFlux& flux, partialFluxes& out)
    {
        traceFace(face, flux);
        if (!isKnownAt(face, flux))
        {
            double mean = 0;
            for (const vec<D>& p : traced_)
                mean -= p[0] / nCorners;
            out.extrapolated.back() =
                mean / (flux.duration * grid_.inverseArea(slotAbove_, axis_[0]));
        }
        beyond_.clear();
        const phaseSet found = findDonors();
        return state_.continued.empty() ? found : found | findBeyond();
    }

public:
    latticeRegions(const latticeGrid& grid, const interfaceState& state)
        : faceRegions(state), grid_(grid), tracer_(grid, state), beyond_(grid, state)
    {
    }

    bool findFluxes(const std::vector<int>& faces, const stepFlux& flux, phaseSet splitByDonor,
                    partialFluxes& out) override
    {
        tracer_.newStep();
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
        tracer_.newStep();
        const auto regionOf = [&](int cell, cellSide side)
        {
            double volume = 0;
            traceFace(side.face(), flux);
            buildRegion(side.face(), flux, volume);
            const auto inCellFrame = [&](const vec<D>& p)
            {
                vec<D> placed{};
                for (int i = 0; i < D; ++i)
                    placed[axis_[i]] = p[i];
                placed[axis_[0]] += side.isNeighbour() ? 0 : grid_.width(cell, axis_[0]);
                return placed;
            };
            return auditedRegion<D>(region_, inCellFrame);
        };
        return auditCells<D>(flux, regionOf);
    }
};

} // namespace twoVelocity
