// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/lattice/surface/bendPlanes.H"

#include "flow/lattice/surface/fitPieces.H"
#include "flow/ramp.H"
#include "settings/tolerances.H"

namespace twoVelocity
{

namespace
{

//- Where each of these goes from its first value to its second, the bend fades out: a cell's Weber
//  and Bond numbers together; its size over the radius; the cosine between the plane and the fit.
constexpr double unhurried[2] = {5, 10};
constexpr double coarse[2] = {0.4, 0.6};
constexpr double askew[2] = {0.9, 0.8};

double fade(double value, const double (&range)[2])
{
    return ramp((value - range[1]) / (range[0] - range[1]), 0, 1);
}

struct bentPiece
{
    bentPlane bend;
    bool found;
};

bool touchesWall(const latticeGrid& grid, int cell)
{
    for (int side = 0; side < 2 * grid.dims && grid.touchesBoundary(cell); ++side)
        if (grid.beside({cell, 0}, side / 2, side % 2).cell < 0)
            return true;
    return false;
}

//- With the `share` of the fit's bend, and the liquid below. It has not yet its volume.
bentPlane roofOver(const surfacePiece& piece, int dims, const vec3& size, const quadricFit& fit,
                   double share)
{
    const vec3 centroid = piece.centroid + 0.5 * size;
    const vec3 normal = piece.normal + share * (fit.normal() - piece.normal);
    int up = 0;
    for (int i = 1; i < dims; ++i)
        if (std::abs(normal[i] * size[i]) > std::abs(normal[up] * size[up]) * (1 + tolerance::tie))
            up = i;

    // Along each of the other axes: a step of one within the piece, and the piece's length.
    bentPlane roof{};
    vec3 along[2] = {};
    double extent[2] = {};
    for (int t = 0; t < dims - 1; ++t)
    {
        const int axis = roof.across[t] = (up + 1 + t) % dims;
        roof.crease[t] = centroid[axis];
        along[t][axis] = 1;
        along[t][up] = -normal[axis] / normal[up];
        extent[t] = std::sqrt(12 * std::max(piece.spread[axis][axis], 0.0));
    }

    // The twist is that of the tangent plane in the middle of each quarter.
    const double twist = share * fit.bend(along[0], along[1]);
    for (int q = 0; q < 2 * (dims - 1); ++q)
    {
        const double way[2] = {q & 1 ? extent[0] : -extent[0], q & 2 ? extent[1] : -extent[1]};
        vec3 own = normal;
        for (int t = 0; t < dims - 1; ++t)
            own[roof.across[t]] -=
                share * fit.bend(along[t], along[t]) * way[t] / 3 + twist * way[1 - t] / 4;
        roof.planes[q] = {own, dot(own, centroid) - twist * way[0] * way[1] / 16};
    }
    return roof;
}

bentPiece bendPiece(const liquidSurface& surface, int place, double share, double alpha)
{
    const latticeGrid& grid = surface.grid;
    const int cell = surface.cells[place];
    const surfacePiece& piece = surface.pieces[place];
    if (share == 0 || piece.weight < traceOfPhase || touchesWall(grid, cell))
        return {};
    quadricFit fit = fitPieces(surface, place);
    fit.solve();
    share *= fade(std::abs(fit.curvature()) * longestSide(grid, cell) / (grid.dims - 1), coarse) *
             fade(dot(fit.normal(), piece.normal), askew);
    if (share == 0)
        return {};

    bentPiece made{roofOver(piece, grid.dims, grid.size<3>(cell), fit, share), false};
    for (halfSpace<3>& plane : made.bend.planes)
        if (surface.mixture.liquidPhase != 0)
            plane = {-1.0 * plane.normal, -plane.shift};
    made.found = made.bend.fill(grid.dims, grid.size<3>(cell), alpha);
    return made;
}

} // namespace

void bendPlanes(const liquidSurface& surface, const fluidProperties& fluids,
                const std::vector<double>& velocity, interfaceState& state)
{
    std::vector<bentPiece> made(surface.cells.size());
    for (int p = 0; p < surface.nOwned; ++p)
    {
        const int cell = surface.cells[p];
        const double h = surface.spacing(p);
        const vec3 u = surface.grid.atCentre(velocity, cell);
        const double pressure =
            surface.mixture.rhoLiquid * (dot(u, u) + length(fluids.gravity) * h);
        made[p] =
            bendPiece(surface, p, fade(pressure * h / fluids.sigma, unhurried), state.alpha[cell]);
    }
    surface.sync(made);
    state.bent.clear();
    for (std::size_t p = 0; p < made.size(); ++p)
        if (made[p].found)
            state.bent.emplace(surface.cells[p], made[p].bend);
}

} // namespace twoVelocity
