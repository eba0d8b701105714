// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What a finite-volume method needs of a polyhedral grid, laid out cell by cell.
//
// With S the outward area of a side and r the way to its centre, every cell with flat faces has
//
//     sum of S r^T = V I.
//
// On a wedge that holds if a face's centre is weighted by the thickness, and the cell's is not.
#pragma once

#include "geometry/vectorGradient.H"
#include "grid/polyhedral/polyGrid.H"

namespace twoVelocity
{

class cellMetrics
{
    //- Per side: what its difference adds to the gradient of its cell.
    std::vector<vec3> gradientWeights_;

    int shapeVersion_;

    void measureSides(int cell);
    void fitGradient(int cell);

public:
    struct side
    {
        vec3 area;
        vec3 toFace;

        //- |S| over the distance of the centre from the face's plane.
        double conductance;

        //- |S| over |r|. With the conductance, a side that slants would be so stiff that the
        //  pressure took four times as long.
        double perArm;
        int face;

        //- The cell beyond and the same face as it has it, both negative on a boundary.
        int other;
        int twin;
    };

    //- A face of an owned cell, by a side and the cell that has it. Its flux leaves that cell if
    //  `outward` is 1, as it always is between two cells.
    struct faceSide
    {
        int cell;
        int side;
        int twin;
        int face;
        double outward;
    };

    const polyGrid& grid;

    //- In the order of grid.sides.
    std::vector<side> sides;

    //- Their `other` once more, for loops that need nothing else of a side.
    std::vector<int> across;

    //- The owned cells, and then the ghosts that share a face with one.
    std::vector<int> near;
    std::vector<faceSide> innerFaces;
    std::vector<faceSide> boundaryFaces;

    //- Per cell: whether r is along S on all its sides, but for the weights of a wedge.
    std::vector<std::uint8_t> isOrthogonal;

    explicit cellMetrics(const polyGrid& g);

    //- Measures the cells again that have changed their shapes.
    void followShapes();

    int firstSide(int cell) const { return grid.sides.start[cell]; }
    int endSide(int cell) const { return grid.sides.start[cell + 1]; }
    double outward(int s) const { return grid.sides.items[s].outward(); }

    int sideOf(const boundaryFace& b) const
    {
        int s = firstSide(b.cell);
        while (sides[s].face != b.face)
            ++s;
        return s;
    }

    //- From a cell's centre to that beyond its side.
    vec3 line(const side& s) const { return s.toFace - sides[s.twin].toFace; }

    //- The share of a side's own cell in a linear interpolation to it.
    double weight(const side& s) const
    {
        return s.conductance / (s.conductance + sides[s.twin].conductance + 1e-300);
    }

    //- From the centre of one cell to that of any other nearby.
    vec3 between(int from, int to) const
    {
        return grid.between(grid.cornerVertex(from), grid.cornerVertex(to)) + grid.centre(to) -
               grid.centre(from);
    }

    //- How many cells like this one a line crosses, squared.
    double inWidths(int cell, const vec3& d) const;

    //- The distance from a wedge's axis of a point that is given from a cell's centre.
    double radius(int cell, const vec3& offset = {}) const
    {
        return grid.thickness.at(grid.corner(cell) + grid.centre(cell) + offset) /
               grid.thickness.slope;
    }
    bool isWedge() const { return grid.thickness.slope != 0; }

    //- The least-squares gradient of a velocity in one of the near cells. A lighter neighbour
    //  counts by its density over the cell's, so the wind gives the water no shear.
    vectorGradient gradient(int cell, const std::vector<vec3>& u,
                            const std::vector<double>& density) const
    {
        vectorGradient found{};
        const double perDensity = 1 / density[cell];
        for (int s = firstSide(cell); s < endSide(cell); ++s)
            if (const int other = across[s]; other >= 0)
                found.add(std::min(perDensity * density[other], 1.0) * (u[other] - u[cell]),
                          gradientWeights_[s]);
        return found;
    }

    //- The vector in a cell whose fluxes are these, which is exact for a uniform one (Perot 2000).
    vec3 fromFluxes(int cell, const std::vector<double>& flux) const
    {
        vec3 sum{};
        for (int s = firstSide(cell); s < endSide(cell); ++s)
            sum += (outward(s) * flux[sides[s].face]) * sides[s].toFace;
        return (1 / grid.volume[cell]) * sum;
    }
};

} // namespace twoVelocity
