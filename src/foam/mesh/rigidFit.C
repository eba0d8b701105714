// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "foam/mesh/rigidFit.H"

#include "foam/mesh/gridAddressing.H"

namespace twoVelocity
{

namespace
{

//- Collective. The point with the highest score. `anchor` becomes its label on one rank.
template<class Score>
vec3 choose(const Foam::pointField& points, Foam::label& anchor, const Score& score)
{
    using candidate = std::array<double, 4>;
    candidate best = {-Foam::VGREAT};
    forAll(points, i)
    {
        const vec3 p = toVec(points[i]);
        if (const candidate own = {score(p), p[0], p[1], p[2]}; best < own)
        {
            best = own;
            anchor = i;
        }
    }
    const auto all = ranks::share(std::vector<candidate>{best});
    const auto winner = std::max_element(all.begin(), all.end());
    if (winner - all.begin() != ranks::self())
        anchor = -1;
    return {{winner->front()[1], winner->front()[2], winner->front()[3]}};
}

} // namespace

rigidFit::rigidFit(const Foam::pointField& reference) : reference_(reference)
{
    const vec3 a = choose(reference, anchors_[0], [](const vec3&) { return 0.0; });
    const vec3 b = choose(reference, anchors_[1], [&](const vec3& p) { return length(p - a); });
    choose(reference, anchors_[2], [&](const vec3& p) { return length(cross(p - a, b - a)); });
}

rigidMotion rigidFit::frameOf(const Foam::pointField& points) const
{
    std::vector<double> x(9, 0);
    for (std::size_t i = 0; i < 3; ++i)
        if (anchors_[i] >= 0)
            std::copy_n(points[anchors_[i]].v_, 3, &x[3 * i]);
    ranks::combine(x, x.size());
    const vec3 a = toVec(&x[0]);
    const vec3 along = unit(toVec(&x[3]) - a);
    const vec3 normal = unit(cross(along, toVec(&x[6]) - a));
    return {{along, cross(normal, along), normal}, a};
}

rigidMotion rigidFit::ofAnchors(const Foam::pointField& points) const
{
    const rigidMotion from = frameOf(reference_);
    const rigidMotion to = frameOf(points);
    rigidMotion motion{};
    for (int i = 0; i < 3; ++i)
        motion.axes[i] = to.turned({{from.axes[0][i], from.axes[1][i], from.axes[2][i]}});
    motion.origin = to.origin - motion.turned(from.origin);
    return motion;
}

std::optional<rigidMotion> rigidFit::find(const Foam::pointField& points, double tolerance) const
{
    const rigidMotion motion = ofAnchors(points);

    // The squares of the largest error, and of the largest coordinate.
    std::vector<double> most = {0, 0};
    forAll(points, i)
    {
        const vec3 error = motion.moved(toVec(reference_[i])) - toVec(points[i]);
        most[0] = std::max(most[0], dot(error, error));
        most[1] = std::max({most[1], magSqr(points[i]), magSqr(reference_[i])});
    }
    ranks::combine(most, 0);
    return most[0] <= tolerance * tolerance * most[1] ? std::optional(motion) : std::nullopt;
}

} // namespace twoVelocity
