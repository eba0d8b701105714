// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Cuts regions on a coarse grid of points by planes through their vertices, edges and faces, and
// one ulp beside them. Built with sanitizers by the tests, which check the cuts that it prints
// exactly.

#include "geometry/boxCut.H"
#include "geometry/donatingRegion.H"

#include <cstdio>
#include <random>

using namespace twoVelocity;

namespace
{

void print(const vec3& p)
{
    std::printf("%a %a %a ", p[0], p[1], p[2]);
}

void printCut(const donatingRegion<3>& region, const std::vector<halfSpace<3>>& planes,
              double volume)
{
    for (const simplex<3>& s : region.simplices())
        for (const vec3& p : s.v)
            print(p);
    std::printf("| ");
    for (const halfSpace<3>& plane : planes)
    {
        print(plane.normal);
        std::printf("%a ", plane.shift);
    }
    std::printf("| %a\n", volume);
}

} // namespace

int main()
{
    std::mt19937_64 random(3);
    const auto coarse = [&]
    {
        vec3 p{};
        for (double& x : p.x)
            x = 0.25 * (double(random() % 5) - 2);
        return p;
    };
    const vec3 face[4] = {{{0, 0, 0}}, {{0, 1, 0}}, {{0, 1, 1}}, {{0, 0, 1}}};
    const int rank[4] = {0, 1, 2, 1};
    donatingRegion<3> region;
    for (int cut = 0; cut < 1000000; ++cut)
    {
        vec3 traced[4];
        for (int i = 0; i < 4; ++i)
            traced[i] = face[i] + coarse();
        region.build(4, face, traced, rank);
        const auto point = [&] { return region.points()[random() % 9]; };

        std::vector<halfSpace<3>> planes(1 + random() % 3);
        for (halfSpace<3>& plane : planes)
        {
            const vec3 a = point();
            const vec3 n = random() % 2 ? coarse() : cross(point() - a, point() - a);
            plane.normal = length(n) > 0 ? n : vec3{{1, 0, 0}};
            plane.shift = dot(plane.normal, a);
            plane.shift = std::nextafter(plane.shift, plane.shift + double(random() % 3) - 1);
        }
        const double volume = region.volumeWithin(planes);
        if (cut % 2500 == 0)
            printCut(region, planes, volume);

        const halfSpace<3> last = planes.back();
        planes.back() = {-1.0 * last.normal, -last.shift};
        const double other = region.volumeWithin(planes);
        planes.pop_back();
        const boxCut box(last.normal, vec3{{1, 1, 1}});
        const double fraction = box.fraction(last.shift);
        if (!(std::abs(volume + other - region.volumeWithin(planes)) < 1e-14 &&
              std::abs(box.fraction(box.shift(fraction)) - fraction) < 1e-14))
        {
            std::fprintf(stderr, "cut %d does not add up\n", cut);
            return 1;
        }
    }
    return 0;
}
