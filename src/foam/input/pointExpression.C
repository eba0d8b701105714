// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "foam/input/pointExpression.H"

#include "foam/input/inputErrors.H"

#include "fieldExprDriver.H"

#include <cfenv>
#include <regex>
#include <utility>

namespace twoVelocity
{

using namespace Foam;

namespace
{

//- The parser's division by zero gives about 1e300. Anything beyond this overflows when squared.
constexpr double largestValue = 1e150;

bool isUsable(double value)
{
    return std::isfinite(value) && std::abs(value) < largestValue;
}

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
        // The parser reduces over all ranks whenever it stores a result. It is told that the run
        // is serial, because the ranks do not call it in step.
        const bool parallel = std::exchange(UPstream::parRun(), false);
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
        UPstream::parRun() = parallel;
        if (!cause.empty())
            stop(dict, key, "cannot evaluate the expression:" + cause);
    }
};

//- A call with one argument of max, min, sum or average, and its place in a text.
struct reduction
{
    std::string function;
    std::string argument;
    std::size_t start = 0;
    std::size_t length = 0;
};

//- The one that starts last, which has no other inside it. Its length is zero if there is none.
reduction lastReduction(const std::string& text)
{
    static const std::regex call(R"(\b(max|min|sum|average)\s*\()");
    reduction last;
    for (std::sregex_iterator found(text.begin(), text.end(), call), end; found != end; ++found)
    {
        const std::size_t start = found->position();
        const std::size_t first = start + found->length();
        std::size_t i = first;
        for (int depth = 0; i < text.size() && (depth > 0 || (text[i] != ')' && text[i] != ','));
             ++i)
            depth += (text[i] == '(') - (text[i] == ')');
        if (i < text.size() && text[i] == ')')
            last = {found->str(1), text.substr(first, i - first), start, i + 1 - start};
    }
    return last;
}

//- Collective. The reduced value, written as the parser would read it.
template<class Type>
std::string reduceToText(const std::string& function, const Field<Type>& values)
{
    const Type result = function == "max"   ? gMax(values)
                        : function == "min" ? gMin(values)
                        : function == "sum" ? gSum(values)
                                            : gAverage(values);
    std::ostringstream text;
    text.precision(17);
    text << (pTraits<Type>::rank == 0 ? "(" : "vector(");
    for (direction d = 0; d < pTraits<Type>::nComponents; ++d)
        text << (d > 0 ? "," : "") << component(result, d);
    return text.str() + ")";
}

} // namespace

pointExpression::pointExpression(const dictionary& dict, const word& key) : dict_(dict), key_(key)
{
    const ITstream& tokens = dict.lookup(key);
    if (tokens.empty() || (!tokens[0].isNumber() && !tokens[0].isPunctuation()))
    {
        text_ = dict.get<string>(key);
        expressions::exprString::inplaceExpand(text_, dict);
        text_ = std::regex_replace(text_, std::regex(R"(\bpos\s*\(\s*\))"), "(position)");
        text_ = std::regex_replace(text_, std::regex(R"(\btime\s*\(\s*\))"), "(t)");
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

pointExpression pointExpression::reducedOver(const pointField& sites, scalar time) const
{
    pointExpression result(*this);
    for (reduction call; (call = lastReduction(result.text_)).length > 0;)
    {
        pointExpression argument(*this);
        argument.text_ = "(" + call.argument + ")";
        result.text_.replace(call.start, call.length,
                             argument.isVector()
                                 ? reduceToText(call.function, argument.vectors(sites, time)())
                                 : reduceToText(call.function, argument.scalars(sites, time)()));
    }
    return result;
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
            if (!isUsable(component(values()[i], d)))
                stop(dict_, key_, "the expression is NaN or infinite at " + Foam::name(points[i]));
    }
    return values;
}

tmp<scalarField> pointExpression::scalars(const pointField& points, scalar time) const
{
    return evaluate<scalar>(points, time);
}

int pointExpression::changesOfSign(const pointField& path) const
{
    if (text_.empty())
        return 0;
    pointDriver driver(dict_, key_, text_, path, 0);
    const tmp<scalarField> values = driver.getResult<scalar>();
    int count = 0;
    for (label i = 1; i < path.size(); ++i)
        if (isUsable(values()[i - 1]) && isUsable(values()[i]))
            count += (values()[i - 1] < 0) != (values()[i] < 0);
    return count;
}

tmp<vectorField> pointExpression::vectors(const pointField& points, scalar time) const
{
    return evaluate<vector>(points, time);
}

} // namespace twoVelocity
