// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/lattice/surface/netTension.H"

#include "flow/curvature/connectedPieces.H"
#include "flow/lattice/surface/cellsAbout.H"
#include "flow/ramp.H"

#include <complex>

namespace twoVelocity
{

namespace
{

//- A piece whose alpha (1 - alpha) is below this is a sliver.
constexpr double sliverWeight = 0.02;

//- A face goes with this piece, whose rank counts it.
int firstPiece(const cutFace& f)
{
    return f.place[0] >= 0 ? f.place[0] : f.place[1];
}

double contrastAt(const faceMixture& mixture, const cutFace& f)
{
    return mixture.liquid[f.cellAbove()] - mixture.liquid[f.cellBelow()];
}

//- Along an axis that is not periodic, one so long that no surface spans half of it.
double periodOf(const latticeGrid& grid, int axis)
{
    return (grid.isPeriodic(axis) ? 1 : 4) * grid.extent(axis);
}

//- To the nearest of a cell's periodic copies.
vec3 fromCentre(const latticeGrid& grid, int cell, const vec3& centre)
{
    vec3 r = grid.position(cell) - centre;
    for (int axis = 0; axis < grid.dims; ++axis)
        r[axis] -= periodOf(grid, axis) * std::nearbyint(r[axis] / periodOf(grid, axis));
    return r;
}

//- r x e, with e along an axis.
vec3 armOf(const vec3& r, int axis)
{
    vec3 e{};
    e[axis] = 1;
    return cross(r, e);
}

//- Sums over the faces of a surface, each with its arm r x e about the surface's centre.
struct torque
{
    leastSquares<3> fit;

    //- Over the faces across each axis: their weights, and their arms times those.
    vec3 weights{};
    vec3 arms[3] = {};

    //- What lambda has left of the resultant, as along a surface that is nearly flat.
    vec3 force{};

    //- The moment of inertia that it would have with arms of one cell.
    double least = 0;

    //- The faces half a period from the centre. The surface has no end along such an axis.
    vec3 endless{};

    void operator+=(const torque& other)
    {
        fit.add(other.fit, 1);
        weights += other.weights;
        force += other.force;
        least += other.least;
        endless += other.endless;
        for (int axis = 0; axis < 3; ++axis)
            arms[axis] += other.arms[axis];
    }

    //- Arms are measured from this, so that the traction has no resultant.
    vec3 meanArm(int axis) const { return (1 / (weights[axis] + 1e-200)) * arms[axis]; }

    double evenTraction(int axis) const { return force[axis] / (weights[axis] + 1e-200); }

    //- The surface has no part in a turn that swings an axis that is `held`.
    vec3 omega(const vec3& held) const
    {
        leastSquares<3> centred = fit;
        for (int i = 0; i < 3; ++i)
        {
            for (int axis = 0; axis < 3; ++axis)
                centred.matrix[i] += -arms[axis][i] * meanArm(axis);
            centred.matrix[i][i] += 1e-6 * least;
            if (held[(i + 1) % 3] + held[(i + 2) % 3] > 0)
                centred.matrix[i] = {};
        }
        return centred.solve(1e-3);
    }
};

} // namespace

struct netTension::resultant
{
    //- Of kappa, and of each component of the normal in its place.
    vec3 force{};
    vec3 byNormal[3] = {};

    //- The pieces with a contact line, along which the wall pulls too.
    double contacts = 0;

    //- Those at a plane of symmetry across each axis. Their images cancel that component.
    vec3 mirrored{};

    //- Per axis: the pieces' positions as phases of the lattice's length, to find their centre.
    std::complex<double> phases[3];

    void operator+=(const resultant& other)
    {
        force += other.force;
        contacts += other.contacts;
        mirrored += other.mirrored;
        for (int axis = 0; axis < 3; ++axis)
        {
            byNormal[axis] += other.byNormal[axis];
            phases[axis] += other.phases[axis];
        }
    }

    //- Zero along a surface that is flat, which has no normal to do it with.
    vec3 lambda() const
    {
        leastSquares<3> fit;
        for (int axis = 0; axis < 3 && contacts == 0; ++axis)
        {
            vec3 row = byNormal[axis];
            for (int i = 0; i < 3; ++i)
                row[i] *= i == axis || mirrored[i] + mirrored[axis] == 0;
            fit.add(row, mirrored[axis] == 0 ? force[axis] : 0);
        }
        return fit.solve(1e-3);
    }
};

//- A sliver's wet share says little, and must count for nothing as it vanishes.
template<class ValueOf>
double netTension::jumpOf(const cutFace& f, const ValueOf& valueOf) const
{
    const faceMixture& mixture = surface_.mixture;
    const double plain = curvature_.atFace(f, valueOf) * contrastAt(mixture, f);
    if (f.place[0] < 0 || f.place[1] < 0)
        return plain;
    const double byShare = valueOf(f.place[0]) * (f.aperture - mixture.liquid[f.cell[0]]) +
                           valueOf(f.place[1]) * (mixture.liquid[f.cell[1]] - f.aperture);
    const double least =
        std::min(surface_.pieces[f.place[0]].weight, surface_.pieces[f.place[1]].weight);
    return plain + ramp(least, 0, sliverWeight) * (byShare - plain);
}

std::vector<netTension::resultant>
netTension::findResultants(const connectedPieces& connected) const
{
    std::vector<resultant> sums(connected.nParts());
    for (std::size_t i = 0; i < jumps_.size(); ++i)
    {
        const cutFace& f = surface_.faces[i];
        if (firstPiece(f) >= surface_.nOwned)
            continue;
        const double area = surface_.mixture.area(f.face, f.axis);
        resultant& sum = sums[connected.partOf(firstPiece(f))];
        sum.force[f.axis] += area * jumps_[i];
        for (int axis = 0; axis < grid_.dims; ++axis)
            sum.byNormal[f.axis][axis] +=
                area * jumpOf(f, [&](int p) { return surface_.pieces[p].normal[axis]; });
    }
    for (int p = 0; p < surface_.nOwned; ++p)
    {
        const int cell = surface_.cells[p];
        resultant& sum = sums[connected.partOf(p)];
        const vec3 x = grid_.position(cell);
        for (int axis = 0; axis < grid_.dims; ++axis)
            sum.phases[axis] +=
                std::polar(surface_.pieces[p].area, 2 * M_PI * x[axis] / periodOf(grid_, axis));
        for (int side = 0; side < 2 * grid_.dims && grid_.touchesBoundary(cell); ++side)
        {
            sum.contacts += curvature_.hasContactLine(cell, side);
            sum.mirrored[side / 2] += grid_.mirrors(cell, side / 2, side % 2);
        }
    }
    connected.addUp(sums);
    return sums;
}

void netTension::removeResultants(const connectedPieces& connected,
                                  const std::vector<resultant>& sums)
{
    std::vector<vec3> lambdas;
    for (const resultant& sum : sums)
        lambdas.push_back(sum.lambda());
    std::vector<double> excess(surface_.cells.size());
    for (int p = 0; p < surface_.nOwned; ++p)
    {
        const double most = curvature_.largestAt(p);
        excess[p] =
            std::clamp(dot(lambdas[connected.partOf(p)], surface_.pieces[p].normal), -most, most);
    }
    surface_.sync(excess);
    for (std::size_t i = 0; i < jumps_.size(); ++i)
        jumps_[i] -= jumpOf(surface_.faces[i], [&](int p) { return excess[p]; });
}

void netTension::removeTorques(const connectedPieces& connected, const std::vector<resultant>& sums)
{
    std::vector<vec3> centres(sums.size(), vec3{});
    for (std::size_t part = 0; part < sums.size(); ++part)
        for (int axis = 0; axis < grid_.dims; ++axis)
            centres[part][axis] =
                std::arg(sums[part].phases[axis]) * periodOf(grid_, axis) / (2 * M_PI);

    std::vector<torque> torques(sums.size());
    for (std::size_t i = 0; i < jumps_.size(); ++i)
    {
        const cutFace& f = surface_.faces[i];
        const int cell = surface_.cells[firstPiece(f)];
        const int part = connected.partOf(firstPiece(f));
        if (firstPiece(f) >= surface_.nOwned || sums[part].contacts > 0)
            continue;
        torque& sum = torques[part];
        const vec3 r = fromCentre(grid_, cell, centres[part]);
        for (int axis = 0; axis < grid_.dims; ++axis)
            sum.endless[axis] +=
                2 * (std::abs(r[axis]) + grid_.width(cell, axis)) > periodOf(grid_, axis);
        const vec3 arm = armOf(r, f.axis);
        const double area = surface_.mixture.area(f.face, f.axis);
        const double weight = area * std::abs(contrastAt(surface_.mixture, f));
        sum.fit.add(arm, 0, weight);
        sum.fit.right += area * jumps_[i] * arm;
        sum.force[f.axis] += sums[part].mirrored[f.axis] == 0 ? area * jumps_[i] : 0;
        sum.weights[f.axis] += weight;
        sum.least += weight * std::pow(grid_.width(cell, f.axis), 2);
        sum.arms[f.axis] += weight * arm;
    }
    connected.addUp(torques);

    // A ghost's own rank has its whole surface, and tells the others.
    std::vector<vec3> omegas;
    for (std::size_t part = 0; part < sums.size(); ++part)
        omegas.push_back(torques[part].omega(sums[part].mirrored + torques[part].endless));
    std::vector<vec3> tractions(surface_.cells.size(), vec3{});
    for (int p = 0; p < surface_.nOwned; ++p)
    {
        const int part = connected.partOf(p);
        const vec3 r = fromCentre(grid_, surface_.cells[p], centres[part]);
        const double most = curvature_.largestAt(p);
        for (int axis = 0; axis < grid_.dims; ++axis)
            tractions[p][axis] =
                std::clamp(dot(omegas[part], armOf(r, axis) - torques[part].meanArm(axis)) +
                               torques[part].evenTraction(axis),
                           -most, most);
    }
    surface_.sync(tractions);
    for (std::size_t i = 0; i < jumps_.size(); ++i)
    {
        const cutFace& f = surface_.faces[i];
        jumps_[i] -= std::abs(contrastAt(surface_.mixture, f)) * tractions[firstPiece(f)][f.axis];
    }
}

void netTension::update()
{
    jumps_.clear();
    for (const cutFace& f : surface_.faces)
        jumps_.push_back(jumpOf(f, [&](int p) { return curvature_.inCell(p).value; }));
    const connectedPieces connected(surface_,
                                    [&](int place, const auto& visit)
                                    {
                                        cellsAbout<1>(grid_, surface_.cells[place])
                                            .forEach(
                                                [&](const cellImage& other, const latticeIndex&)
                                                { visit(surface_.place(other.cell)); });
                                    });
    const std::vector<resultant> sums = findResultants(connected);
    removeResultants(connected, sums);
    removeTorques(connected, sums);
}

} // namespace twoVelocity
