// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "dictionaryText.H"

#include <algorithm>
#include <cstring>
#include <regex>

namespace twoVelocity
{

namespace
{

const std::string replacedMark = " /* useDonatingRegion: was ";
const std::string addedMark = " /* useDonatingRegion: added */";
const char* const blanks = " \t\r\n";

//- The last entry with a key is the one that counts.
template<class Entry>
const Entry* follow(const Entry& top, const std::vector<std::string>& path, std::size_t depth)
{
    const Entry* scope = &top;
    for (std::size_t i = 0; scope && i < depth; ++i)
    {
        const auto found = std::find_if(scope->entries.rbegin(), scope->entries.rend(),
                                        [&](const Entry& e) { return e.key == path[i]; });
        scope = found == scope->entries.rend() ? nullptr : &*found;
    }
    return scope;
}

} // namespace

bool dictionaryText::has(std::size_t at, const std::string& word) const
{
    return at < text_.size() && text_.compare(at, word.size(), word) == 0;
}

std::size_t dictionaryText::after(std::size_t at, const std::string& word) const
{
    const std::size_t found = text_.find(word, at);
    return found == std::string::npos ? text_.size() : found + word.size();
}

std::size_t dictionaryText::skipBlanks(std::size_t at) const
{
    for (;;)
    {
        at = std::min(text_.find_first_not_of(blanks, at), text_.size());
        if (!has(at, "//") && !has(at, "/*"))
            return at;
        at = after(at + 2, has(at, "//") ? "\n" : "*/");
    }
}

//- A string, a block of code, a list or a word. A word takes its brackets along: div(phi,alpha).
std::size_t dictionaryText::skipToken(std::size_t at) const
{
    if (has(at, "#{"))
        return after(at, "#}");
    if (has(at, "\""))
    {
        for (++at; at < text_.size() && text_[at] != '"'; ++at)
            at += text_[at] == '\\';
        return std::min(at + 1, text_.size());
    }
    if (has(at, "(") || has(at, "{"))
    {
        for (at = skipBlanks(at + 1); at < text_.size() && !has(at, ")") && !has(at, "}");)
            at = skipBlanks(skipToken(at));
        return std::min(at + 1, text_.size());
    }
    if (has(at, ";"))
        return at + 1;
    do
        at = has(at, "(") || has(at, "${") ? skipToken(at + has(at, "$")) : at + 1;
    while (at < text_.size() && !std::strchr(" \t\r\n;{})\"", text_[at]) && !has(at, "//") &&
           !has(at, "/*"));
    return at;
}

//- Reads up to the brace that closes a sub-dictionary, or to the end of the file.
std::vector<dictionaryText::entry> dictionaryText::parse(std::size_t& at) const
{
    std::vector<entry> entries;
    while ((at = skipBlanks(at)) < text_.size() && !has(at, "}"))
    {
        entry& e = entries.emplace_back();
        e.start = at;
        at = skipToken(at);
        e.key = text_.substr(e.start, at - e.start);
        e.valueStart = skipBlanks(at);
        if (e.key[0] == '#')
        {
            // A directive has one argument and no semicolon, or no argument either.
            if (e.key != "#else" && e.key != "#endif" && e.valueStart < text_.size())
                at = skipToken(e.valueStart);
        }
        else if (has(e.valueStart, "{"))
        {
            e.isDict = true;
            at = e.valueStart + 1;
            e.entries = parse(at);
            at = std::min(at + 1, text_.size());
        }
        else if (e.key != ";" && (e.key[0] != '$' || has(e.valueStart, ";")))
        {
            for (at = e.valueStart; at < text_.size() && !has(at, ";") && !has(at, "}");)
                at = skipBlanks(skipToken(at));
            at += has(at, ";");
        }
        e.end = at;
    }
    return entries;
}

dictionaryText::entry dictionaryText::top() const
{
    entry file;
    file.isDict = true;
    file.entries = parse(file.end);
    return file;
}

void dictionaryText::record(std::size_t at, const std::string& before, const std::string& after)
{
    const auto lines = std::count(text_.begin(), text_.begin() + std::ptrdiff_t(at), '\n');
    changes_.push_back({int(lines) + 1, before, after});
}

bool dictionaryText::replace(const std::vector<std::string>& path, const std::string& value)
{
    const entry file = top();
    const entry* e = follow(file, path, path.size());
    if (!e || e->isDict)
        return false;
    const std::string before = text_.substr(e->start, e->end - e->start);
    const std::string space =
        text_.substr(e->start + e->key.size(), e->valueStart - e->start - e->key.size());
    const bool plain = !space.empty() && space.find_first_not_of(" \t") == std::string::npos;
    const std::string line = e->key + (plain ? space : " ") + value + ";";
    record(e->start, before, line);

    // The old entry may hold the end of a comment.
    const std::string kept = std::regex_replace(before, std::regex(R"(\*(\\*)/)"), R"(*\$1/)");
    text_.replace(e->start, before.size(), line + replacedMark + kept + " */");
    return true;
}

void dictionaryText::append(const entry& scope, const std::string& line)
{
    // After the last entry and the comments on its line; on a new line, unless a brace follows.
    std::size_t at = scope.entries.empty() ? scope.valueStart + 1 : scope.entries.back().end;
    std::size_t next = text_.find_first_not_of(" \t", at);
    for (; has(next, "/*"); next = text_.find_first_not_of(" \t", at))
        at = after(next, "*/");
    if (has(next, "//"))
        at = text_.find_last_not_of(blanks, after(next, "\n") - 1) + 1;

    std::string space = " ";
    if (!has(next, "}"))
    {
        const entry& above = scope.entries.empty() ? scope : scope.entries.back();
        const std::size_t margin = text_.rfind('\n', above.start) + 1;
        space = (text_.find("\r\n") != std::string::npos ? "\r\n" : "\n") +
                text_.substr(margin, text_.find_first_not_of(" \t", margin) - margin);
    }
    text_.insert(at, space + line + addedMark);
    record(at + space.size(), "", line);
}

bool dictionaryText::add(const std::vector<std::string>& path, std::size_t depth,
                         const std::string& value)
{
    const entry file = top();
    const entry* scope = follow(file, path, depth);
    if (!scope || !scope->isDict)
        return false;
    constexpr std::size_t valueColumn = 16;
    std::string line = path.back();
    line.resize(std::max(line.size() + 1, valueColumn), ' ');
    line += value + ";";
    for (std::size_t i = path.size() - 1; i > depth; --i)
        line = path[i - 1] + " { " + line + " }";
    append(*scope, line);
    return true;
}

void dictionaryText::erase(const entry& e, std::size_t end)
{
    record(e.start, text_.substr(e.start, e.end - e.start), "");
    const std::size_t from = text_.find_last_not_of(blanks, e.start - 1) + 1;

    // A comment before it keeps the end of its line.
    const std::size_t margin = text_.rfind('\n', from - 1) + 1;
    const bool joinsComment = text_.find("//", margin) < from &&
                              text_.find_first_not_of(" \t\r", end) < text_.find('\n', end);
    text_.erase(joinsComment ? e.start : from, end - (joinsComment ? e.start : from));
}

bool dictionaryText::overwrite(const std::vector<std::string>& path, const std::string& value)
{
    const entry file = top();
    const entry* e = follow(file, path, path.size());
    if (!e || e->isDict)
        return false;
    if (value.empty())
    {
        erase(*e, e->end);
        return true;
    }
    const std::string line = text_.substr(e->start, e->valueStart - e->start) + value + ";";
    record(e->start, text_.substr(e->start, e->end - e->start), line);
    text_.replace(e->start, e->end - e->start, line);
    return true;
}

//- An entry may have been added together with the sub-dictionaries about it.
bool dictionaryText::isUntouched(const entry& e, const valueTest& isAsSet) const
{
    if (e.isDict)
        return e.entries.size() == 1 && isUntouched(e.entries[0], isAsSet);
    return isAsSet(e.key, text_.substr(e.valueStart, e.end - 1 - e.valueStart));
}

bool dictionaryText::undoOne(const entry& scope, const valueTest& isAsSet)
{
    for (const entry& e : scope.entries)
    {
        if (undoOne(e, isAsSet))
            return true;
        const bool wasAdded = has(e.end, addedMark);
        if (!wasAdded && !has(e.end, replacedMark))
            continue;
        const std::size_t first = e.end + replacedMark.size();
        const std::size_t end = wasAdded ? e.end + addedMark.size() : after(first, " */");
        if (!isUntouched(e, isAsSet))
        {
            text_.erase(e.end, end - e.end);
        }
        else if (wasAdded)
        {
            erase(e, end);
        }
        else
        {
            const std::string old = std::regex_replace(text_.substr(first, end - 3 - first),
                                                       std::regex(R"(\*\\(\\*)/)"), "*$1/");
            record(e.start, text_.substr(e.start, e.end - e.start), old);
            text_.replace(e.start, end - e.start, old);
        }
        return true;
    }
    return false;
}

void dictionaryText::undo(const valueTest& isAsSet)
{
    while (undoOne(top(), isAsSet))
    {
    }
}

} // namespace twoVelocity
