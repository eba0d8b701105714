// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Builds the regions that the method page shows, with the library's own classes, and prints them as
// JSON for draw.py.

#include "geometry/fluxingErrors.H"
#include "grid/lattice/latticeGrid.H"
#include "settings/transportSettings.H"

#include <iostream>
#include <sstream>

using namespace twoVelocity;

namespace
{

using point = vec<2>;

//- Times the time step. The flow is oblique and curved, so that the kinds of region differ.
double streamFunction(const point& p)
{
    return 0.42 * p[1] - 0.26 * p[0] +
           0.085 * std::sin(2.2 * p[0] + 0.6) * std::sin(2.4 * p[1] - 2.0);
}

point tracedBack(const point& p)
{
    constexpr double h = 1e-6;
    const auto slope = [&](const point& step)
    { return (streamFunction(p + step) - streamFunction(p - step)) / (2 * h); };
    return p - point{{slope({{0, h}}), -slope({{h, 0}})}};
}

template<class Items, class ToText>
std::string listed(const Items& items, const ToText& toText)
{
    std::string text;
    for (const auto& item : items)
        text += (text.empty() ? "" : ", ") + toText(item);
    return "[" + text + "]";
}

std::string number(double value)
{
    std::ostringstream text;
    text.precision(17);
    text << value;
    return text.str();
}

std::string points(const std::vector<point>& list)
{
    return listed(list, [](const point& p) { return listed(p.x, number); });
}

struct faceRegion
{
    donatingRegion<2> region;
    double flux = 0;

    faceRegion(const latticeGrid& grid, int cell, cellSide side, regionMethod method)
    {
        std::vector<vec3> outline;
        grid.faceOutline(cell, side, outline);
        const point ends[2] = {resized<2>(grid.corner(cell) + outline[0]),
                               resized<2>(grid.corner(cell) + outline[1])};
        const point traced[2] = {tracedBack(ends[0]), tracedBack(ends[1])};
        flux = streamFunction(ends[1]) - streamFunction(ends[0]);
        region.build(2, ends, traced, nullptr);
        if (method == regionMethod::memfpa ||
            (method == regionMethod::emfpa && !region.slideCap(flux)))
            region.enforceVolume(flux, resized<2>(grid.shape(side.face()).area));
    }

    std::string json() const
    {
        return R"({"points": )" + points(region.points()) + R"(, "flux": )" + number(flux) +
               R"(, "volume": )" + number(region.volume()) + "}";
    }
};

std::string box(const latticeGrid& grid, int cell)
{
    const point low = resized<2>(grid.corner(cell));
    return points({low, low + grid.size<2>(cell)});
}

//- One face's region, and its partial flux of liquid from each cell. The liquid is below a line.
std::string partialFluxes(const latticeGrid& grid, int cell)
{
    const halfSpace<2> liquid{unit(point{{-0.45, 1}}), 0.72};
    const faceRegion face(grid, cell, grid.sides[cell][0], regionMethod::memfpa);
    const auto fromDonor = [&](int donor)
    {
        const point low = resized<2>(grid.corner(donor));
        const point high = low + grid.size<2>(donor);
        return number(face.region.volumeWithin({liquid,
                                                {{{-1, 0}}, -low[0]},
                                                {{{0, -1}}, -low[1]},
                                                {{{1, 0}}, high[0]},
                                                {{{0, 1}}, high[1]}}));
    };
    return R"({"region": )" + face.json() + R"(, "normal": )" + listed(liquid.normal.x, number) +
           R"(, "shift": )" + number(liquid.shift) + R"(, "byDonor": )" +
           listed(grid.owned, fromDonor) + "}";
}

//- The regions of all the faces of a cell, and the fluxing errors that they commit.
std::string regionsOfCell(const latticeGrid& grid, int cell, regionMethod method)
{
    std::vector<faceRegion> faces;
    std::vector<auditedRegion<2>> audited;
    for (const cellSide side : grid.sides[cell])
    {
        faces.emplace_back(grid, cell, side, method);
        audited.emplace_back(faces.back().region,
                             [&](const point& p) { return p - resized<2>(grid.corner(cell)); });
        audited.back().outward = side.outward();
        audited.back().flux = faces.back().flux;
    }
    body<2> parts;
    grid.cellBody(cell, parts);
    const fluxingErrors e = findFluxingErrors(parts, audited);
    return R"({"regions": )" + listed(faces, [](const faceRegion& f) { return f.json(); }) +
           R"(, "errors": )" + listed(std::array{e.overlap, e.gap, e.transit, e.volume}, number) +
           "}";
}

//- The two cells of a face, and the regions of their low faces across the flow.
std::string staggeredVolume(const latticeGrid& grid, int face)
{
    const std::array<int, 2> cells = {grid.owner[face], grid.neighbour[face]};
    const auto below = [&](int c)
    { return faceRegion(grid, c, grid.sides[c][2], regionMethod::memfpa).json(); };
    return R"({"cells": )" + listed(cells, [&](int c) { return box(grid, c); }) +
           R"(, "regions": )" + listed(cells, below) + "}";
}

} // namespace

int main()
{
    std::vector<latticeGrid::cellInput> cells;
    cells.reserve(9);
    for (int c = 0; c < 9; ++c)
        cells.push_back({{c % 3, c / 3, 0}, {}});
    const latticeGrid::axisLayout planes{{0, 1, 2, 3}, false};
    const latticeGrid grid(2, 1, {planes, planes, planes}, cells);
    const int middle = grid.slots().find({1, 1, 0});

    std::cout << R"({"cells": )" << listed(grid.owned, [&](int c) { return box(grid, c); })
              << R"(, "face": )" << partialFluxes(grid, middle) << R"(, "naive": )"
              << regionsOfCell(grid, middle, regionMethod::naive) << R"(, "EMFPA": )"
              << regionsOfCell(grid, middle, regionMethod::emfpa) << R"(, "MEMFPA": )"
              << regionsOfCell(grid, middle, regionMethod::memfpa) << R"(, "staggered": )"
              << staggeredVolume(grid, grid.lowFace(middle, 0)) << "}\n";
}
