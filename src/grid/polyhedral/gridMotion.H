// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A polyhedral grid that deforms. Over a step each vertex moves on a straight line, and the step
// may be taken in parts. The grid stands at the start of a part until that part is done.
//
// The volume that a face sweeps is measured as the region of fluid at rest would be. So a cell's
// sweeps add up to its change of volume, and a flat interface at rest stays exact.
#pragma once

#include "grid/polyhedral/polyGrid.H"

namespace twoVelocity
{

class gridMotion
{
public:
    //- A face over the planned part.
    struct movingFace
    {
        //- At the end of the part.
        vec3 area;

        //- What the apex of its region needs, besides the mean path of the vertices, to follow the
        //  centre of the face.
        vec3 apexShift;

        //- The volume that it sweeps, per time.
        double flux;
    };

private:
    polyGrid& grid_;
    halo vertexHalo_;

    //- The vertices' bases: as the grid was built, at the two ends of the step, and at the end of
    //  the planned part.
    std::vector<vec3> built_;
    std::vector<vec3> start_;
    std::vector<vec3> end_;
    std::vector<vec3> next_;
    std::vector<movingFace> faces_;

    double deltaT_ = 0;
    double elapsed_ = 0;

    //- The start and the length of the planned part.
    std::array<double, 2> planned_{};

    std::vector<vec3> displaced(std::vector<vec3> displacements) const;

    template<int D>
    void sweepFaces(double duration);

public:
    //- Collective, as all that changes it is.
    explicit gridMotion(polyGrid& grid);

    //- Puts the grid at rest. Displacements are from where it was built, and are given at the
    //  vertices of the owned cells.
    void place(std::vector<vec3> displacements);

    //- Puts the grid at the start of a step, and plans the step as one part.
    void setStep(std::vector<vec3> from, std::vector<vec3> to, double deltaT);

    void goToStart();
    void goToEnd() { grid_.moveVertices(end_); }

    //- Finds the vertices' paths, the faces' sweeps and the cells' growth over the next part.
    void plan(double duration);
    void finishPart();

    vec3 path(int vertex) const { return next_[vertex] - grid_.base(vertex); }
    const movingFace& face(int f) const { return faces_[f]; }
};

} // namespace twoVelocity
