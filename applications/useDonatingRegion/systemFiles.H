// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The dictionaries of the system folder, as text that is being edited.
#pragma once

#include "dictionaryText.H"
#include "host/schemeSettings.H"

#include "StringStream.H"

#include <map>

namespace twoVelocity
{

struct editedFile
{
    Foam::fileName path;
    std::string asRead;
    dictionaryText text;

    Foam::dictionary parsed() const
    {
        // The stream's name is where #include looks.
        Foam::IStringStream stream(text.text());
        stream.name() = path;
        return Foam::dictionary(stream);
    }
};

using systemFiles = std::map<Foam::word, editedFile>;

//- The keys that lead to an entry, as the file has them.
inline std::vector<std::string> pathOf(const requiredEntry& wanted, const Foam::dictionary& file)
{
    std::vector<std::string> path;
    const Foam::dictionary* scope = &file;
    for (const Foam::word& key : wanted.scope)
    {
        const Foam::entry& found = scope->lookupEntry(key, Foam::keyType::REGEX);
        const std::string& written = found.keyword();
        path.push_back(found.keyword().isPattern() ? '"' + written + '"' : written);
        scope = &found.dict();
    }
    path.push_back(wanted.key);
    return path;
}

//- The value that OpenFOAM finds for an entry, after macros and includes. Empty if there is none.
inline std::string valueOf(const requiredEntry& wanted, const systemFiles& files)
{
    const Foam::dictionary file = files.at(wanted.file).parsed();
    const Foam::dictionary* scope = &file;
    for (const Foam::word& key : wanted.scope)
        scope = scope ? scope->findDict(key) : nullptr;
    if (!scope || !scope->found(wanted.key) || scope->isDict(wanted.key))
        return "";
    Foam::OStringStream text;
    text.precision(15);
    const char* space = "";
    for (const Foam::token& item : scope->lookup(wanted.key))
    {
        text << space << item;
        space = " ";
    }
    return text.str();
}

} // namespace twoVelocity
