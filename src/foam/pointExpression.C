// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "foam/pointExpression.H"

#include "foam/inputErrors.H"

#include "fieldExprDriver.H"

#include <cfenv>

namespace twoVelocity
{

using namespace Foam;

namespace
{

class pointDriver : public expressions::fieldExpr::parseDriver
{
    template<class Type>
    void define(const word& name, const Field<Type>& values)
    {
        expressions::exprResult value;
        value.setResult(values);
        variables_.set(name, value);
    }

public:
    pointDriver(const dictionary& dict, const word& key, const std::string& text,
                const pointField& points, scalar time)
        : expressions::fieldExpr::parseDriver(points.size())
    {
        define("position", points);
        define("x", points.component(0)());
        define("y", points.component(1)());
        define("z", points.component(2)());
        define("t", scalarField(points.size(), time));

        // A value that is not finite is reported by name, and not by a floating-point trap.
        std::fenv_t traps;
        std::feholdexcept(&traps);
        const bool threw = FatalError.throwExceptions(true);
        const bool threwOnInput = FatalIOError.throwExceptions(true);
        std::string cause;
        try
        {
            parseDriver::parse(text);
        }
        catch (const Foam::error& failed)
        {
            cause = failed.message();
        }
        FatalError.throwExceptions(threw);
        FatalIOError.throwExceptions(threwOnInput);
        std::fesetenv(&traps);
        if (!cause.empty())
            stop(dict, key, "cannot evaluate the expression:" + cause);
    }
};

} // namespace

pointExpression::pointExpression(const dictionary& dict, const word& key) : dict_(dict), key_(key)
{
    const ITstream& tokens = dict.lookup(key);
    if (tokens.empty() || (!tokens[0].isNumber() && !tokens[0].isPunctuation()))
    {
        string text = expressions::exprString(dict.get<string>(key), dict);
        text_ = text.replaceAll("pos()", "(position)").replaceAll("time()", "(t)");
    }
}

bool pointExpression::dependsOnTime() const
{
    const std::string padded = " " + text_ + " ";
    for (std::size_t i = 1; i + 1 < padded.size(); ++i)
        if (padded[i] == 't' && !std::isalnum(padded[i - 1]) && !std::isalnum(padded[i + 1]))
            return true;
    return false;
}

bool pointExpression::isVector() const
{
    if (text_.empty())
        return dict_.lookup(key_)[0].isPunctuation();
    return pointDriver(dict_, key_, text_, pointField(1, point::one), 0).result().isType<vector>();
}

template<class Type>
tmp<Field<Type>> pointExpression::evaluate(const pointField& points, scalar time) const
{
    if (text_.empty())
        return tmp<Field<Type>>::New(points.size(), dict_.get<Type>(key_));
    if (points.empty())
        return tmp<Field<Type>>::New();
    pointDriver driver(dict_, key_, text_, points, time);
    if (!driver.result().isType<Type>())
        stop(dict_, key_,
             std::string("the expression must give a ") + pTraits<Type>::typeName +
                 ", and gives a " + driver.getResultType());
    tmp<Field<Type>> values = driver.getResult<Type>();
    forAll(points, i)
    {
        for (direction d = 0; d < pTraits<Type>::nComponents; ++d)
            if (!std::isfinite(component(values()[i], d)))
                stop(dict_, key_, "the expression is NaN or infinite at " + Foam::name(points[i]));
    }
    return values;
}

tmp<scalarField> pointExpression::scalars(const pointField& points, scalar time) const
{
    return evaluate<scalar>(points, time);
}

tmp<vectorField> pointExpression::vectors(const pointField& points, scalar time) const
{
    return evaluate<vector>(points, time);
}

} // namespace twoVelocity
