// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A dictionary entry that is a constant, or an expression of position and time for OpenFOAM's
// parser. Position is pos(), or x, y and z. Time is time() or t.
#pragma once

#include "dictionary.H"
#include "pointField.H"
#include "scalarField.H"

namespace twoVelocity
{

class pointExpression
{
    Foam::dictionary dict_;
    Foam::word key_;

    //- Empty for a constant.
    std::string text_;

    template<class Type>
    Foam::tmp<Foam::Field<Type>> evaluate(const Foam::pointField& points, Foam::scalar time) const;

public:
    pointExpression(const Foam::dictionary& dict, const Foam::word& key);

    bool dependsOnTime() const;

    //- Whether the value is a vector, and not a scalar.
    bool isVector() const;

    //- Collective. The expression with each max(f), min(f), sum(f) and average(f) replaced by its
    //  value over the sites of all ranks. Left to the parser, they would act on whichever points
    //  are evaluated together.
    pointExpression reducedOver(const Foam::pointField& sites, Foam::scalar time) const;

    //- Not collective: each rank may evaluate any points, any number of times.
    Foam::tmp<Foam::scalarField> scalars(const Foam::pointField& points,
                                         Foam::scalar time = 0) const;
    Foam::tmp<Foam::vectorField> vectors(const Foam::pointField& points,
                                         Foam::scalar time = 0) const;

    //- Of a scalar, from each point to the next. Points at which it has no value are passed over.
    int changesOfSign(const Foam::pointField& path) const;
};

} // namespace twoVelocity
