// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "foam/input/dictionaryFiles.H"

#include "foam/input/inputErrors.H"

#include "OSspecific.H"
#include "etcFiles.H"
#include "stringOps.H"

#include <fstream>
#include <regex>
#include <sstream>

namespace twoVelocity
{

using namespace Foam;

namespace
{

//- A processor's dictionaries are those of the undecomposed case.
fileName undecomposed(const fileName& file)
{
    static const std::regex processor("/processors?[0-9][^/]*/(\\.\\./)?(system|constant)/");
    return isFile(file) ? file : fileName(std::regex_replace(file, processor, "/$2/"));
}

void addWithIncludes(const fileName& file, std::vector<fileName>& files)
{
    constexpr std::size_t mostFiles = 1000;
    if (!isFile(file) || files.size() > mostFiles || std::count(files.begin(), files.end(), file))
        return;
    files.push_back(file);

    static const std::regex directive(R"re(#s?include(Etc|Func|IfPresent)?\s+"?([^\s"(;]+))re");
    const std::string text = readText(file);
    for (std::size_t at = text.find('#'); at != std::string::npos; at = text.find('#', at + 1))
    {
        std::smatch found;
        const std::string line = text.substr(at, text.find('\n', at) - at);
        if (!std::regex_search(line, found, directive, std::regex_constants::match_continuous))
            continue;
        const fileName name(stringOps::expand(found.str(2), true));
        addWithIncludes(found[1] == "Etc"   ? findEtcFile(name)
                        : name.isAbsolute() ? name
                                            : file.path() / name,
                        files);
    }
}

} // namespace

std::string readText(const fileName& file)
{
    std::ostringstream text;
    text << std::ifstream(file, std::ios::binary).rdbuf();
    return text.str();
}

std::vector<fileName> withIncludedFiles(const fileName& file)
{
    std::vector<fileName> files;
    addWithIncludes(undecomposed(file), files);
    return files;
}

fileName sourceFile(const dictionary& dict)
{
    // A sub-dictionary's name is its file's, followed by its keys: after dots in older versions of
    // OpenFOAM, and after slashes in newer ones.
    std::string name = dict.name();
    for (std::size_t end = name.size(); end != std::string::npos; end = name.find_last_of("./"))
    {
        name.resize(end);
        if (isFile(undecomposed(name)))
            return undecomposed(name);
    }
    return {};
}

void checkEncoding(const fileName& file)
{
    const auto check = [](const fileName& name)
    {
        std::string start(3, ' ');
        std::ifstream(name, std::ios::binary).read(start.data(), 3);
        if (start == "\xEF\xBB\xBF")
            stop(name, "the file starts with a UTF-8 byte-order mark, which OpenFOAM cannot read. "
                       "Save it as UTF-8 without one, or run: sed -i '1s/^\\xEF\\xBB\\xBF//' " +
                           name);
        if (start.rfind("\xFF\xFE", 0) == 0 || start.rfind("\xFE\xFF", 0) == 0 ||
            start.find('\0') < 2)
            stop(name, "the file is in UTF-16, which OpenFOAM cannot read. Save it as UTF-8 "
                       "without a byte-order mark, or convert it with iconv -f UTF-16 -t UTF-8");
    };

    // A large file is a field. It is not read twice for the sake of what it may include.
    constexpr off_t largestDictionary = 1 << 20;
    if (fileSize(file) > largestDictionary)
        check(file);
    else
        for (const fileName& name : withIncludedFiles(file))
            check(name);
}

} // namespace twoVelocity
