// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What goes into the donating regions, and what comes out.
//
// The partial volume flux F_fb is the signed volume of a phase that crosses face f in one step, and
// was in the donor cell b at its start:
//
//     F_fb = M0(region of f, cut by b and by b's plane),      F_f = sum over b of F_fb.
#pragma once

#include "reconstruction/interfaceState.H"
#include "settings/transportSettings.H"

#include <array>

namespace twoVelocity
{

class gridMotion;

//- One phase's advecting flux over one step.
struct stepFlux
{
    const std::vector<double>& flux;

    //- The step's length times the flux's scale: a face is crossed by duration*flux.
    double duration;

    //- The flux means something only at cells that hold one of these phases.
    phaseSet knownIn;

    //- The phases that it carries. A region that meets none of them is not built.
    phaseSet moves;
    regionMethod method;

    //- Deep in one phase, a face's whole flux is credited to its upwind cell. If this is set, the
    //  region is built and split among its donors there too, as CTU everywhere needs.
    bool allDonors;

    //- The phases' densities, if the vertices are to follow the mass about them.
    const double* rho = nullptr;

    //- Whether the flow's mirror image is to have the mirror images of a lattice's regions.
    bool symmetric = false;

    //- Of a grid that deforms. The flux is then relative to its faces.
    const gridMotion* motion = nullptr;

    //- On a mesh that turns: the flow's angular velocity relative to it, and in 3D each face's
    //  twistVolume(), which crosses it besides its flux.
    vec3 spin{};
    const double* twist = nullptr;

    bool turns() const { return dot(spin, spin) > 0; }
    bool isKnownIn(const interfaceState& state, int cell) const
    {
        return cell >= 0 && (state.phases[cell] & knownIn);
    }
    double volumeThrough(int face) const
    {
        return twist ? duration * flux[face] + twist[face] : duration * flux[face];
    }
};

//- The signed volume of each phase that crosses a face and comes from one donor.
struct partialFlux
{
    //- A cell, or the boundaryCode() of the face by which the fluid enters.
    int donor;
    double volume[2];
};

//- The fluxes of a list of faces, in the order of that list.
struct partialFluxes
{
    //- F_f of each phase.
    std::vector<std::array<double, 2>> total;

    //- F_fb, if asked for.
    packedLists<partialFlux> parts;

    //- The face's advecting flux. Where that is not known, it is extrapolated from the vertices.
    std::vector<double> extrapolated;

    //- A cell at the last face whose region has turned over, if any has.
    int foldedAt = 0;

    void beginFace(double flux)
    {
        total.push_back({0, 0});
        extrapolated.push_back(flux);
    }

    void clear()
    {
        total.clear();
        parts.clear();
        extrapolated.clear();
    }
};

} // namespace twoVelocity
