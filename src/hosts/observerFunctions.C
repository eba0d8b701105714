// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Function objects twoVelocityInterface, which writes the interface as polygons, and
// twoVelocityTotals, which tabulates what each phase holds.

#include "hosts/interfaceObserver.H"

#include "addToRunTimeSelectionTable.H"
#include "surfaceWriter.H"
#include "writeFile.H"

#include <fstream>

namespace twoVelocity
{

using namespace Foam;

class interfaceFunction : public interfaceObserver
{
    word alphaName_;
    autoPtr<surfaceWriter> writer_;

    //- Lists every time that is on disk, so that a restarted run stays one series.
    static void writeSeries(const fileName& folder, const word& file)
    {
        std::ofstream series(folder / "interface.pvd");
        series << "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" "
                  "version=\"0.1\">\n<Collection>\n";
        for (const instant& time : Time::findTimes(folder))
            if (isFile(folder / time.name() / file))
                series << "<DataSet timestep=\"" << time.name().c_str() << "\" file=\""
                       << (time.name() / file).c_str() << "\"/>\n";
        series << "</Collection>\n</VTKFile>\n";
    }

public:
    TypeName("twoVelocityInterface");

    interfaceFunction(const word& name, const Time& runTime, const dictionary& dict)
        : interfaceObserver(name, runTime, dict)
    {
        checkKeys(dict, withFunctionKeys({"alpha", "tolerance", "surfaceFormat", "formatOptions"}));
        alphaName_ = dict.found("alpha") ? dict.get<word>("alpha")
                                         : caseSettings(mesh_, dictionary::null).alphaName();
        const word format = dict.getOrDefault<word>("surfaceFormat", "vtk");
        writer_ =
            surfaceWriter::New(format, dict.subOrEmptyDict("formatOptions").subOrEmptyDict(format));
    }

    bool write() override
    {
        const packedLists<vec3> outlines = observe(alphaName_).outlines;
        pointField points(label(outlines.items.size()));
        forAll(points, i)
        {
            points[i] = point(outlines.items[i][0], outlines.items[i][1], outlines.items[i][2]);
        }
        faceList faces(outlines.size());
        for (int i = 0; i < outlines.size(); ++i)
            faces[i] = face(identity(outlines[i].size(), outlines.start[i]));

        const fileName folder = time_.globalPath() / "postProcessing" / name();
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

class totalsFunction : public interfaceObserver, public functionObjects::writeFile
{
    const caseSettings settings_;

    static dictionary phasesIn(const dictionary& dict)
    {
        wordList keys = {"phases", "tolerance"};
        keys.append(dict.getOrDefault<wordList>("phases", {}));
        checkKeys(dict, withFunctionKeys(keys));
        return dict;
    }

    //- This rank's volume of a phase, and its integrals of velocity and of velocity squared.
    std::array<double, 5> integrate(int phase) const
    {
        const cellGrid& grid = *link_->grid;
        const auto Un = link_->whyNotLattice.empty()
                            ? fetch<surfaceScalarField>(settings_.named("Un", phase))
                            : tmp<surfaceScalarField>();
        const std::vector<double> staggered =
            Un.valid() ? facesToGrid(*link_, Un()) : std::vector<double>();
        const auto own = fetch<volVectorField>(settings_.named("U", phase));
        const auto shared = own.valid() ? tmp<volVectorField>() : fetch<volVectorField>("U");

        double volume = 0;
        vec3 first{};
        double second = 0;
        for (label c = 0; c < mesh_.nCells(); ++c)
        {
            const int cell = link_->cellOf[c];
            const double held =
                grid.volume[cell] * (phase == 0 ? state_.alpha[cell] : 1 - state_.alpha[cell]);
            volume += held;
            if (!state_.holds(cell, phase))
                continue;
            const auto add = [&](double weight, const vec3& u)
            {
                first += weight * u;
                second += weight * dot(u, u);
            };
            for (int i = 0; Un.valid() && i < grid.sides[cell].size(); ++i)
                add(0.5 * held, staggered[grid.sides[cell][i].face()] * grid.axes[i / 2]);
            if (!Un.valid() && (own.valid() || shared.valid()))
                add(held, toVec(own.valid() ? own()[c] : shared()[c]));
        }
        return {volume, first[0], first[1], first[2], second};
    }

public:
    TypeName("twoVelocityTotals");

    totalsFunction(const word& name, const Time& runTime, const dictionary& dict)
        : interfaceObserver(name, runTime, dict), writeFile(mesh_, name, "totals", dict),
          settings_(mesh_, phasesIn(dict), withFunctionKeys({"tolerance"}))
    {
        if (!UPstream::master() || !writeToFile())
            return;
        writeHeader(file(), "What each phase holds");
        writeCommented(file(), "Time");
        for (const word& phase : settings_.phases)
            for (const char* column : {"volume.", "momentum.", "energy.", "centroid."})
                writeTabbed(file(), column + phase);
        writeTabbed(file(), "area");
        file() << endl;
    }

    bool write() override
    {
        const interfacePolygons found = observe(settings_.alphaName());
        std::vector<double> all;
        for (const int phase : {0, 1})
        {
            const std::array<double, 5> sums = integrate(phase);
            all.insert(all.end(), sums.begin(), sums.end());
            all.insert(all.end(), found.moment[phase].x, found.moment[phase].x + 3);
            all.push_back(found.volume[phase]);
        }
        all.push_back(found.area);
        ranks::combine(all, all.size());
        if (!UPstream::master() || !writeToFile())
            return true;

        writeCurrentTime(file());
        for (const std::size_t phase : {0, 1})
        {
            const double* sums = &all[9 * phase];
            const scalar rho = settings_.transport.rho[phase];
            file() << tab << sums[0] << tab << rho * vector(sums[1], sums[2], sums[3]) << tab
                   << 0.5 * rho * sums[4] << tab
                   << vector(sums[5], sums[6], sums[7]) / (sums[8] > 0 ? sums[8] : 1);
        }
        file() << tab << all.back() << endl;
        return true;
    }
};

defineTypeNameAndDebug(interfaceFunction, 0);
addToRunTimeSelectionTable(functionObject, interfaceFunction, dictionary);
defineTypeNameAndDebug(totalsFunction, 0);
addToRunTimeSelectionTable(functionObject, totalsFunction, dictionary);

} // namespace twoVelocity
