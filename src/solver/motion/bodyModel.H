// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// One of OpenFOAM's systems of rigid bodies, as the flow moves it.
//
// OpenFOAM keeps the masses, joints, constraints and restraints, deforms the mesh and writes the
// state. Only its integration in time is ours. Loading this library puts a model in the place of
// each of OpenFOAM's integrators, and it passes their calls on until a flow takes it over. From
// then on the flow sets the rates of its coordinates, and a step of the mesh only moves it by them.
#pragma once

#include "flow/polyhedral/pressure/bodyWalls.H"

#include "dictionary.H"
#include "point.H"
#include "wordRes.H"

#include <map>

namespace twoVelocity
{

class bodyModel
{
    static std::vector<bodyModel*>& listed();

protected:
    //- The dictionary that has the entry `solver`.
    const Foam::dictionary coeffs_;
    bool isDriven_ = false;

    //- Puts a maker in the place of each that a table has for an integrator. Returns those.
    template<class Table, class Maker>
    static std::map<std::string, Maker> replaceAll(Table& table, Maker maker)
    {
        std::map<std::string, Maker> replaced;
        for (const Foam::word& name : table.toc())
            replaced[name] = std::exchange(table[name], maker);
        return replaced;
    }

public:
    //- Of those that there are, in the order of their making.
    static const std::vector<bodyModel*>& all() { return listed(); }

    explicit bodyModel(const Foam::dictionary& solver) : coeffs_(solver.parent())
    {
        listed().push_back(this);
    }
    bodyModel(const bodyModel&) = delete;
    bodyModel& operator=(const bodyModel&) = delete;
    virtual ~bodyModel() { listed().erase(std::find(listed().begin(), listed().end(), this)); }

    const Foam::dictionary& coeffs() const { return coeffs_; }
    void drive(bool on) { isDriven_ = on; }

    //- Of each body that the fluids touch. There are none if it ignores them.
    virtual std::vector<Foam::wordRes> patches() const = 0;

    //- Such a body where it is now, in the mesh's axes. For each coordinate, the velocity of its
    //  origin and the angular velocity that a unit rate gives.
    struct placedBody
    {
        Foam::point origin;
        std::vector<std::array<Foam::vector, 2>> motions;
    };
    virtual std::vector<placedBody> bodies() = 0;

    virtual bodyVector rates() = 0;
    virtual void setRates(const bodyVector& rates) = 0;
    virtual void setAccelerations(const bodyVector& accelerations) = 0;

    //- The inverse of the mass, and the accelerations by gravity and inertia over this duration.
    virtual bodyMatrix perMass() = 0;
    virtual bodyVector freeRate(const Foam::vector& g, double duration) = 0;

    //- The restraints' force on each coordinate, were they shifted and had these rates.
    virtual bodyVector restraint(const bodyVector& shift, const bodyVector& rates) = 0;

    //- Whether the case holds the bodies as they move, by a relaxation or damping of zero.
    virtual bool isHeld() = 0;

    //- The share of gravity and of the fluids' forces that acts at present.
    virtual double ramp() { return 1; }
};

} // namespace twoVelocity
