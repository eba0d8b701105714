// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "surfaceFile.H"

#include "foam/mesh/gridAddressing.H"

#include "IFstream.H"
#include "stringOps.H"
#include "triSurface.H"

#include <sstream>

namespace twoVelocity
{

using namespace Foam;

namespace
{

//- A binary STL file has a title and a count. Each triangle has a normal, three corners and a tag.
constexpr std::size_t stlTitle = 80;
constexpr std::size_t stlHeader = 84;
constexpr std::size_t stlRecord = 50;

//- Also of a file that is compressed.
std::string readBytes(const fileName& file)
{
    IFstream stream(file);
    std::ostringstream bytes;
    bytes << stream.stdStream().rdbuf();
    return bytes.str();
}

//- Calls read(first word in lower case, rest of the line). A failure gets the line's number.
template<class Read>
void forLines(const std::string& text, const Read& read)
{
    std::istringstream lines(text.substr(text.rfind("\xEF\xBB\xBF", 0) == 0 ? 3 : 0));
    int number = 1;
    try
    {
        for (std::string line; std::getline(lines, line); ++number)
        {
            std::istringstream words(line);
            for (std::string key; words >> key && read(stringOps::lower(key), words);)
            {
            }
        }
    }
    catch (const failure& error)
    {
        throw failure("line " + std::to_string(number) + ": " + error.what());
    }
}

vec3 readPoint(std::istream& words)
{
    vec3 p{};
    for (double& x : p.x)
    {
        std::string given;
        words >> given;
        char* end = nullptr;
        x = std::strtod(given.c_str(), &end);
        if (given.empty() || *end != '\0')
            throw failure("a point needs three numbers, and has '" + given + "'");
        if (!std::isfinite(x))
            throw failure("a coordinate is NaN or infinite");
    }
    return p;
}

} // namespace

void surfaceFile::readBinaryStl(const std::string& bytes, std::size_t nTriangles)
{
    isSingle = true;
    for (std::size_t t = 0; t < nTriangles; ++t)
    {
        float numbers[4][3];
        std::memcpy(numbers, &bytes[stlHeader + t * stlRecord], sizeof(numbers));
        const int first = int(points.size());
        for (int corner = 1; corner < 4; ++corner)
            points.push_back(toVec(numbers[corner]));
        triangles.push_back({first, first + 1, first + 2});
    }
}

void surfaceFile::readTextStl(const std::string& text)
{
    forLines(text,
             [&](const std::string& key, std::istream& words)
             {
                 const int count = int(points.size());
                 if (key == "vertex")
                     points.push_back(readPoint(words));
                 if (key == "endloop" && count != 3 * int(triangles.size() + 1))
                     throw failure("a facet must have three vertices");
                 if (key == "endloop")
                     triangles.push_back({count - 3, count - 2, count - 1});

                 // The name of a solid may be any words.
                 return key != "solid" && key != "endsolid";
             });
}

void surfaceFile::readStl(const std::string& bytes)
{
    // The count of a binary file has a zero byte, unless it has 16 million triangles.
    std::uint32_t count = 0;
    if (bytes.size() >= stlHeader)
        std::memcpy(&count, &bytes[stlTitle], sizeof(count));
    const std::size_t size = stlHeader + count * stlRecord;
    if (bytes.size() != size && bytes.find('\0') >= stlHeader)
        return readTextStl(bytes);
    if (bytes.size() < size)
        throw failure("a binary STL file of " + std::to_string(count) + " triangles has " +
                      std::to_string(size) + " bytes, and this one ends after " +
                      std::to_string(bytes.size()));
    readBinaryStl(bytes, count);
}

//- As a fan about its first corner, unless that would fold over.
void surfaceFile::addPolygon(const std::vector<int>& corners)
{
    pointField outline(label(corners.size()));
    forAll(outline, i)
    {
        const vec3 p = points[corners[i]] - points[corners[0]];
        outline[i] = point(p[0], p[1], p[2]);
    }
    const face polygon(identity(outline.size()));
    const vector normal = polygon.areaNormal(outline);
    faceList parts;
    bool folds = false;
    for (label i = 2; i < outline.size(); ++i)
    {
        parts.append(face(labelList({0, i - 1, i})));
        folds |= ((outline[i - 1] ^ outline[i]) & normal) < 0;
    }
    if (label filled = 0; folds)
        polygon.triangles(outline, filled, parts);
    for (const face& part : parts)
        triangles.push_back({corners[part[0]], corners[part[1]], corners[part[2]]});
}

void surfaceFile::readObj(std::string text)
{
    for (const std::string goesOn : {"\\\n", "\\\r\n"})
        for (std::size_t at = 0; (at = text.find(goesOn, at)) != std::string::npos;)
            text.replace(at, goesOn.size(), goesOn.size(), ' ');

    forLines(text,
             [&](const std::string& key, std::istream& words)
             {
                 if (key == "v")
                     points.push_back(readPoint(words));
                 return false;
             });

    // A corner counts from 1, or back from the last point so far. A slash starts its texture.
    long before = 0;
    forLines(text,
             [&](const std::string& key, std::istream& words)
             {
                 before += key == "v";
                 if (key != "f")
                     return false;
                 std::vector<int> corners;
                 for (std::string given; words >> given && given[0] != '#';)
                 {
                     const long number = std::strtol(given.c_str(), nullptr, 10);
                     const long index = number < 0 ? before + number : number - 1;
                     if (index < 0 || index >= long(points.size()))
                         throw failure("a face has the corner '" + given + "', and there are " +
                                       std::to_string(points.size()) + " points");
                     corners.push_back(int(index));
                 }
                 if (corners.size() < 3)
                     throw failure("a face needs three corners");
                 addPolygon(corners);
                 return false;
             });
}

void surfaceFile::readByOpenFoam(const fileName& file)
{
    const triSurface surface(file);
    for (const point& p : surface.points())
        points.push_back(toVec(p));
    for (const labelledTri& corners : surface)
    {
        for (const label corner : corners)
            if (corner < 0 || corner >= label(points.size()))
                throw failure("a triangle has the corner " + std::to_string(corner) +
                              ", which is no point");
        triangles.push_back({int(corners[0]), int(corners[1]), int(corners[2])});
    }
}

surfaceFile::surfaceFile(const fileName& file)
{
    const fileName plain = file.ext() == "gz" ? file.lessExt() : file;
    const std::string format = stringOps::lower(plain.ext());
    try
    {
        if (format == "stl" || format == "stlb")
            readStl(readBytes(plain));
        else if (format == "obj")
            readObj(readBytes(plain));
        else
            readByOpenFoam(file);
        for (std::size_t i = 0; i < points.size(); ++i)
            if (!std::all_of(points[i].x, points[i].x + 3,
                             [](double x) { return std::isfinite(x); }))
                throw failure("point " + std::to_string(i + 1) + " is NaN or infinite");
        if (triangles.empty())
            throw failure("it has no triangles");
    }
    catch (const failure& error)
    {
        throw failure(file + ": " + error.what());
    }
}

} // namespace twoVelocity
