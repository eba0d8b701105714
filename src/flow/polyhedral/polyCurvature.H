// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The curvature of the interface on any mesh: that of the quadric through the pieces within two
// cells (curvature/quadricFit.H). Where the interface meets a wall, the contact angle is one more
// equation. A plane of symmetry and the axis of a wedge are met at a right angle.
//
// The fit smooths the curvature, which would slow a wave. Most of that is undone by sharpening,
// but not on triangles and tetrahedra. There it would feed the noise of the planes.
//
// A wedge adds the curvature about its axis, n_r/r.
//
// The tension on a closed surface has no resultant. The errors of a curvature have one, and a drop
// would drive itself. So each such surface gets kappa - lambda . n, with the lambda that leaves
// none.
#pragma once

#include "flow/boundaryCondition.H"
#include "flow/curvature/quadricFit.H"
#include "flow/polyhedral/polySurface.H"

namespace twoVelocity
{

class polyCurvature
{
    const polySurface& surface_;
    const cellMetrics& metrics_;
    const std::vector<boundaryCondition>& conditions_;

    //- By place: the pieces next to each, and the last piece whose stencil it was put in.
    packedLists<int> neighbours_;
    std::vector<int> seenBy_;
    std::vector<int> stencil_;

    //- By place, from the cell's centre.
    struct contact
    {
        vec3 point;
        vec3 inwards;
        double angle;
    };
    packedLists<contact> contacts_;

    //- By owned place: the pieces of its fit with their weights, how far it is sharpened, and what
    //  a ripple too short for the fit adds.
    packedLists<std::pair<int, double>> shares_;
    std::vector<double> sharpness_;
    std::vector<double> ripples_;

    void findContacts(int place);
    void gather(int place);
    void addContacts(int place, quadricFit& fit) const;
    double fit(int place);
    void sharpen();
    void removeResultants();

public:
    //- The fit leaves the shortest ripples so little of their stiffness that a step may be as long
    //  as in a fluid of this times the density.
    static double slowerRipples(const polyGrid& grid, int cell);

    //- By place, and positive on a drop.
    std::vector<double> values;

    polyCurvature(const polySurface& surface, const std::vector<boundaryCondition>& conditions)
        : surface_(surface), metrics_(surface.metrics), conditions_(conditions)
    {
    }

    //- Collective.
    void update();
};

} // namespace twoVelocity
