// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Function object twoVelocityInterface: writes the reconstructed interface as polygons.

#include "functionObjects/interfaceObserver.H"

#include "addToRunTimeSelectionTable.H"
#include "surfaceWriter.H"

#include <fstream>
#include <map>

namespace twoVelocity
{

using namespace Foam;

class twoVelocityInterface : public interfaceObserver
{
    word alphaName_;
    autoPtr<surfaceWriter> writer_;

    //- Lists every time that is on disk, so that a restarted run stays one series. The master does
    //  this alone, so it cannot use Time::findTimes, which is collective and keeps its first
    //  answer.
    static void writeSeries(const fileName& folder, const word& file)
    {
        std::map<scalar, std::string> times;
        for (const fileName& name : readDir(folder, fileName::DIRECTORY))
            if (scalar time = 0; readScalar(name, time) && isFile(folder / name / file))
                times[time] = name;

        std::ofstream series(folder / "interface.pvd");
        series << "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" "
                  "version=\"0.1\">\n<Collection>\n";
        for (const auto& [time, name] : times)
            series << "<DataSet timestep=\"" << name << "\" file=\"" << name << "/" << file.c_str()
                   << "\"/>\n";
        series << "</Collection>\n</VTKFile>\n";
    }

public:
    TypeName("twoVelocityInterface");

    twoVelocityInterface(const word& name, const Time& runTime, const dictionary& dict)
        : interfaceObserver(name, runTime, dict)
    {
        twoVelocityInterface::read(dict);
    }

    bool read(const dictionary& dict) override
    {
        const stopOnErrors strict(dict);
        checkKeys(dict, withFunctionKeys({"alpha", "tolerance", "surfaceFormat", "formatOptions"}));
        alphaName_ = dict.found("alpha") ? dict.get<word>("alpha")
                                         : caseSettings(mesh_, dictionary::null).alphaName();
        const word format = dict.getOrDefault<word>("surfaceFormat", "vtk");
        writer_ =
            surfaceWriter::New(format, dict.subOrEmptyDict("formatOptions").subOrEmptyDict(format));
        return interfaceObserver::read(dict);
    }

    bool write() override
    {
        if (isDryRun())
            return true;
        const packedLists<vec3> outlines = observe(alphaName_).outlines;
        pointField points(label(outlines.items.size()));
        forAll(points, i)
        {
            points[i] = point(outlines.items[i][0], outlines.items[i][1], outlines.items[i][2]);
        }
        faceList faces(outlines.size());
        for (int i = 0; i < outlines.size(); ++i)
            faces[i] = face(identity(outlines[i].size(), outlines.start[i]));

        const fileName folder = time_.globalPath() / outputPrefix / mesh_.dbDir() / name();
        writer_->open(points, faces, folder / time_.timeName() / "interface", UPstream::parRun());
        writer_->beginTime(time_);
        const fileName written = writer_->write();
        writer_->endTime();
        writer_->clear();
        if (UPstream::master() && written.ext() == "vtp")
            writeSeries(folder, written.name());
        return true;
    }
};

defineTypeNameAndDebug(twoVelocityInterface, 0);
addToRunTimeSelectionTable(functionObject, twoVelocityInterface, dictionary);

} // namespace twoVelocity
