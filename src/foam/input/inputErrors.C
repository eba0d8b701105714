// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "foam/input/inputErrors.H"

#include "foam/input/dictionaryFiles.H"
#include "parallel/ranks.H"

#include <numeric>
#include <regex>
#include <sstream>

namespace twoVelocity
{

using namespace Foam;

namespace
{

//- Levenshtein's, ignoring case.
std::size_t editDistance(const std::string& a, const std::string& b)
{
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a)
    {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j <= b.size(); ++j)
        {
            const std::size_t changed = diagonal + (std::tolower(letter) != std::tolower(b[j - 1]));
            diagonal = row[j];
            row[j] = std::min({changed, row[j] + 1, row[j - 1] + 1});
        }
    }
    return row.back();
}

const word& nearest(const std::string& given, const wordList& valid)
{
    return *std::min_element(valid.begin(), valid.end(),
                             [&](const word& a, const word& b)
                             { return editDistance(given, a) < editDistance(given, b); });
}

bool isSlipFor(const std::string& given, const std::string& meant)
{
    return given != meant &&
           editDistance(given, meant) <= std::min<std::size_t>(2, meant.size() / 3);
}

std::string listed(const wordList& valid)
{
    std::string text;
    for (const word& w : valid)
        text += (text.empty() ? "" : ", ") + w;
    return text;
}

std::string unknown(const std::string& what, const std::string& given, const wordList& valid)
{
    const word& meant = nearest(given, valid);
    return "unknown " + what + " '" + given + "'." +
           (isSlipFor(given, meant) ? " Did you mean '" + meant + "'?" : "") +
           "\n    Valid choices: " + listed(valid);
}

//- The dictionary's file and all that it includes, before their macros were expanded.
std::string sourceText(const dictionary& dict)
{
    std::string text;
    for (const fileName& file : withIncludedFiles(sourceFile(dict)))
        text += readText(file) + '\n';
    return text;
}

//- Looks for $a, ${a}, $:a, $../a, ${/scope/a}, $[(vector)a] and the like.
bool usesMacro(const std::string& text, const word& key)
{
    static const std::regex macro(R"(\$(?:[{[]\s*(?:\(\w+\))?)?([\w.:/^]+))");
    for (std::sregex_iterator use(text.begin(), text.end(), macro), end; use != end; ++use)
    {
        const std::string path = "/" + use->str(1) + "/";
        for (auto at = path.find(key); at != std::string::npos; at = path.find(key, at + 1))
            if (std::strchr(".:/^", path[at - 1]) && std::strchr("./", path[at + key.size()]))
                return true;
    }
    return false;
}

} // namespace

void stop(const std::string& file, const std::string& cause)
{
    FatalErrorIn("twoVelocityVOF") << file.c_str() << ": " << cause.c_str() << exit(FatalError);
    std::exit(1);
}

void stop(const dictionary& dict, const word& key, const std::string& cause)
{
    FatalIOErrorIn("twoVelocityVOF", dict)
        << "Entry '" << key << "': " << cause.c_str() << exit(FatalIOError);
    std::exit(1);
}

void stopIfAny(const std::string& file, const std::string& cause)
{
    const std::string first = ranks::firstMessage(cause);
    if (!first.empty())
        stop(file, first);
}

bool isMacro(const dictionary& dict, const word& key)
{
    return ranks::any(usesMacro(sourceText(dict), key));
}

void checkKeys(const dictionary& dict, const wordList& valid)
{
    for (const word& key : dict.toc())
    {
        if (valid.found(key) || key == "FoamFile" || isMacro(dict, key))
            continue;

        // A file of parameters that several dictionaries include has entries that each leaves
        // unused.
        const std::string text = sourceText(dict);
        const bool spare = text.find("$" + key) != std::string::npos ||
                           (&dict == &dict.topDict() && text.find("#include") != std::string::npos);
        if (!ranks::any(spare) || isSlipFor(key, nearest(key, valid)))
            stop(dict, key, unknown("entry", key, valid));
    }
}

void checkSpelling(const dictionary& dict, const word& key)
{
    for (const word& given : dict.toc())
        if (!dict.found(key) && isSlipFor(given, key))
            stop(dict, given, unknown("entry", given, {key}));
}

word readChoice(const dictionary& dict, const word& key, const wordList& valid)
{
    if (!dict.found(key))
    {
        checkSpelling(dict, key);
        stop(dict, key, "missing.\n    Valid choices: " + listed(valid));
    }
    word given = dict.get<word>(key);
    if (!valid.found(given))
        stop(dict, key, unknown("value", given, valid));
    return given;
}

scalar readPositive(const dictionary& dict, const word& key)
{
    const scalar value = dict.get<scalar>(key);
    if (!(value > 0))
        stop(dict, key, "must be positive, and is " + toText(value));
    return value;
}

vector readDirection(const dictionary& dict, const word& key)
{
    const vector value = dict.get<vector>(key);
    if (mag(value) == 0)
        stop(dict, key, "must not be the zero vector");
    return value / mag(value);
}

std::string toText(double value)
{
    std::ostringstream text;
    text << value;
    return text.str();
}

} // namespace twoVelocity
