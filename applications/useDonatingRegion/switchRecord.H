// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What useDonatingRegion has set, and what was there before. The comments beside its edits restore
// a file to the letter, but foamDictionary drops them. This record is a file of its own. It also
// tells an entry that the user has edited since.
#pragma once

#include "foam/input/dictionaryFiles.H"
#include "foam/input/inputErrors.H"
#include "systemFiles.H"

#include <iomanip>
#include <regex>
#include <sstream>

namespace twoVelocity
{

class switchRecord
{
    struct item
    {
        requiredEntry set;

        //- Empty if the entry was added.
        std::string was;
    };
    std::vector<item> items_;

    static bool isSame(const std::string& a, const std::string& b)
    {
        static const std::regex blanks(R"(\s+)");
        return std::regex_replace(a, blanks, "") == std::regex_replace(b, blanks, "");
    }

    //- What an entry should be once the switch is undone. From libs only our own is taken out.
    static std::string restored(const item& change, const std::string& present)
    {
        if (isSame(present, change.set.value))
            return change.was;
        static const std::regex ours(R"(\s*"?[^\s"(]*twoVelocityVOF[^\s")]*"?)");
        return change.set.key == "libs" ? std::regex_replace(present, ours, "") : present;
    }

    //- Returns what the user should know, or nothing if the entry is as it was.
    static std::string restore(const item& change, systemFiles& files)
    {
        const std::string present = valueOf(change.set, files);
        const std::string wanted = restored(change, present);
        editedFile& file = files.at(change.set.file);
        const std::string old = change.was.empty() ? "absent" : "'" + change.was + "'";
        if (!isSame(present, wanted))
        {
            const dictionaryText before = file.text;
            file.text.overwrite(pathOf(change.set, file.parsed()), wanted);
            if (!isSame(valueOf(change.set, files), wanted))
            {
                file.text = before;
                return "could not be put back, since a macro or another file sets it. It was " +
                       old;
            }
        }
        return isSame(wanted, change.was) ? "" : "keeps your later edit. It was " + old;
    }

public:
    static constexpr const char* name = "useDonatingRegion.record";

    switchRecord() = default;

    explicit switchRecord(const Foam::fileName& path)
    {
        std::istringstream lines(readText(path));
        for (std::string line; std::getline(lines, line);)
        {
            if (line.empty() || line[0] == '#')
                continue;
            item& change = items_.emplace_back();
            std::istringstream words(line);
            const auto next = [&](std::string& text) { return bool(words >> std::quoted(text)); };
            if (!(next(change.set.file) && next(change.set.key) && next(change.was) &&
                  next(change.set.value)) ||
                !Foam::wordList({"controlDict", "fvSchemes", "fvSolution"}).found(change.set.file))
                stop(path, "this line is damaged: " + line + "\n    Remove it, and run this again");
            for (Foam::word key; next(key);)
                change.set.scope.append(key);
        }
    }

    bool empty() const { return items_.empty(); }

    std::string text() const
    {
        std::ostringstream lines;
        lines << "# For useDonatingRegion -undo: file, entry, old value, new value, and where it "
                 "is.\n";
        for (const auto& [set, was] : items_)
        {
            lines << set.file.c_str() << ' ' << set.key.c_str() << ' ' << std::quoted(was) << ' '
                  << std::quoted(set.value);
            for (const Foam::word& key : set.scope)
                lines << ' ' << key.c_str();
            lines << '\n';
        }
        return lines.str();
    }

    //- Call before the entry is set.
    void add(const requiredEntry& wanted, const systemFiles& files)
    {
        const auto isOlder = [&](const item& change)
        { return change.set.file == wanted.file && change.set.key == wanted.key; };
        items_.erase(std::remove_if(items_.begin(), items_.end(), isOlder), items_.end());
        items_.push_back({wanted, valueOf(wanted, files)});
    }

    //- Returns a line for each entry that is not as it was.
    std::vector<std::string> undo(systemFiles& files) const
    {
        for (auto& file : files)
            file.second.text.undo(
                [&](const std::string& key, const std::string& value)
                {
                    return std::any_of(items_.begin(), items_.end(),
                                       [&](const item& change)
                                       {
                                           return change.set.file == file.first &&
                                                  change.set.key == key &&
                                                  isSame(change.set.value, value);
                                       });
                });
        std::vector<std::string> left;
        for (const item& change : items_)
            if (const std::string note = restore(change, files); !note.empty())
                left.push_back("system/" + change.set.file + ": " + change.set.key + " " + note);
        return left;
    }
};

} // namespace twoVelocity
