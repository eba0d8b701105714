// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Switches an interFoam case to 'div(phi,alpha) donatingRegion;', or back.
//
// OpenFOAM's parser decides what must change, and checks each edit. No file is written until all
// of them pass.

#include "foam/input/caseOpening.H"
#include "foam/input/caseSettings.H"
#include "foam/input/inputErrors.H"
#include "foam/input/meshChanges.H"
#include "host/hostChecks.H"
#include "switchRecord.H"

#include <filesystem>
#include <fstream>
#include <regex>

using namespace Foam;
namespace tv = twoVelocity;
using tv::editedFile;
using tv::systemFiles;

namespace
{

editedFile readFile(const fileName& path)
{
    if (!isFile(path, false))
        tv::stop(path, "there is no such file. Run this in the folder of an interFoam case");
    tv::checkEncoding(path);
    const std::string text = tv::readText(path);
    return {path, text, tv::dictionaryText(text)};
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

//- A later macro or #include may override an entry. So this tries the entry's own place first, then
//  the end of its sub-dictionary, and then the end of each one further out.
void setEntry(systemFiles& files, const tv::requiredEntry& wanted, const word& alphaName)
{
    editedFile& file = files.at(wanted.file);
    const std::vector<std::string> path = tv::pathOf(wanted, file.parsed());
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

word alphaNameIn(const fileName& constant)
{
    const dictionary properties = readFile(constant / "transportProperties").parsed();
    const wordList phases = properties.getOrDefault<wordList>("phases", {});
    if (phases.size() != 2)
        tv::stop(properties, "phases", "must name two phases, as an interFoam case does");
    return "alpha." + phases[0];
}

void switchCase(systemFiles& files, const fileName& constant, tv::switchRecord& record)
{
    checkSuitable(files, constant);
    const word alphaName = alphaNameIn(constant);
    for (const tv::requiredEntry& wanted : missingEntries(files, alphaName))
    {
        record.add(wanted, files);
        setEntry(files, wanted, alphaName);
    }
}

//- Earlier releases left only comments. This is the record that they would have had.
tv::switchRecord recordFromComments(systemFiles files, const fileName& constant)
{
    for (auto& file : files)
        file.second.text.undo([](const std::string&, const std::string&) { return true; });
    tv::switchRecord record;
    for (const tv::requiredEntry& wanted : missingEntries(files, alphaNameIn(constant)))
        record.add(wanted, files);
    return record;
}

//- Returns what to tell the user.
std::string undoSwitch(systemFiles& files, const fileName& constant, const tv::switchRecord& record)
{
    const auto isMarked = [](const auto& file)
    { return file.second.asRead.find("/* useDonatingRegion:") != std::string::npos; };
    if (record.empty() && std::none_of(files.begin(), files.end(), isMarked))
        return "No line is marked as changed by useDonatingRegion, and there is no record of any.";

    std::vector<std::string> left =
        (record.empty() ? recordFromComments(files, constant) : record).undo(files);
    for (const auto& file : files)
        if (record.empty() && !isMarked(file))
            left.push_back("system/" + file.first +
                           " has no mark. If it had, and lost its comments, put it back by hand");
    if (left.empty())
        return "Each entry that useDonatingRegion changed is as it was before.";
    std::string text = "The switch is undone, but:";
    for (const std::string& line : left)
        text += "\n    " + line + ".";
    return text;
}

//- All the new files are written beside the old ones before any takes its place.
void writeFiles(const std::vector<const editedFile*>& files)
{
    namespace fs = std::filesystem;
    const auto target = [](const editedFile* file)
    { return fs::weakly_canonical(file->path.c_str()); };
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
        if (fs::exists(target(file)))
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
    const fileName constant = top / "constant" / folder;
    const bool undo = args.found("undo");
    tv::checkNotFoundation(top);
    if (!undo)
        tv::checkTurbulenceFile(constant);
    systemFiles files;
    files.emplace("controlDict", readFile(top / "system/controlDict"));
    for (const char* name : {"fvSchemes", "fvSolution"})
        files.emplace(name, readFile(top / "system" / folder / name));

    const fileName recordPath = top / "system" / folder / tv::switchRecord::name;
    tv::switchRecord record(recordPath);
    std::string outcome;
    if (undo)
        outcome = undoSwitch(files, constant, record);
    else
        switchCase(files, constant, record);

    std::vector<const editedFile*> changed;
    for (const auto& [name, file] : files)
        if (file.text.text() != file.asRead)
            changed.push_back(&file);
    if (!undo)
        outcome = changed.empty() ? "The case already uses donatingRegion."
                                  : "The case now uses donatingRegion. To go back, run "
                                    "useDonatingRegion -undo.";
    const editedFile recordFile = {recordPath, "", tv::dictionaryText(record.text())};
    if (!undo && !changed.empty())
        changed.push_back(&recordFile);

    writeFiles(changed);
    if (undo)
        rm(recordPath);
    for (const editedFile* file : changed)
        showChanges(*file, top);
    Info << outcome.c_str() << endl;
    return 0;
}
