// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "shapes/closedSurface.H"

#include "parallel/ranks.H"

#include <limits>
#include <map>
#include <sstream>

namespace twoVelocity
{

namespace
{

const std::string crossesItself = "crosses itself, or has bodies that overlap. Give each body as a "
                                  "shape of its own, or find the faults with surfaceCheck. One is";

//- Twice the area.
vec3 normalOf(const std::array<vec3, 3>& v)
{
    return cross(v[1] - v[0], v[2] - v[0]);
}

//- A point well inside a triangle, at no simple fraction of its edges.
vec3 pointOn(const std::array<vec3, 3>& v)
{
    return v[0] + 0.3183098861 * (v[1] - v[0]) + 0.3678794412 * (v[2] - v[0]);
}

//- Whether a segment passes through a triangle, by more than the rounding of an STL file.
bool pierces(const vec3& a, const vec3& b, const std::array<vec3, 3>& v)
{
    const vec3 normal = normalOf(v);
    const double area = length(normal);
    const double margin = 1e-6 * (length(a) + length(b));
    const double from = dot(normal, a - v[0]);
    const double to = dot(normal, b - v[0]);
    if (from * to >= 0 || std::min(std::abs(from), std::abs(to)) <= margin * area)
        return false;
    const vec3 hit = a + (from / (from - to)) * (b - a);
    for (int i = 0; i < 3; ++i)
    {
        const vec3 edge = v[(i + 1) % 3] - v[i];
        if (dot(cross(edge, hit - v[i]), normal) <= margin * area * length(edge))
            return false;
    }
    return true;
}

} // namespace

closedSurface::closedSurface(std::string name, std::vector<vec3> points,
                             std::vector<triangle> triangles)
    : name_(std::move(name)), points_(std::move(points)), triangles_(std::move(triangles))
{
    if (triangles_.empty())
        throw failure(name_ + " has no triangles");
    std::vector<boundingBox> boxes(triangles_.size());
    for (std::size_t t = 0; t < boxes.size(); ++t)
        boxes[t] = boundingBox::of(corners(int(t)).data(), 3);
    tree_ = boxTree(boxes);

    orientNeighboursAlike();
    checkNoCrossings();
    orientOutwards();
}

void closedSurface::refuse(const std::string& fault, const vec3& place) const
{
    std::ostringstream text;
    text << name_ << " " << fault << " near (" << place[0] << " " << place[1] << " " << place[2]
         << ")";
    throw failure(text.str());
}

void closedSurface::orientNeighboursAlike()
{
    using edge = std::pair<int, int>;
    const auto edgeOf = [&](int t, int i) -> edge
    { return std::minmax(triangles_[t][i], triangles_[t][(i + 1) % 3]); };

    // +1 if a triangle runs along one of its edges from the lower point to the higher.
    const auto sense = [&](int t, const edge& e)
    {
        const triangle& v = triangles_[t];
        const auto first = std::find(v.begin(), v.end(), e.first) - v.begin();
        return v[(first + 1) % 3] == e.second ? 1 : -1;
    };

    const int n = int(triangles_.size());
    std::map<edge, std::vector<int>> users;
    for (int t = 0; t < n; ++t)
        for (int i = 0; i < 3; ++i)
            users[edgeOf(t, i)].push_back(t);
    for (const auto& [e, list] : users)
        if (list.size() % 2 == 1)
            refuse("is not closed, so it has no inside. surfaceCheck lists its open edges. One is",
                   0.5 * (points_[e.first] + points_[e.second]));

    std::vector<bool> done(n);
    for (int seed = 0; seed < n; ++seed)
    {
        std::vector<int> front(!done[seed], seed);
        done[seed] = true;
        while (!front.empty())
        {
            const int t = front.back();
            front.pop_back();
            for (int i = 0; i < 3; ++i)
            {
                const edge e = edgeOf(t, i);
                const std::vector<int>& list = users[e];
                const int other = list[0] + list[1] - t;
                if (list.size() > 2 || done[other])
                    continue;
                if (sense(other, e) == sense(t, e))
                    std::swap(triangles_[other][1], triangles_[other][2]);
                done[other] = true;
                front.push_back(other);
            }
        }
    }

    for (const auto& [e, list] : users)
    {
        int sum = 0;
        for (const int t : list)
            sum += sense(t, e);
        if (sum != 0)
            refuse("cannot be given an inside and an outside. Its triangles disagree",
                   points_[e.first]);
    }
}

void closedSurface::checkNoCrossings() const
{
    for (int t = 0; t < int(triangles_.size()); ++t)
    {
        const std::array<vec3, 3> v = corners(t);
        tree_.forOverlapping(boundingBox::of(v.data(), 3),
                             [&](int other)
                             {
                                 for (int i = 0; i < 3; ++i)
                                     if (pierces(v[i], v[(i + 1) % 3], corners(other)))
                                         refuse(crossesItself, v[i]);
                             });
    }
}

void closedSurface::orientOutwards()
{
    // A shell is a set of triangles that are joined by their points. It is named by one of those.
    std::vector<int> parent(points_.size());
    std::iota(parent.begin(), parent.end(), 0);
    const auto root = [&](int p)
    {
        while (parent[p] != p)
            p = parent[p] = parent[parent[p]];
        return p;
    };
    for (const triangle& v : triangles_)
        for (const int p : v)
            parent[root(p)] = root(v[0]);
    const auto shellOf = [&](int t) { return root(triangles_[t][0]); };

    struct shell
    {
        double volume = 0;
        double largestArea = 0;
        int largest = 0;
        bool flip = false;
    };
    std::map<int, shell> shells;
    for (int t = 0; t < int(triangles_.size()); ++t)
    {
        shell& s = shells[shellOf(t)];
        const vec3 normal = normalOf(corners(t));
        s.volume += dot(normal, corners(t)[0] - points_[shellOf(t)]);
        if (length(normal) > s.largestArea)
            s = {s.volume, length(normal), t, false};
    }

    // A shell that lies inside an odd number of others bounds a cavity, and faces into it.
    for (auto& named : shells)
    {
        shell& s = named.second;
        if (s.largestArea == 0)
            continue;
        const std::array<vec3, 3> v = corners(s.largest);
        const double inwards = std::copysign(1e-5 / std::sqrt(s.largestArea), -s.volume);
        s.flip = s.volume < 0;
        forRayCrossings(pointOn(v) + inwards * normalOf(v),
                        [&](int t, int) { s.flip = s.flip != (shellOf(t) != named.first); });
    }
    for (int t = 0; t < int(triangles_.size()); ++t)
        if (shells[shellOf(t)].flip)
            std::swap(triangles_[t][1], triangles_[t][2]);
}

void closedSurface::forRayCrossings(const vec3& p, const std::function<void(int, int)>& visit) const
{
    // The side of an edge on which the ray passes. Both of the edge's triangles get the same
    // answer, also if the ray meets the edge, so no ray slips between them.
    const auto sideOf = [&](int from, int to)
    {
        const vec3& a = points_[std::min(from, to)];
        const vec3 edge = points_[std::max(from, to)] - a;
        const double turn = edge[1] * (p[2] - a[2]) - edge[2] * (p[1] - a[1]);
        const double side = turn != 0 ? turn : edge[2] != 0 ? -edge[2] : edge[1];
        return ((side > 0) - (side < 0)) * (from < to ? 1 : -1);
    };
    tree_.forOverlapping({p, {{std::numeric_limits<double>::max(), p[1], p[2]}}},
                         [&](int t)
                         {
                             const triangle& v = triangles_[t];
                             const int side = sideOf(v[0], v[1]);
                             if (sideOf(v[1], v[2]) == side && sideOf(v[2], v[0]) == side &&
                                 side * dot(normalOf(corners(t)), points_[v[0]] - p) > 0)
                                 visit(t, side);
                         });
}

bool closedSurface::contains(const vec3& p) const
{
    // A ray that passes within round-off of a point may be miscounted, so a bad count is repeated.
    const vec3 nudge = 1e-9 * length(p) * vec3{{0.8, 0.5772156649, 0.3010299957}};
    for (const vec3& start : {p, p + nudge})
    {
        int winding = 0;
        forRayCrossings(start, [&](int, int side) { winding += side; });
        if (winding == 0 || winding == 1)
            return winding == 1;
    }
    refuse(crossesItself, p);
}

std::vector<int> closedSurface::trianglesNear(const vec3* vertices, int n) const
{
    std::vector<int> found;
    tree_.forOverlapping(boundingBox::of(vertices, n),
                         [&](int t)
                         {
                             const std::array<vec3, 3> v = corners(t);
                             const vec3 normal = normalOf(v);
                             bool below = false;
                             bool above = false;
                             for (int i = 0; i < n; ++i)
                             {
                                 below = below || dot(normal, vertices[i] - v[0]) < 0;
                                 above = above || dot(normal, vertices[i] - v[0]) > 0;
                             }
                             if (below && above)
                                 found.push_back(t);
                         });
    return found;
}

double closedSurface::clearance(const vec3& p, const std::vector<int>& triangles) const
{
    double least = std::numeric_limits<double>::max();
    for (const int t : triangles)
        least = std::min(least, std::abs(dot(unit(normalOf(corners(t))), p - corners(t)[0])));
    return least;
}

int closedSurface::shadow(int t, const vec3& lamp, std::array<halfSpace<3>, 4>& sides) const
{
    const std::array<vec3, 3> v = corners(t);
    const vec3 normal = normalOf(v);
    const double shift = dot(normal, v[0] - lamp);
    const int sign = (shift < 0) - (shift > 0);
    sides[0] = {sign * normal, sign * shift};

    // Two triangles get exactly opposite planes from the edge that they share.
    for (int i = 0; i < 3; ++i)
        sides[i + 1] = {sign * cross(v[i] - lamp, v[(i + 1) % 3] - lamp), 0};
    return sign;
}

} // namespace twoVelocity
