// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The viscous force on each staggered volume, from the full stress mu (grad u + grad u^T).
//
//     +------e------+      Normal stresses are in the cells c, and shear stresses on the edges e.
//     |  c   u   c  |      latticeViscosity.H has the viscosities there.
//     +------e------+
//
// An edge that touches the boundary has no stress of that form. There, faces drag on each other and
// on the boundary through the halves of their sides that fluid wets. The whole is linear in the
// velocity, force = source - K u, and K is symmetric.
#pragma once

#include "flow/lattice/viscosity/latticeViscosity.H"

namespace twoVelocity
{

class viscousStress
{
    //- Half of a side between the staggered volumes of two faces. `shape` is area over distance.
    struct link
    {
        int face[2];
        int cell[2];
        double shape;
        double conductance;
    };

    //- Half of a side on the boundary.
    struct contact
    {
        int face;
        int axis;
        int boundary;
        double area;
        double viscosity;
    };

    const faceMixture& mixture_;
    const latticeGrid& grid_;
    latticeViscosity mu_;

    std::vector<int> boundaryEdges_[3];
    std::vector<link> links_;
    std::vector<contact> contacts_;

    //- The links between two boundary faces, each with the face that lies between their cells.
    std::vector<std::pair<link, cellSide>> alongBoundary_;

    void listEdge(int slot, int a, int b);

    template<int D, int A, bool diagonal>
    void inside(const latticeRow& row, const double* u, double* result) const;
    template<bool diagonal>
    void inside(const std::vector<double>& u, std::vector<double>& result) const;

public:
    viscousStress(const surfaceCurvature& curvature, const fluidProperties& fluids);

    //- Finds the viscosities anew.
    void update(double duration);

    //- These set or add to the faces of the owned cells: -K u, the source, and the diagonal of K.
    //  The source has the boundary's velocity, and the shear of the flow u through it.
    void findForce(const std::vector<double>& u, std::vector<double>& force) const;
    void addSource(const std::vector<double>& u, std::vector<double>& force) const;
    void findDiagonal(std::vector<double>& diagonal) const;

    //- That shear is explicit. This adds to the faces that it acts on as much inertia per time as
    //  keeps any step stable.
    void addDamping(std::vector<double>& inertia) const;

    //- What the boundary adds to the diagonal of K.
    void addBoundaryDiagonal(std::vector<double>& diagonal) const;

    const latticeViscosity& viscosity() const { return mu_; }
};

} // namespace twoVelocity
