// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Edits the text of a dictionary file in place. OpenFOAM's own writer would drop the comments and
// expand the macros. Each edit leaves a comment from which it can be undone:
//
//     cAlpha       0; /* useDonatingRegion: was cAlpha       1; */
//     extremaCoeff 1; /* useDonatingRegion: added */
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace twoVelocity
{

class dictionaryText
{
public:
    struct change
    {
        int line;

        //- Either may be empty.
        std::string before;
        std::string after;
    };

    //- Whether a marked entry still has the value that it was given.
    using valueTest = std::function<bool(const std::string& key, const std::string& value)>;

private:
    struct entry
    {
        //- As written, with its quotes if it is a pattern.
        std::string key;
        std::size_t start = 0;
        std::size_t valueStart = 0;
        std::size_t end = 0;
        bool isDict = false;
        std::vector<entry> entries;
    };

    std::string text_;
    std::vector<change> changes_;

    bool has(std::size_t at, const std::string& word) const;
    std::size_t after(std::size_t at, const std::string& word) const;
    std::size_t skipBlanks(std::size_t at) const;
    std::size_t skipToken(std::size_t at) const;
    std::vector<entry> parse(std::size_t& at) const;
    entry top() const;

    void record(std::size_t at, const std::string& before, const std::string& after);
    void append(const entry& scope, const std::string& line);
    void erase(const entry& e, std::size_t end);
    bool isUntouched(const entry& e, const valueTest& isAsSet) const;
    bool undoOne(const entry& scope, const valueTest& isAsSet);

public:
    explicit dictionaryText(std::string text) : text_(std::move(text)) {}

    const std::string& text() const { return text_; }
    const std::vector<change>& changes() const { return changes_; }

    //- Gives a value to the entry at the end of `path`, where it stands. False if it is not there.
    bool replace(const std::vector<std::string>& path, const std::string& value);

    //- Adds the entry at the end of the sub-dictionary that the first `depth` keys lead to, where
    //  it overrides all before it. False if that sub-dictionary is not there.
    bool add(const std::vector<std::string>& path, std::size_t depth, const std::string& value);

    //- Leaves no mark. An empty value removes the entry. False if it is not there.
    bool overwrite(const std::vector<std::string>& path, const std::string& value);

    //- Takes out every mark. An entry that was edited since stays as it is.
    void undo(const valueTest& isAsSet);
};

} // namespace twoVelocity
