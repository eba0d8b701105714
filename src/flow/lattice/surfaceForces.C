// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/lattice/surfaceForces.H"

#include "flow/ramp.H"

namespace twoVelocity
{

namespace
{

//- The difference of alpha between opposite corners of a cell's block: about a drop of two cells,
//  and across a surface that is plane but for a little bend.
constexpr double unresolvedContrast = 0.5;
constexpr double resolvedContrast = 0.9;

} // namespace

double surfaceForces::potential(int cell, const vec3& offset) const
{
    const vec3 x = grid_.position(cell) + offset;
    double sum = -fluids_.ghRef;
    for (int axis = 0; axis < grid_.dims; ++axis)
        sum += (fluids_.gravity[axis] - bodyAcceleration(axis)) * x[axis];
    return turns() ? sum + fluids_.frame.potential(x) : sum;
}

void surfaceForces::addTurning(const std::vector<double>& u,
                               std::vector<double>& acceleration) const
{
    const frameRotation& frame = fluids_.frame;
    for (int c = 0; c < grid_.nCells(); ++c)
    {
        if (grid_.layer[c] > 1)
            continue;
        const listView<cellSide> sides = grid_.sides[c];
        vec3 twice{};
        for (int i = 0; i < sides.size(); ++i)
            twice[i / 2] += u[sides[i].face()];
        const vec3 inertia = frameRotation::times(frame.spin, twice) +
                             frameRotation::times(frame.spinUp, grid_.position(c));
        const double density = surface_.mixture.density(c);
        for (int i = 0; i < sides.size(); ++i)
            acceleration[sides[i].face()] -= surface_.mixture.inverseMass[sides[i].face()] * 0.5 *
                                             density * grid_.width(c, i / 2) * inertia[i / 2];
    }
}

//- A drop inside one cell has one centroid. Its jumps would be those of a pressure, and it would
//  not fall. So the centroid counts only where the interface has a full cell on one side and an
//  empty one on the other, as every plane has at opposite corners of its block.
double surfaceForces::findResolved(int place) const
{
    double ends[2];
    for (const int end : {0, 1})
    {
        int c = surface_.cells[place];
        for (int axis = 0; axis < grid_.dims; ++axis)
            c = grid_.reach(c, axis, (surface_.pieces[place].normal[axis] > 0) == (end == 0));
        ends[end] = c < 0 ? end : surface_.mixture.liquid[c];
    }
    return ramp(ends[1] - ends[0], unresolvedContrast, resolvedContrast);
}

double surfaceForces::potentialAt(const cutFace& f) const
{
    vec3 toFace{};
    toFace[f.axis] = (f.cell[0] < 0 ? -0.5 : 0.5) * grid_.width(f.cellBelow(), f.axis);
    const double atFace = potential(f.cellBelow(), toFace);
    const auto towardsCentroid = [&](int p)
    {
        const int cell = surface_.cells[p];
        return surface_.isMixed(cell)
                   ? resolved_[p] * (potential(cell, surface_.pieces[p].centroid) - atFace)
                   : 0;
    };
    return atFace + surface_.meanAt(f, towardsCentroid);
}

void surfaceForces::update()
{
    const faceMixture& mixture = surface_.mixture;
    if (fluids_.sigma > 0)
        curvature_.update();
    resolved_.resize(surface_.cells.size());
    for (int p = 0; p < surface_.nOwned; ++p)
        resolved_[p] = findResolved(p);
    surface_.sync(resolved_);

    jumps_.clear();
    for (const cutFace& f : surface_.faces)
    {
        // Alpha has no gradient across an open face.
        const double below = mixture.liquid[f.cellBelow()];
        const double above = mixture.liquid[f.cellAbove()];
        const double weight = (mixture.rhoGas - mixture.rhoLiquid) * potentialAt(f);
        const double tension = fluids_.sigma > 0 ? fluids_.sigma * curvature_.at(f) : 0;
        jumps_.push_back((weight + tension) * (above - below));
    }
}

} // namespace twoVelocity
