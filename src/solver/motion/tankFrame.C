// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/motion/tankFrame.H"

#include "foam/case/caseTransport.H"
#include "foam/input/meshChanges.H"
#include "solver/lookAhead.H"

#include "pointIOField.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

vec3 inAxes(const std::array<vec3, 4>& axes, const vec3& v)
{
    return {{dot(v, axes[0]), dot(v, axes[1]), dot(v, axes[2])}};
}

//- OpenFOAM writes beyond its arrays when it integrates a table of omega from 0 to 0.
septernion transformationOf(const solidBodyMotionFunction& motion, const Time& time)
{
    const shiftedTime shifted(time, time.value() == 0 ? 1e-30 : time.value());
    return motion.transformation();
}

//- Of unit length, and in the grid's axes.
std::vector<vec3> periodsOf(const cellGrid& grid)
{
    std::vector<vec3> periods;
    if (const auto* poly = dynamic_cast<const polyGrid*>(&grid))
        for (const vec3& period : poly->periods())
            periods.push_back(unit(period));
    if (const auto* lattice = dynamic_cast<const latticeGrid*>(&grid))
        for (int axis = 0; axis < grid.dims; ++axis)
            if (lattice->isPeriodic(axis))
                periods.emplace_back()[axis] = 1;
    return periods;
}

} // namespace

tankFrame::tankFrame(fvMesh& mesh, const caseSettings& settings)
    : mesh_(mesh), time_(mesh.time()), dict_(readConstant(mesh, "dynamicMeshDict", false))
{
    if (meshChanges(dict_).isTank)
    {
        motion_ = solidBodyMotionFunction::New(dict_.optionalSubDict("solidBodyCoeffs"), time_);
        putMeshBack();
    }
    addressing_ = addressingOf(mesh, settings.whyPolyhedral, settings.deforms);
    const cellGrid& grid = *addressing_->grid;
    unmoved_ = {grid.axes[0], grid.axes[1], grid.axes[2], grid.origin};

    const word byPath = addressing_->whyNotLattice.empty() ? "tank" : "fixed";
    const word frame = settings.dict.found("outputFrame")
                           ? readChoice(settings.dict, "outputFrame", {"fixed", "tank"})
                           : byPath;
    movesMesh_ = moves() && frame == "fixed";
    findPlace();
    if (!movesMesh_)
        return;
    points_ = mesh.points();
    jumpTo(placed(points_));
}

std::shared_ptr<const gridAddressing> tankFrame::takeGrid()
{
    return moves() ? addressing_ : std::move(addressing_);
}

void tankFrame::findPlace()
{
    if (!moves())
        return;
    runAt(time_, time_.value(), [&] { place_ = transformationOf(*motion_, time_); });
    if (!movesMesh_)
        return;
    cellGrid& grid = *addressing_->grid;
    for (int i = 0; i < 3; ++i)
        grid.axes[i] = toVec(place_.r().transform(toVector(unmoved_[i])));
    grid.origin = toVec(place_.transformPoint(toVector(unmoved_[3])));
}

void tankFrame::advance()
{
    findPlace();
    if (movesMesh_)
        mesh_.movePoints(placed(points_));
}

//- The mesh is then at rest there.
void tankFrame::jumpTo(const pointField& points)
{
    mesh_.polyMesh::movePoints(points);
    mesh_.clearOut();
    mesh_.moving(false);
}

void tankFrame::putMeshBack()
{
    const bool hasMeshFlux = mesh_.moving();
    if (mesh_.pointsInstance() == mesh_.facesInstance() && !hasMeshFlux)
        return;
    const pointIOField unmoved(IOobject("points", mesh_.facesInstance(), polyMesh::meshSubDir,
                                        mesh_, IOobject::MUST_READ, IOobject::NO_WRITE, false));

    // In the tank's frame we write the unmoved points, perhaps with only six digits.
    const bool differ =
        gMax(mag(unmoved - mesh_.points())) > tolerance::roundedPoint * gMax(mag(unmoved));
    meshWasMoved_ =
        ranks::any(hasMeshFlux) || (differ && mesh_.pointsInstance() == time_.timeName());
    jumpTo(unmoved);
}

tmp<pointField> tankFrame::placed(const pointField& points) const
{
    const tensor turn = place_.r().R();
    const point origin = place_.transformPoint(point::zero);
    auto moved = tmp<pointField>::New(points);
    for (point& p : moved.ref())
        p = origin + (turn & p);
    return moved;
}

tmp<pointField> tankFrame::inFixedFrame(const pointField& points) const
{
    return movesMesh_ ? tmp<pointField>(points) : placed(points);
}

void tankFrame::alignWithMesh(vectorField& read) const
{
    for (label i = 0; i < read.size() && movesMesh_ != meshWasMoved_; ++i)
        read[i] = movesMesh_ ? place_.r().transform(read[i]) : place_.r().invTransform(read[i]);
}

vec3 tankFrame::fromUnmoved(const vector& v) const
{
    return inAxes(unmoved_, toVec(v));
}

void tankFrame::addVelocity(const frameVelocity& frame, double factor, vectorField& cells) const
{
    const cellGrid& grid = *addressing_->grid;
    forAll(cells, c)
    {
        cells[c] +=
            factor * toVector(grid.meshVector(frame.at(grid.position(addressing_->cellOf[c]))));
    }
}

vector tankFrame::periodicPart(const vector& v) const
{
    vec3 part{};
    std::vector<vec3> taken;
    for (vec3 along : periodsOf(*addressing_->grid))
    {
        along = addressing_->grid->meshVector(along);
        for (const vec3& other : taken)
            along = unit(along - dot(along, other) * other);
        part += dot(toVec(v), along) * along;
        taken.push_back(along);
    }
    return toVector(part);
}

std::array<vec3, 4> tankFrame::placeAt(scalar time) const
{
    const shiftedTime shifted(time_, time);
    const septernion motion = transformationOf(*motion_, time_);
    const auto moved = [&](const vec3& p) { return toVec(motion.transformPoint(toVector(p))); };
    return {moved(unmoved_[0]) - moved({}), moved(unmoved_[1]) - moved({}),
            moved(unmoved_[2]) - moved({}), moved(unmoved_[3])};
}

tankFrame::samples tankFrame::sample() const
{
    const scalar now = time_.value();
    const scalar first = time_.startTimeIndex() > 0 ? min(scalar(0), now - time_.deltaTValue())
                                                    : time_.startTime().value();
    const scalar end = max(time_.endTime().value(), now);
    const scalar ahead = now + time_.deltaTValue();
    const scalar last =
        ahead > end && succeedsAt(time_, ahead, [&] { motion_->transformation(); }) ? ahead : end;
    samples s{};
    s.gap = last > first ? min(time_.deltaTValue(), 0.5 * (last - first)) : time_.deltaTValue();
    for (constexpr double mostTurn = 0.02;; s.gap *= 0.5)
    {
        s.middle = max(min(now, last - s.gap), first + s.gap);
        for (int i = 0; i < 3; ++i)
            s.at[i] = placeAt(min(max(s.middle + (i - 1) * s.gap, first), last));
        if (std::max({s.turnOf(0), s.turnOf(1), s.turnOf(2)}) <= mostTurn ||
            s.gap < 1e-6 * time_.deltaTValue())
            return s;
    }
}

void tankFrame::apply(const vector& g, fluidProperties& fluids)
{
    const scalar now = time_.value();
    const cellGrid& grid = *addressing_->grid;
    const samples taken = sample();
    const auto& [middle, h, at] = taken;
    vec3 rate[4];
    vec3 acceleration[4];
    for (int i = 0; i < 4; ++i)
    {
        rate[i] = inAxes(at[1], (0.5 / h) * (at[2][i] - at[0][i]));
        acceleration[i] =
            inAxes(at[1], (1 / (h * h)) * ((at[2][i] - at[1][i]) - (at[1][i] - at[0][i])));
    }
    fluids.gravity = inAxes(placeAt(now), toVec(g)) - acceleration[3];
    if (grid.dims == 2)
        fluids.gravity[2] = 0;

    // The axes of a tank that does not turn change by round-off.
    constexpr double leastTurn = 1e-13;
    const auto turns = [&](int axis) { return taken.turnOf(axis) > leastTurn; };
    frameRotation& frame = fluids.frame = {};
    frame.turns = turns(0) || turns(1) || turns(2);
    for (int i = 0; i < 3 && frame.turns; ++i)
    {
        for (int j = 0; j < 3; ++j)
        {
            frame.spinUp[i][j] = 0.5 * (acceleration[j][i] - acceleration[i][j]);
            frame.spin[i][j] =
                0.5 * (rate[j][i] - rate[i][j]) + (now - middle) * frame.spinUp[i][j];
        }
    }
    for (const vec3& along : periodsOf(grid))
        if (length(cross(frame.omega(), along)) > 1e-6 * length(frame.omega()) + leastTurn / h)
            stop(dict_, "solidBodyMotionFunction",
                 "a mesh with cyclic patches may turn only about the axis that they lie across");
    if (grid.thickness.slope != 0 &&
        length(cross(frame.omega(), {{1, 0, 0}})) > 1e-6 * length(frame.omega()) + leastTurn / h)
        stop(dict_, "solidBodyMotionFunction", "a wedge may turn only about its own axis");
    velocity_ = {rate[3] +
                     (now - middle) * (acceleration[3] - frameRotation::times(frame.spin, rate[3])),
                 frame.omega()};
}

} // namespace twoVelocity
