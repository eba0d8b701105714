// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The walls of rigid bodies that the pressure moves.
//
// Each body has six numbers in a list: its velocity and angular velocity V, or a force and a
// moment. More may follow, such as the rates of joints, which no force acts on directly. A face
// with the area S, at r from its body's origin, has the row b = (S, r x S). It sweeps the volume b
// . V, and its pressure gives the body the force p b. With W the inverse of the mass,
//
//     dV/dt = W (sum over the faces of p b) + what the other forces give.
//
// That ties the faces' pressures together by b W b^T, which is symmetric and positive. So it joins
// the pressure's matrix, and the added mass is implicit without being known.
#pragma once

#include "geometry/vec.H"
#include "parallel/ranks.H"

namespace twoVelocity
{

using bodyVector = std::vector<double>;

inline bodyVector plus(bodyVector a, double factor, const bodyVector& b)
{
    for (std::size_t i = 0; i < a.size(); ++i)
        a[i] += factor * b[i];
    return a;
}

struct bodyMatrix
{
    std::vector<bodyVector> rows;

    explicit bodyMatrix(std::size_t size = 0) : rows(size)
    {
        for (bodyVector& row : rows)
            row.resize(size);
    }

    bodyVector operator*(const bodyVector& v) const
    {
        bodyVector product(rows.size(), 0);
        for (std::size_t i = 0; i < rows.size(); ++i)
            for (std::size_t j = 0; j < v.size(); ++j)
                product[i] += rows[i][j] * v[j];
        return product;
    }

    //- For an inverse mass W, which may be singular: the inverse of the mass and `more` together.
    //  That is (I + W more)^-1 W.
    bodyMatrix withMoreMass(const bodyMatrix& more) const;
};

struct bodyWalls
{
    struct wall
    {
        int cell;
        int side;
        int face;
        int body;

        //- S points out of the fluid.
        vec3 area;
        vec3 arm;

        vec3 velocity(const bodyVector& v) const
        {
            const double* own = &v[6 * std::size_t(body)];
            return vec3{{own[0], own[1], own[2]}} + cross({{own[3], own[4], own[5]}}, arm);
        }
        void addForce(const vec3& force, bodyVector& sum) const
        {
            const vec3 moment = cross(arm, force);
            for (int i = 0; i < 3; ++i)
            {
                sum[6 * std::size_t(body) + i] += force[i];
                sum[6 * std::size_t(body) + 3 + i] += moment[i];
            }
        }
    };

    //- Those of the owned cells.
    std::vector<wall> walls;
    bodyMatrix perMass;

    //- Collective. The sum of forceOn(wall).
    template<class ForceOn>
    bodyVector sum(const ForceOn& forceOn) const
    {
        bodyVector total(perMass.rows.size(), 0);
        for (const wall& each : walls)
            each.addForce(forceOn(each), total);
        ranks::combine(total, total.size());
        return total;
    }

    //- Collective. The force of a pressure on the faces, and the dV/dt that it gives.
    bodyVector forceOf(const std::vector<double>& pressure) const
    {
        return sum([&](const wall& each) { return pressure[each.face] * each.area; });
    }
    bodyVector rateFor(const std::vector<double>& pressure) const
    {
        return perMass * forceOf(pressure);
    }

    //- Adds b . v to each face.
    void addOutflow(const bodyVector& v, std::vector<double>& onFaces) const
    {
        for (const wall& each : walls)
            onFaces[each.face] += dot(each.area, each.velocity(v));
    }
};

} // namespace twoVelocity
