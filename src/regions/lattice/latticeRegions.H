// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Partial volume fluxes on a lattice. Each face works in its own frame, with the normal as first
// axis and its low corner as origin, and splits its region along the lattice planes once.
#pragma once

#include "regions/lattice/latticeTracer.H"
#include "geometry/cutKernels.H"

namespace twoVelocity
{

template<int D>
class latticeRegions final : public faceRegions
{
    friend class faceRegions;

    static constexpr int nCorners = 2 * (D - 1);
    static constexpr int stride[3] = {1, 2, 6};

    struct donor
    {
        int cell;
        phaseSet phases;
        halfSpace<D> plane;
        double whole;
        double below;
    };

    const latticeGrid& grid_;
    latticeTracer<D> tracer_;
    donatingRegion<D> region_;

    //- The parts that lie in donors with a plane, which are measured together.
    tetrahedronList cut_;
    std::vector<donor*> cutDonors_;

    // The face in hand. Donor (i, j, k) lies between bound_[0][i] and bound_[0][i + 1], and so on:
    // the face is between i = 0 and 1, at j = k = 1.
    int axis_[D] = {};
    int above_ = 0;
    vec<D> corners_[nCorners] = {};
    vec<D> traced_[nCorners] = {};
    double bound_[D][4] = {};
    vec<D> low_{};
    vec<D> high_{};
    int first_[3] = {};
    int last_[3] = {};
    donor donors_[D == 2 ? 6 : 18] = {};

    void traceFace(int face, const stepFlux& flux)
    {
        const int normal = grid_.axisOf(face);
        above_ = grid_.slotAbove(face, normal);
        for (int i = 0; i < D; ++i)
        {
            axis_[i] = normal + i < D ? normal + i : normal + i - D;
            const double* w = grid_.widths(axis_[i]) + grid_.index(above_)[axis_[i]];
            bound_[i][0] = -w[-1];
            bound_[i][2] = w[0];
            bound_[i][3] = w[0] + w[1];
        }

        int vertex[4] = {above_, grid_.step(above_, axis_[1], true)};
        corners_[1][1] = bound_[1][2];
        if constexpr (D == 3)
        {
            vertex[2] = grid_.step(vertex[1], axis_[2], true);
            vertex[3] = grid_.step(above_, axis_[2], true);
            corners_[2][1] = bound_[1][2];
            corners_[2][2] = corners_[3][2] = bound_[2][2];
        }
        low_ = {};
        high_ = corners_[D - 1];
        for (int c = 0; c < nCorners; ++c)
        {
            const vec<D> shift = tracer_.shift(vertex[c], flux);
            for (int i = 0; i < D; ++i)
            {
                traced_[c][i] = corners_[c][i] + shift[axis_[i]];
                low_[i] = std::min(low_[i], traced_[c][i]);
                high_[i] = std::max(high_[i], traced_[c][i]);
            }
        }
    }

    bool buildRegion(int face, const stepFlux& flux, double& volume)
    {
        static constexpr int rank[4] = {0, 1, 2, 1};
        region_.build(nCorners, corners_, traced_, rank, nullptr, grid_.thickness);
        return fitVolume(region_, face, vec<D>{{bound_[0][2]}}, flux, volume);
    }

    template<class Visit>
    void forDonors(const Visit& visit)
    {
        for (int k = first_[2]; k <= last_[2]; ++k)
            for (int j = first_[1]; j <= last_[1]; ++j)
                for (int i = first_[0]; i <= last_[0]; ++i)
                    visit(donors_[i + stride[1] * j + stride[2] * k], latticeIndex{i, j, k});
    }

    //- Finds the slots that the bounding box reaches on both sides of the face, and their phases.
    phaseSet findDonors()
    {
        first_[0] = 0;
        last_[0] = 1;
        for (int i = 1; i < D; ++i)
        {
            first_[i] = low_[i] < 0 ? 0 : 1;
            last_[i] = high_[i] > bound_[i][2] ? 2 : 1;
        }
        phaseSet found = 0;
        for (int k = first_[2]; k <= last_[2]; ++k)
        {
            const int sheet = D == 2 || k == 1 ? above_ : grid_.step(above_, axis_[D - 1], k == 2);
            for (int j = first_[1]; j <= last_[1]; ++j)
            {
                donor* pair = donors_ + stride[1] * j + stride[2] * k;
                pair[1].cell = j == 1 ? sheet : grid_.step(sheet, axis_[1], j == 2);
                pair[0].cell = grid_.step(pair[1].cell, axis_[0], false);
                found |= state_.phases[pair[0].cell] | state_.phases[pair[1].cell];
            }
        }
        return found;
    }

    //- The phases that the region meets in a donor that holds a plane.
    phaseSet phasesMet(donor& d, const latticeIndex& at) const
    {
        const halfSpace<3>& plane = state_.planes[d.cell];
        d.plane.shift = plane.shift;
        double lowest = 0;
        double highest = 0;
        for (int i = 0; i < D; ++i)
        {
            const double n = d.plane.normal[i] = plane.normal[axis_[i]];
            d.plane.shift += n * bound_[i][at[i]];
            const double a = n * std::max(low_[i], bound_[i][at[i]]);
            const double b = n * std::min(high_[i], bound_[i][at[i] + 1]);
            lowest += std::min(a, b);
            highest += std::max(a, b);
        }
        return phaseSet(int(lowest < d.plane.shift) | int(highest >= d.plane.shift) << 1);
    }

    phaseSet phasesInRegion(int, const stepFlux&)
    {
        for (int c = 0; c <= nCorners; ++c)
            for (int i = 0; i < D; ++i)
            {
                low_[i] = std::min(low_[i], region_.points()[nCorners + c][i]);
                high_[i] = std::max(high_[i], region_.points()[nCorners + c][i]);
            }
        first_[0] = low_[0] < 0 ? 0 : 1;
        last_[0] = high_[0] > 0 || first_[0] == 1 ? 1 : 0;
        phaseSet found = 0;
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
    void spread(const simplex<D>& s, int at, donor* d)
    {
        if constexpr (A == D)
        {
            d->whole += s.volume;
            if (d->phases != bothPhases)
                return;
            if constexpr (D == 2)
            {
                d->below += s.volume * fractionBelow(heightsAbove(d->plane, s));
            }
            else
            {
                cut_.add(heightsAbove(d->plane, s).x, s.volume);
                cutDonors_.push_back(d);
            }
        }
        else if (at == last_[A])
        {
            spread<A + 1>(s, first_[(A + 1) % 3], d + at * stride[A]);
        }
        else
        {
            heights<D> h;
            for (int v = 0; v <= D; ++v)
                h[v] = s.v[v][A] - bound_[A][at + 1];
            split(s, h,
                  [&](const simplex<D>& part, bool above)
                  {
                      if (above)
                          spread<A>(part, at + 1, d);
                      else
                          spread<A + 1>(part, first_[(A + 1) % 3], d + at * stride[A]);
                  });
        }
    }

    void cutRegion(int face, double, bool byDonor, partialFluxes& out)
    {
        // The corner beyond which the region spills lies on all the planes that split it.
        const bool farB = first_[1] == 1 && last_[1] == 2;
        const bool farC = D == 3 && first_[2] == 1 && last_[2] == 2;
        region_.forSimplices(farC ? 3 - farB : farB, [&](const simplex<D>& s, const auto&)
                             { spread<0>(s, first_[0], donors_); });
        if constexpr (D == 3)
        {
            cutKernels::get().volumesBelow(cut_.blocks(), cut_.size());
            for (int i = 0; i < cut_.size(); ++i)
                cutDonors_[i]->below += cut_.volume(i);
            cut_.clear();
            cutDonors_.clear();
        }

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
    }

    phaseSet phasesNear(int face, const stepFlux& flux, partialFluxes& out)
    {
        traceFace(face, flux);
        if (!isKnownAt(face, flux))
        {
            double mean = 0;
            for (const vec<D>& p : traced_)
                mean -= p[0] / nCorners;
            out.extrapolated.back() = mean / (flux.duration * grid_.inverseArea(above_, axis_[0]));
        }
        return findDonors();
    }

public:
    latticeRegions(const latticeGrid& grid, const interfaceState& state)
        : faceRegions(state), grid_(grid), tracer_(grid, rule_)
    {
    }

    bool findFluxes(const std::vector<int>& faces, const stepFlux& flux, phaseSet splitByDonor,
                    partialFluxes& out) override
    {
        tracer_.forget();
        return findEachFlux(*this, faces, flux, splitByDonor, out);
    }

    fluxingErrors audit(const stepFlux& flux) override
    {
        tracer_.forget();
        return auditCells<D>(flux,
                             [&](int cell, cellSide side)
                             {
                                 double volume = 0;
                                 traceFace(side.face(), flux);
                                 buildRegion(side.face(), flux, volume);
                                 return auditedRegion<D>(region_,
                                                         [&](const vec<D>& p)
                                                         {
                                                             vec<D> placed{};
                                                             for (int i = 0; i < D; ++i)
                                                                 placed[axis_[i]] = p[i];
                                                             placed[axis_[0]] +=
                                                                 side.isNeighbour()
                                                                     ? 0
                                                                     : grid_.width(cell, axis_[0]);
                                                             return placed;
                                                         });
                             });
    }
};

} // namespace twoVelocity
