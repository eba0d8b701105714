// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "geometry/boxCut.H"
#include "geometry/cellSurface.H"
#include "geometry/fluxingErrors.H"
#include "simd/instructionSets.H"
#include "geometry/cutKernels.H"

#include <gtest/gtest.h>
#include <random>

using namespace twoVelocity;

namespace
{

struct draws
{
    std::mt19937_64 random{7};

    double real() { return std::uniform_real_distribution<double>(-1, 1)(random); }
    vec3 point() { return {{real(), real(), real()}}; }

    //- Components may be zero, tiny, or equal to each other.
    vec3 normal()
    {
        vec3 n = point();
        n[int(random() % 3)] *= std::array{1.0, 1.0, 0.0, 1e-8, 1e-17, 1e-200}[random() % 6];
        if (random() % 4 == 0)
            n[0] = -n[1];
        n[2] += length(n) < 1e-3 ? 1 : 0;
        return n;
    }
};

const vec3 square[4] = {{{0, 0, 0}}, {{0, 1, 0}}, {{0, 1, 1}}, {{0, 0, 1}}};
const int ranks[4] = {0, 1, 2, 1};

donatingRegion<3> sweptBy(const std::array<vec3, 4>& shifts)
{
    vec3 traced[4];
    for (int i = 0; i < 4; ++i)
        traced[i] = square[i] + shifts[i];
    donatingRegion<3> region;
    region.build(4, square, traced, ranks);
    return region;
}

cellSurface<3> surfaceOf(const donatingRegion<3>& region)
{
    body<3> cone;
    const std::vector<vec3>& p = region.points();
    for (const auto& facet : region.facets())
        cone.push_back(makeSimplex({}, p[facet[0]], p[facet[1]], p[facet[2]]));
    cellSurface<3> surface;
    surface.set(cone, p, unitThickness);
    return surface;
}

cellSurface<3> boxSurface(const vec3& size)
{
    const vec3 back[4] = {{}, {{0, size[1], 0}}, {{0, size[1], size[2]}}, {{0, 0, size[2]}}};
    vec3 front[4];
    for (int i = 0; i < 4; ++i)
        front[i] = back[i] + vec3{{size[0], 0, 0}};
    donatingRegion<3> region;
    region.build(4, front, back, ranks);
    return surfaceOf(region);
}

} // namespace

TEST(Clipping, TheTwoSidesOfAnyPlaneAddUp)
{
    draws draw;
    for (int i = 0; i < 3000; ++i)
    {
        const donatingRegion<3> region =
            sweptBy({draw.point(), draw.point(), draw.point(), draw.point()});
        const vec3 n = draw.normal();
        double shift = dot(n, region.points()[i % 9]);
        shift = i % 3 == 0 ? shift : std::nextafter(shift, i % 3 == 1 ? -9 : 9);
        const double below = region.volumeWithin({{n, shift}});
        ASSERT_NEAR(below + region.volumeWithin({{-1.0 * n, -shift}}), region.volume(), 1e-14);
        ASSERT_NEAR(below, volumeBelow(region.simplices(), {n, shift}), 1e-14);
    }
}

TEST(Clipping, VectorKernelsAgreeWithTheClosedForm)
{
    draws draw;
    for (const std::string& set : simd::available())
    {
        ASSERT_TRUE(simd::choose(set));
        tetrahedronList list;
        std::vector<double> expected;
        for (int i = 0; i < 2001; ++i)
        {
            heights<3> h = resized<4>(draw.normal());
            h[3] = i % 5 == 0 ? 0 : draw.real();
            list.add(h.x, 2);
            expected.push_back(2 * fractionBelow(h));
        }
        cutKernels::get().volumesBelow(list.blocks(), list.size());
        for (int i = 0; i < list.size(); ++i)
            ASSERT_NEAR(list.volume(i), expected[i], 2e-15) << set;
    }
}

TEST(PlaneShift, TheClosedFormAgreesWithClipping)
{
    draws draw;
    for (int i = 0; i < 20000; ++i)
    {
        const vec3 size = {{1.5 + draw.real(), 1, i % 2 ? 1 : 1e-3}};
        const vec3 n = draw.normal();
        const double small = std::pow(10, -14 * std::abs(draw.real()));
        const double fraction = std::array{0.5 + 0.5 * draw.real(), small, 1 - small, 0.5}[i % 4];
        const boxCut cut(n, size);
        const body<3> box = boxBody(size);
        ASSERT_NEAR(volumeBelow(box, {n, cut.shift(fraction)}) / volumeOf(box), fraction, 2e-15);
        ASSERT_NEAR(cut.fraction(cut.shift(fraction)), fraction, 2e-15);
        vec3 pivot = draw.point();
        const double shift = boxSurface(size).shiftFor(unit(n), fraction, volumeOf(box), pivot);
        ASSERT_NEAR(boxCut(unit(n), size).fraction(shift), fraction, 2e-15);
    }
}

TEST(CellSurface, ABoxHasTheCutsOfItsSurface)
{
    draws draw;
    for (int i = 0; i < 20000; ++i)
    {
        const vec3 size = {{1.5 + draw.real(), 1, i % 2 ? 1 : 0.01}};
        const vec3 low = draw.point();
        const vec3 n = unit(draw.normal());
        const cellSurface<3> general = boxSurface(size);
        cellSurface<3> box;
        box.setBox(low, low + size, unitThickness);
        const double shift = boxCut(n, size).shift(0.5 + 0.499 * draw.real());
        const planeCut<3> expected = general.cut({n, shift}, general.extentAlong(n));
        const planeCut<3> found = box.cut({n, shift + dot(n, low)}, box.extentAlong(n));
        ASSERT_NEAR(found.volume, expected.volume, 1e-14);
        ASSERT_NEAR(found.area, expected.area, 1e-12);
        ASSERT_NEAR(length(found.moment - found.area * low - expected.moment), 0, 1e-12);
    }
}

TEST(PlaneShift, AWedgeWeighsByTheRadius)
{
    const std::vector<vec<2>> corners = {{{0, 0}}, {{1, 0}}, {{1, 1}}, {{0, 1}}};
    body<2> cone;
    for (int i = 0; i < 4; ++i)
        cone.push_back(makeSimplex({}, corners[i], corners[(i + 1) % 4]));
    cellSurface<2> ring;
    ring.set(cone, corners, {0, 1});
    vec<2> pivot{{0, 0.9}};
    EXPECT_NEAR(ring.shiftFor({{0, 1}}, 0.25, 0.5, pivot), 0.5, 1e-15);
    EXPECT_NEAR(ring.shiftFor({{1, 0}}, 0.3, 0.5, pivot), 0.3, 1e-15);
    EXPECT_NEAR(pivot[1], 2.0 / 3, 1e-15);
}

TEST(CellSurface, ACutGivesTheVolumeAndItsDerivativesInEveryInstructionSet)
{
    draws draw;
    for (int i = 0; i < 1000; ++i)
    {
        const donatingRegion<3> region =
            sweptBy({draw.point(), draw.point(), draw.point(), draw.point()});
        const cellSurface<3> surface = surfaceOf(region);
        const vec3 n = unit(draw.point());
        const halfSpace<3> plane{n, dot(n, 0.5 * (region.points()[0] + region.points()[6]))};
        ASSERT_TRUE(simd::choose("plain"));
        const planeCut<3> cut = surface.cut(plane, surface.extentAlong(n));
        ASSERT_NEAR(cut.volume, region.volumeWithin({plane}), 1e-14);

        const vec3 turn = 1e-6 * draw.point();
        const double lift = 1e-6 * draw.real();
        ASSERT_NEAR(region.volumeWithin({{n + turn, plane.shift + lift}}) - cut.volume,
                    cut.area * lift - dot(cut.moment, turn), 1e-9);
        for (const std::string& set : simd::available())
        {
            ASSERT_TRUE(simd::choose(set));
            ASSERT_EQ(surface.cut(plane, surface.extentAlong(n)).volume, cut.volume) << set;
        }
    }
}

TEST(DonatingRegion, AUniformFlowSweepsASlantedBox)
{
    const vec3 shift = {{-0.4, -0.5, 0}};
    const donatingRegion<3> region = sweptBy({shift, shift, shift, shift});
    EXPECT_NEAR(region.volume(), 0.4, 1e-15);
    EXPECT_NEAR(region.volumeWithin({{{{0, 1, 0}}, 0}}), 0.5 * 0.4 * 0.5, 1e-15);
}

TEST(DonatingRegion, OneThatIntersectsItselfHasBothSigns)
{
    const vec3 in = {{-0.2, 0, 0}};
    const donatingRegion<3> region = sweptBy({in, -1.0 * in, -1.0 * in, in});
    EXPECT_NEAR(region.volume(), 0, 1e-15);
    EXPECT_NEAR(region.volumeWithin({{{{1, 0, 0}}, 0}}), 0.05, 1e-15);
}

TEST(DonatingRegion, ItsVolumeIsEnforcedUnlessTheCapHasTurnedOver)
{
    draws draw;
    for (int i = 0; i < 1000; ++i)
    {
        donatingRegion<3> region = sweptBy(
            {0.2 * draw.point(), 0.2 * draw.point(), 0.2 * draw.point(), 0.2 * draw.point()});
        const double target = 0.3 * draw.real();
        ASSERT_TRUE(region.enforceVolume(target, {{1, 0, 0}}));
        ASSERT_NEAR(region.volume(), target, 1e-15);
    }
    const vec3 up = {{-0.1, 0.8, 0}};
    const vec3 down = {{-0.1, -0.8, 0}};
    EXPECT_FALSE(sweptBy({up, down, down, up}).enforceVolume(0.1, {{1, 0, 0}}));
}

TEST(FluxingErrors, RegionsAlongTheFaceNormalsOverlapAndLeaveGaps)
{
    // For the flow (0.3, 0.2) they overlap at the corner by which it leaves, and miss the others.
    const vec<2> corners[4] = {{{0, 0}}, {{1, 0}}, {{1, 1}}, {{0, 1}}};
    std::vector<auditedRegion<2>> regions;
    for (int i = 0; i < 4; ++i)
    {
        const vec<2> shift = i % 2 ? vec<2>{{-0.3, 0}} : vec<2>{{0, -0.2}};
        const vec<2> ends[2] = {corners[i], corners[(i + 1) % 4]};
        const vec<2> traced[2] = {ends[0] + shift, ends[1] + shift};
        donatingRegion<2> region;
        region.build(2, ends, traced, ranks);
        regions.emplace_back(region, [](const vec<2>& p) { return p; });
        regions.back().flux = region.volume() + 0.01;
    }
    const fluxingErrors errors = findFluxingErrors(boxBody(corners[2]), regions);
    EXPECT_NEAR(errors.overlap, 0.06, 0.003);
    EXPECT_NEAR(errors.gap, 0.03, 0.003);
    EXPECT_NEAR(errors.volume, 0.04, 1e-14);
}
