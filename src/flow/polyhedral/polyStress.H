// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The viscous force on the cells of a polyhedral grid: the sum over their faces of
//
//     mu_f (G_f + G_f^T) S_f.
//
// G_f is the mean of the two cells' gradients, corrected along the normal so that it gives the
// difference between them. So a rigid motion has no stress. At the interface mu_f is that of
// layeredViscosity.H, and there a cell fits its gradient to the neighbours that are as viscous as
// it is.
//
// On a wedge the swirl passes on a torque, by the gradient of u_theta/r, and u_r has its hoop
// stress.
#pragma once

#include "flow/boundaryCondition.H"
#include "flow/fluidProperties.H"
#include "flow/layeredViscosity.H"
#include "flow/polyhedral/polySurface.H"

namespace twoVelocity
{

class polyStress
{
    //- What the difference to another cell adds to a cell's gradient.
    struct term
    {
        int other;
        vec3 weight;
    };

    //- A face between two cells: the first one's share of a linear interpolation and of the mean
    //  gradient, and the line of centres. The correction along the normal has the weight `perArea`
    //  times S_f.
    struct innerFace
    {
        int index;
        int cell[2];
        double linear;
        double share;
        double perArea;
        double mu;
        vec3 line;
        vec3 area;
    };

    //- A boundary face: its outward normal, and the line from its cell to where its value belongs.
    //  `fixed` is how far that value is a given one.
    struct outerFace
    {
        vec3 normal;
        vec3 toValue;
        double fixed = -1;
        int shapeVersion = -1;
    };

    const polySurface& surface_;
    const cellMetrics& metrics_;
    const polyGrid& grid_;
    const fluidProperties& fluids_;
    const std::vector<boundaryCondition>& conditions_;

    //- Per cell, per boundary face and per piece: see leastViscosity.H.
    std::vector<double> inCells_;
    std::vector<double> outerMu_;
    std::vector<double> calming_;
    std::vector<double> coarse_;

    //- Per side: the weight of its difference in the gradient. Per cell: the shapeVersion for which
    //  they were fitted with none favoured, or -1.
    std::vector<vec3> weights_;
    std::vector<int> plainAt_;

    //- The cells that look beyond their faces, with those terms.
    std::vector<int> wide_;
    packedLists<term> terms_;
    std::vector<innerFace> faces_;
    int facesAt_ = -1;
    std::vector<outerFace> outer_;
    std::vector<vectorGradient> gradients_;
    std::vector<vec3> rates_;
    std::vector<vec3> onBoundary_;

    const boundaryCondition& conditionAt(int side) const
    {
        return conditions_[cellGrid::boundaryCode(metrics_.across[side])];
    }
    const outerFace& outerAt(int side) const
    {
        return outer_[cellGrid::boundaryCode(metrics_.across[side])];
    }
    layeredViscosity layersIn(int cell) const;
    double betweenCells(int cell, const cellMetrics::side& side) const;
    double atBoundary(int cell, int side) const;
    bool measureOuter(int side);
    vec3 toBoundary(int cell, int side, const vec3& u, double given) const;
    void fitGradient(int cell);
    void measureFaces();
    void findMatrix();
    void findGradients(double given);
    void addInner(std::vector<vec3>& force) const;
    void addBoundary(double given, std::vector<vec3>& force);

public:
    //- The force's two-point part. Per face: what couples its cells. Per owned cell: what holds
    //  each component to the boundary, and the sum of both.
    std::vector<double> coupling;
    std::vector<vec3> anchor;
    std::vector<vec3> diagonal;

    polyStress(const polySurface& surface, const fluidProperties& fluids,
               const std::vector<boundaryCondition>& conditions);

    //- Call when the interface, the fluids or the conditions have changed.
    void update(double duration);

    double viscosityIn(int cell) const { return inCells_[cell]; }

    //- Collective. On the owned cells. It is linear in u without the boundary's own values.
    void findForce(const std::vector<vec3>& u, bool withValues, std::vector<vec3>& force);

    //- Of a boundary side: the force on its cell as it was last found with those values, and about
    //  what a velocity of the wall would add to that.
    vec3 fromWall(int side) const
    {
        return onBoundary_[cellGrid::boundaryCode(metrics_.sides[side].other)];
    }
    vec3 wallDrag(int side, const vec3& velocity) const;
};

} // namespace twoVelocity
