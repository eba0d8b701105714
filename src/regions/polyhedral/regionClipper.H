// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The volume of a donating region that lies below a set of planes.
//
// Clipping each of the region's simplices by each plane would be slow. So the side of each plane
// that each point of the region is on is found first, as one bit. Those bits show that most
// simplices lie wholly above some plane, and that most planes miss the others.
#pragma once

#include "geometry/cutKernels.H"
#include "geometry/donatingRegion.H"

namespace twoVelocity
{

//- A plane that was measured from `by`, measured from the origin.
template<int D>
halfSpace<D> moved(const halfSpace<D>& plane, const vec<D>& by)
{
    return {plane.normal, plane.shift + dot(plane.normal, by)};
}

template<int D>
class regionClipper
{
    struct part
    {
        simplex<D> shape;

        //- A bit for each of the region's points that is a vertex of it.
        std::uint64_t points;
    };

    const cutKernels* kernels_ = nullptr;
    std::vector<pointBlock> points_;
    std::vector<part> parts_;
    std::vector<planeSides> sides_;
    std::vector<halfSpace<D>> cutting_;

public:
    //- Call once a step.
    void useCurrentKernels() { kernels_ = &cutKernels::get(); }

    //- Enough for reaches(). The last block is filled up with the first point.
    void setPoints(const donatingRegion<D>& region)
    {
        constexpr std::size_t capacity = pointBlock::capacity;
        const std::vector<vec<D>>& points = region.points();
        points_.resize((points.size() + capacity - 1) / capacity);
        for (std::size_t i = 0; i < capacity * points_.size(); ++i)
            for (int axis = 0; axis < D; ++axis)
                points_[i / capacity].x[axis][i % capacity] =
                    points[i < points.size() ? i : 0][axis];
    }

    //- Needed as well for addVolume().
    void setSimplices(const donatingRegion<D>& region)
    {
        parts_.clear();
        region.forSimplices(0,
                            [&](const simplex<D>& s, const auto& facet)
                            {
                                parts_.push_back({s, 1});
                                for (const int point : facet)
                                    parts_.back().points |= std::uint64_t(1) << (point % 64);
                            });
    }

    //- False if the region is wholly above one of n planes, which are measured from `corner`.
    bool reaches(const halfSpace<D>* planes, std::size_t n, const vec<D>& corner, double margin)
    {
        if (sides_.size() < n)
            sides_.resize(n);
        return kernels_->findSides(points_.data(), int(points_.size()),
                                   {planes->normal.x, int(n), D, corner.x, margin}, sides_.data());
    }

    //- After reaches() has returned true: whether any of the region is above plane i.
    bool crosses(std::size_t i) const { return sides_[i].above != 0; }

    //- Adds sign times the volume below all the planes to `whole`. Given an interface, adds the
    //  part of that which is below it to `below`.
    void addVolume(const std::vector<halfSpace<D>>& planes, const vec<D>& corner, double margin,
                   const meshThickness& thickness, double sign, const halfSpace<D>* interface,
                   double& whole, double& below)
    {
        const std::size_t n = planes.size();
        if (!reaches(planes.data(), n, corner, margin))
            return;
        cutting_.resize(std::max(cutting_.size(), n));
        for (const part& p : parts_)
        {
            bool reached = true;
            for (std::size_t i = 0; i < n; ++i)
                reached &= (sides_[i].below & p.points) != 0;
            if (!reached)
                continue;
            std::size_t nCutting = 0;
            for (std::size_t i = 0; i < n; ++i)
                if (sides_[i].above & p.points)
                    cutting_[nCutting++] = moved(planes[i], corner);

            // The last plane needs a volume and no pieces, which has a closed form.
            const bool closedForm = !interface && nCutting > 0;
            clip(p.shape, cutting_.data(), nCutting - closedForm, margin,
                 [&](const simplex<D>& piece)
                 {
                     whole +=
                         sign * (closedForm ? volumeBelow(piece, cutting_[nCutting - 1], thickness)
                                            : thickness.measure(piece));
                     below += interface ? sign * volumeBelow(piece, *interface, thickness) : 0;
                 });
        }
    }
};

} // namespace twoVelocity
