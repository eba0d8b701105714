// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "faceFluxes.H"

#include "parallel/ranks.H"

#include "polyMesh.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

//- sample(face, points) adds a face's points, and sum(face, values) uses up the values there.
//  The faces go in batches, which suits the expression parser and keeps the memory small.
template<class Sample, class Sum>
scalarField overFaces(const polyMesh& mesh, const vectorFunction& function, const Sample& sample,
                      const Sum& sum)
{
    constexpr label batch = 4096;
    scalarField flux(mesh.nFaces());
    DynamicList<point> points;
    for (label first = 0; first < mesh.nFaces(); first += batch)
    {
        const label last = min(first + batch, mesh.nFaces());
        points.clear();
        for (label f = first; f < last; ++f)
            sample(f, points);
        const tmp<vectorField> values = function(pointField(points));
        const vector* next = values().cdata();
        for (label f = first; f < last; ++f)
            flux[f] = sum(f, next);
    }
    return flux;
}

} // namespace

scalarField fluxOfPotential(const polyMesh& mesh, const vectorFunction& potential)
{
    const pointField& p = mesh.points();
    const vectorField atPoints(potential(p));
    scalar largest = VSMALL;
    for (const face& f : mesh.faces())
        forAll(f, i)
        {
            largest = max(largest, mag(atPoints[f[i]] & (p[f.nextLabel(i)] - p[f[i]])));
        }

    // Edge integrals are rounded to multiples of one power of two. Their sums are then exact, so a
    // cell's fluxes cancel and no result depends on where a face's list of points starts.
    const scalar quantum =
        std::ldexp(1.0, std::ilogb(max(ranks::maximum(largest), ROOTVSMALL)) - 49);
    return overFaces(
        mesh, potential,
        [&](label facei, DynamicList<point>& points)
        {
            const face& f = mesh.faces()[facei];
            forAll(f, i)
            {
                points.append(0.5 * (p[f[i]] + p[f.nextLabel(i)]));
            }
        },
        [&](label facei, const vector*& middle)
        {
            const face& f = mesh.faces()[facei];
            scalar sum = 0;
            forAll(f, i)
            {
                const label a = f[i];
                const label b = f.nextLabel(i);
                const scalar simpson =
                    ((atPoints[a] + atPoints[b] + 4 * *middle++) & (p[b] - p[a])) / 6;
                sum += quantum * std::nearbyint(simpson / quantum);
            }
            return sum;
        });
}

scalarField fluxOfVelocity(const polyMesh& mesh, const vectorFunction& velocity)
{
    const pointField& p = mesh.points();
    const auto hub = [&](label facei) { return mesh.faceCentres()[facei]; };
    return overFaces(
        mesh, velocity,
        [&](label facei, DynamicList<point>& points)
        {
            const face& f = mesh.faces()[facei];
            forAll(f, i)
            {
                points.append(0.5 * (p[f[i]] + hub(facei)));
                points.append(0.5 * (p[f[i]] + p[f.nextLabel(i)]));
            }
        },
        [&](label facei, const vector*& u)
        {
            const face& f = mesh.faces()[facei];
            scalar sum = 0;
            forAll(f, i)
            {
                const vector area =
                    0.5 * ((p[f[i]] - hub(facei)) ^ (p[f.nextLabel(i)] - hub(facei)));
                sum += (area & (u[2 * std::ptrdiff_t(i)] + u[2 * i + 1] +
                                u[2 * std::ptrdiff_t(f.fcIndex(i))])) /
                       3;
            }
            u += 2 * std::ptrdiff_t(f.size());
            return sum;
        });
}

} // namespace twoVelocity
