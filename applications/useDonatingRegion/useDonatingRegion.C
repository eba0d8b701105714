// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Switches an interFoam case to 'div(phi,alpha) donatingRegion;', or back.
//
// OpenFOAM's parser decides what must change, and checks each edit. No file is written until all
// of them pass.

#include "dictionaryText.H"
#include "foam/input/caseOpening.H"
#include "foam/input/caseSettings.H"
#include "foam/input/inputErrors.H"
#include "foam/input/meshChanges.H"
#include "host/hostChecks.H"
#include "host/schemeSettings.H"

#include "StringStream.H"

#include <filesystem>
#include <fstream>
#include <map>
#include <regex>

using namespace Foam;
namespace tv = twoVelocity;

namespace
{

struct editedFile
{
    fileName path;
    tv::dictionaryText text;

    dictionary parsed() const
    {
        // The stream's name is where #include looks.
        IStringStream stream(text.text());
        stream.name() = path;
        return dictionary(stream);
    }
};

using systemFiles = std::map<word, editedFile>;

editedFile readFile(const fileName& path)
{
    if (!isFile(path, false))
        tv::stop(path, "there is no such file. Run this in the folder of an interFoam case");
    tv::checkEncoding(path);
    return {path, tv::dictionaryText(tv::readText(path))};
}

void checkSuitable(const systemFiles& files, const fileName& constant)
{
    const dictionary controlDict = files.at("controlDict").parsed();
    const word solver = controlDict.getOrDefault<word>("application", "interFoam");
    if (const std::string reason = tv::whyNotHost(solver); !reason.empty())
        tv::stop(controlDict, "application",
                 "the scheme cannot be used in " + solver + ": " + reason);

    const dictionary ddt = files.at("fvSchemes").parsed().subDict("ddtSchemes");
    if (tv::schemeName(ddt, "default") == "localEuler")
        tv::stop(ddt, "default",
                 "the case uses local time stepping, and the scheme needs one step for all cells");

    if (isFile(constant / "dynamicMeshDict", false))
        static_cast<void>(tv::meshChanges(readFile(constant / "dynamicMeshDict").parsed()));

    if (isFile(constant / "porosityProperties", false))
        tv::refusePorosity(readFile(constant / "porosityProperties").parsed());

    const fileName boundary = constant / "polyMesh/boundary";
    const std::string patches = isFile(boundary, false) ? tv::readText(boundary) : "";
    if (std::smatch found;
        std::regex_search(patches, found, std::regex(R"(type\s+(\w*AC?MI\w*|overset);)")))
        tv::stop(boundary, "a patch has type " + found.str(1) +
                               ", and AMI and overset meshes are not supported");
}

//- What the scheme checks at run time, and what interFoam needs to get that far.
std::vector<tv::requiredEntry> missingEntries(const systemFiles& files, const word& alphaName)
{
    const dictionary controlDict = files.at("controlDict").parsed();
    const dictionary fvSchemes = files.at("fvSchemes").parsed();
    const dictionary fvSolution = files.at("fvSolution").parsed();
    std::vector<tv::requiredEntry> missing =
        tv::unmetSettings(controlDict, fvSchemes, fvSolution, alphaName);

    std::string libs;
    if (controlDict.found("libs"))
        for (const token& item : controlDict.lookup("libs"))
            if (!item.isPunctuation() && !item.isLabel())
                libs += item.isWord() ? item.wordToken() + " " : '"' + item.stringToken() + "\" ";
    if (libs.find("twoVelocityVOF") == std::string::npos)
        missing.push_back(
            {"controlDict", {}, "libs", "(" + libs + "\"libtwoVelocityVOF.so\")", ""});

    const dictionary& div = fvSchemes.subDict("divSchemes");
    const wordList divScope(1, word("divSchemes"));
    if (tv::schemeName(div, "div(phi,alpha)") != "donatingRegion")
        missing.push_back({"fvSchemes", divScope, "div(phi,alpha)", "donatingRegion", ""});

    // A case for interIsoFoam need not have the rest.
    if (controlDict.getOrDefault<word>("application", "") == "interIsoFoam")
        missing.push_back({"controlDict", {}, "application", "interFoam", ""});
    if (tv::schemeName(div, "div(phirb,alpha)") == "none" &&
        tv::schemeName(div, "default") == "none")
        missing.push_back({"fvSchemes", divScope, "div(phirb,alpha)", "Gauss linear", ""});
    for (const word key : {"cAlpha", "nAlphaCorr", "nAlphaSubCycles"})
        if (!fvSolution.subDict("solvers").subDict(alphaName).found(key))
            missing.push_back(
                {"fvSolution", {"solvers", alphaName}, key, key == "cAlpha" ? "0" : "1", ""});
    return missing;
}

//- The keys that lead to an entry, as the file has them.
std::vector<std::string> pathOf(const tv::requiredEntry& wanted, const dictionary& file)
{
    std::vector<std::string> path;
    const dictionary* scope = &file;
    for (const word& key : wanted.scope)
    {
        const entry& found = scope->lookupEntry(key, keyType::REGEX);
        const std::string& written = found.keyword();
        path.push_back(found.keyword().isPattern() ? '"' + written + '"' : written);
        scope = &found.dict();
    }
    path.push_back(wanted.key);
    return path;
}

//- A later macro or #include may override an entry. So this tries the entry's own place first, then
//  the end of its sub-dictionary, and then the end of each one further out.
void setEntry(systemFiles& files, const tv::requiredEntry& wanted, const word& alphaName)
{
    editedFile& file = files.at(wanted.file);
    const std::vector<std::string> path = pathOf(wanted, file.parsed());
    const tv::dictionaryText before = file.text;
    for (std::size_t depth = path.size() + 1; depth-- > 0; file.text = before)
    {
        if (!(depth == path.size() ? file.text.replace(path, wanted.value)
                                   : file.text.add(path, depth, wanted.value)))
            continue;
        const std::vector<tv::requiredEntry> left = missingEntries(files, alphaName);
        if (std::none_of(left.begin(), left.end(),
                         [&](const tv::requiredEntry& e) { return e.key == wanted.key; }))
            return;
    }
    tv::stop(file.path,
             "no edit makes '" + wanted.key + " " + wanted.value +
                 ";' take effect. Set it by hand, and run this again. Nothing was changed");
}

void switchCase(systemFiles& files, const fileName& constant)
{
    checkSuitable(files, constant);
    const dictionary properties = readFile(constant / "transportProperties").parsed();
    const wordList phases = properties.getOrDefault<wordList>("phases", {});
    if (phases.size() != 2)
        tv::stop(properties, "phases", "must name two phases, as an interFoam case does");
    const word alphaName = "alpha." + phases[0];
    for (const tv::requiredEntry& wanted : missingEntries(files, alphaName))
        setEntry(files, wanted, alphaName);
}

//- All the new files are written beside the old ones before any takes its place.
void writeFiles(const std::vector<const editedFile*>& files)
{
    namespace fs = std::filesystem;
    const auto target = [](const editedFile* file) { return fs::canonical(file->path.c_str()); };
    const auto draft = [&](const editedFile* file) { return target(file) += ".useDonatingRegion"; };
    for (const editedFile* file : files)
        if (!(std::ofstream(draft(file), std::ios::binary) << file->text.text() << std::flush))
        {
            for (const editedFile* other : files)
                rm(draft(other).string());
            tv::stop(file->path, "cannot be written. Nothing was changed");
        }
    for (const editedFile* file : files)
    {
        fs::permissions(draft(file), fs::status(target(file)).permissions());
        fs::rename(draft(file), target(file));
    }
}

void showChanges(const editedFile& file, const fileName& top)
{
    for (const tv::dictionaryText::change& change : file.text.changes())
    {
        Info << file.path.relative(top).c_str() << ":" << change.line << nl;
        if (!change.before.empty())
            Info << "  - " << change.before.c_str() << nl;
        if (!change.after.empty())
            Info << "  + " << change.after.c_str() << nl;
    }
}

} // namespace

int main(int argc, char* argv[])
{
    argList::addNote("Switches an interFoam case to the donatingRegion scheme, and shows the lines "
                     "that it changes");
    argList::addBoolOption("undo", "Put back what this command changed");
    argList::noParallel();
    argList::noBanner();
    argList::noFunctionObjects();
    tv::addRegionOption();
#include "setRootCase.H"

    const word region = args.getOrDefault<word>("region", fvMesh::defaultRegion);
    const word folder = region == fvMesh::defaultRegion ? word() : region;
    const fileName top = args.globalPath();
    systemFiles files;
    files.emplace("controlDict", readFile(top / "system/controlDict"));
    for (const char* name : {"fvSchemes", "fvSolution"})
        files.emplace(name, readFile(top / "system" / folder / name));

    const bool undo = args.found("undo");
    if (!undo)
        switchCase(files, top / "constant" / folder);
    std::vector<const editedFile*> changed;
    for (auto& [name, file] : files)
    {
        if (undo)
            file.text.undo();
        if (!file.text.changes().empty())
            changed.push_back(&file);
    }

    writeFiles(changed);
    for (const editedFile* file : changed)
        showChanges(*file, top);
    if (undo)
        Info << (changed.empty() ? "No line is marked as changed by useDonatingRegion."
                                 : "The case is as it was before.");
    else
        Info << (changed.empty() ? "The case already uses donatingRegion."
                                 : "The case now uses donatingRegion. To go back, run "
                                   "useDonatingRegion -undo.");
    Info << endl;
    return 0;
}
