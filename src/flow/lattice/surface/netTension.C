// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The tension on a closed surface has no resultant. The errors of a curvature do have one, and a
// drop drives itself with it, the faster the more it has moved. So each closed surface gets
//
//     kappa' = kappa - lambda . n,      with lambda such that the sum of kappa' [alpha] S is zero.

#include "flow/lattice/surface/connectedPieces.H"
#include "flow/lattice/surface/surfaceCurvature.H"
#include "momentum/staggeredField.H"

namespace twoVelocity
{

namespace
{

struct resultant
{
    //- Of kappa, and of each component of the normal in its place.
    vec3 force{};
    vec3 byNormal[3] = {};

    //- The pieces with a contact line, along which the wall pulls too.
    double contacts = 0;

    void operator+=(const resultant& other)
    {
        force += other.force;
        for (int axis = 0; axis < 3; ++axis)
            byNormal[axis] += other.byNormal[axis];
        contacts += other.contacts;
    }

    //- Zero along a surface that is flat, which has no normal to do it with.
    vec3 lambda() const
    {
        leastSquares<3> fit;
        for (int axis = 0; axis < 3 && contacts == 0; ++axis)
            fit.add(byNormal[axis], force[axis]);
        return fit.solve(1e-3);
    }
};

} // namespace

void surfaceCurvature::removeResultants()
{
    const connectedPieces connected(surface_);
    std::vector<resultant> sums(connected.nParts());
    const faceMixture& mixture = surface_.mixture;
    for (const cutFace& f : surface_.faces)
    {
        // Each face is counted by the rank that owns its first piece.
        const int place = f.place[0] >= 0 ? f.place[0] : f.place[1];
        const double weight = (mixture.liquid[f.cellAbove()] - mixture.liquid[f.cellBelow()]) *
                              mixture.area(f.face, f.axis);
        if (place >= surface_.nOwned || weight == 0)
            continue;
        resultant& sum = sums[connected.partOf(place)];
        sum.force[f.axis] += weight * at(f);
        for (int axis = 0; axis < grid_.dims; ++axis)
            sum.byNormal[f.axis][axis] +=
                weight * atFace(f, [&](int p) { return surface_.pieces[p].normal[axis]; });
    }
    for (int p = 0; p < surface_.nOwned; ++p)
        for (int side = 0; side < 2 * grid_.dims && grid_.touchesBoundary(surface_.cells[p]);
             ++side)
            sums[connected.partOf(p)].contacts += hasContactLine(surface_.cells[p], side);
    connected.addUp(sums);

    std::vector<vec3> lambdas;
    for (const resultant& sum : sums)
        lambdas.push_back(sum.lambda());
    for (int p = 0; p < surface_.nOwned; ++p)
    {
        const double most = largestAt(p);
        found_[p].value -=
            std::clamp(dot(lambdas[connected.partOf(p)], surface_.pieces[p].normal), -most, most);
    }
    surface_.sync(found_);
}

} // namespace twoVelocity
