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

//- Beside a plane of symmetry the normal across it may be round-off, which must choose no side.
constexpr double noSlope = 1e-3;

} // namespace

double surfaceForces::potential(const vec3& x) const
{
    double sum = -fluids_.ghRef;
    for (int axis = 0; axis < grid_.dims; ++axis)
        sum += (fluids_.gravity[axis] - bodyAcceleration(axis)) * x[axis];
    return fluids_.frame.turns ? sum + fluids_.frame.potential(x) : sum;
}

//- A drop inside one cell has one centroid. Its jumps would be those of a pressure, and it would
//  not fall. So the centroid counts only where the interface has a full cell on one side and an
//  empty one on the other, as every plane has at opposite corners of its block.
double surfaceForces::findResolved(int place) const
{
    double ends[2];
    for (const int end : {0, 1})
    {
        cellImage c{surface_.cells[place], 0};
        for (int axis = 0; axis < grid_.dims; ++axis)
            if (const double part = surface_.pieces[place].normal[axis]; std::abs(part) > noSlope)
                c = grid_.beside(c, axis, (part > 0) == (end == 0));
        ends[end] = c.cell < 0 ? end : surface_.mixture.liquid[c.cell];
    }
    return ramp(ends[1] - ends[0], unresolvedContrast, resolvedContrast);
}

//- From the centre of cellBelow().
vec3 surfaceForces::toFace(const cutFace& f) const
{
    vec3 offset{};
    offset[f.axis] = (f.cell[0] < 0 ? -0.5 : 0.5) * grid_.width(f.cellBelow(), f.axis);
    return offset;
}

double surfaceForces::weightPerAlpha(const cutFace& f) const
{
    const double contrast = surface_.mixture.rhoGas - surface_.mixture.rhoLiquid;
    const double atFace = potential(f.cellBelow(), toFace(f));
    if (f.place[0] < 0 && f.place[1] < 0)
        return contrast * atFace;
    const auto towardsCentroid = [&](int p)
    {
        const int cell = surface_.cells[p];
        return surface_.isMixed(cell)
                   ? resolved_[p] * (potential(cell, surface_.pieces[p].centroid) - atFace)
                   : 0;
    };
    return contrast * (atFace + surface_.meanAt(f, towardsCentroid));
}

double surfaceForces::findOpenPressure(int index) const
{
    using kind = boundaryCondition::pressureKind;
    const faceMixture& mixture = surface_.mixture;
    const boundaryCondition& given = mixture.conditions[index];
    const int face = grid_.boundary[index].face;
    const int cell = grid_.boundary[index].cell;
    const cutFace f = surface_.describe(face, grid_.axisOf(face));
    const double inside = mixture.liquid[cell];
    double beyond = given.liquid == boundaryCondition::asInside ? inside : given.liquid;

    // A pressure that is uniform acts on the part that is wet in fact, at that part's own depth.
    vec3 toWet = toFace(f);
    if (given.kind == kind::uniform)
    {
        beyond = f.aperture;
        vec3 toGas = surface_.isMixed(cell) ? surface_.pieces[surface_.place(cell)].normal : vec3{};
        toGas[f.axis] = 0;
        for (int axis = 0; axis < grid_.dims && length(toGas) > 0; ++axis)
            toWet[axis] -=
                0.5 * (1 - beyond) * grid_.width(cell, axis) * toGas[axis] / length(toGas);
    }
    const double weight = mixture.rhoGas * potential(cell, toFace(f)) +
                          (mixture.rhoLiquid - mixture.rhoGas) * beyond * potential(cell, toWet);
    const bool isPulled = fluids_.sigma > 0 && surface_.place(cell) >= 0;
    const double tension = isPulled ? fluids_.sigma * curvature_.at(f) : 0;
    return given.pressure - (given.kind == kind::reduced ? 0 : weight) -
           (weightPerAlpha(f) + tension) * (beyond - inside);
}

void surfaceForces::update()
{
    const faceMixture& mixture = surface_.mixture;
    if (fluids_.sigma > 0)
    {
        curvature_.update();
        tension_.update();
    }
    resolved_.resize(surface_.cells.size());
    for (int p = 0; p < surface_.nOwned; ++p)
        resolved_[p] = findResolved(p);
    surface_.sync(resolved_);

    jumps_.clear();
    for (const cutFace& f : surface_.faces)
        jumps_.push_back(weightPerAlpha(f) *
                         (mixture.liquid[f.cellAbove()] - mixture.liquid[f.cellBelow()]));
    for (std::size_t i = 0; i < jumps_.size() && fluids_.sigma > 0; ++i)
        jumps_[i] += fluids_.sigma * tension_.jumps()[i];
    openPressures_.clear();
    for (const int index : mixture.open)
        openPressures_.push_back(findOpenPressure(index));
}

} // namespace twoVelocity
