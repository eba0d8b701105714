// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/tankFrame.H"

#include "foam/case/caseTransport.H"
#include "foam/input/caseSettings.H"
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

} // namespace

tankFrame::tankFrame(fvMesh& mesh, const std::string& whyPolyhedral)
    : time_(mesh.time()), dict_(readConstant(mesh, "dynamicMeshDict", false))
{
    readMotion();
    if (moves())
        putMeshBack(mesh);
    addressing_ = addressingOf(mesh, whyPolyhedral);
    findPlace();
}

void tankFrame::findPlace()
{
    if (moves())
        runAt(time_, time_.value(), [&] { place_ = motion_->transformation(); });
}

void tankFrame::putMeshBack(fvMesh& mesh)
{
    const bool hasMeshFlux = mesh.moving();
    if (mesh.pointsInstance() == mesh.facesInstance() && !hasMeshFlux)
        return;
    const pointIOField unmoved(IOobject("points", mesh.facesInstance(), polyMesh::meshSubDir, mesh,
                                        IOobject::MUST_READ, IOobject::NO_WRITE, false));

    // From now on we write the unmoved points, perhaps with only six digits.
    const bool differ =
        gMax(mag(unmoved - mesh.points())) > tolerance::roundedPoint * gMax(mag(unmoved));
    meshWasMoved_ =
        ranks::any(hasMeshFlux) || (differ && mesh.pointsInstance() == time_.timeName());
    mesh.polyMesh::movePoints(unmoved);
    mesh.clearOut();
    mesh.moving(false);
}

tmp<pointField> tankFrame::inFixedFrame(const pointField& points) const
{
    auto moved = tmp<pointField>::New(points);
    for (point& p : moved.ref())
        p = place_.transformPoint(p);
    return moved;
}

void tankFrame::turnIntoTank(vectorField& vectors) const
{
    for (vector& v : vectors)
        v = place_.r().invTransform(v);
}

void tankFrame::readMotion()
{
    const meshChanges changes(dict_);
    if (!changes.moves && !changes.refines)
        return;
    const std::string advice =
        " twoVelocityFoam follows only a solidBody motion of the whole mesh, under "
        "dynamicMotionSolverFvMesh. interFoam can follow this mesh with our scheme: run "
        "useDonatingRegion in the case";
    if (changes.type != "dynamicMotionSolverFvMesh")
        stop(dict_, "dynamicFvMesh", changes.type + " is not supported." + advice);
    const word key =
        dict_.found("solver") && !dict_.found("motionSolver") ? "solver" : "motionSolver";
    if (const word solver = dict_.get<word>(key); solver != "solidBody")
        stop(dict_, key, solver + " is not supported." + advice);
    const dictionary& coeffs = dict_.optionalSubDict("solidBodyCoeffs");
    for (const word part : {"cellZone", "cellSet"})
        if (coeffs.getOrDefault<word>(part, "none") != "none")
            stop(coeffs, part, "moves only a part of the mesh." + advice);
    motion_ = solidBodyMotionFunction::New(coeffs, time_);
}

std::array<vec3, 4> tankFrame::placeAt(scalar time) const
{
    const cellGrid& grid = *addressing_->grid;
    const shiftedTime shifted(time_, time);
    const septernion motion = motion_->transformation();
    const auto moved = [&](const vec3& p)
    { return toVec(motion.transformPoint(point(p[0], p[1], p[2]))); };
    return {moved(grid.axes[0]) - moved({}), moved(grid.axes[1]) - moved({}),
            moved(grid.axes[2]) - moved({}), moved(grid.origin)};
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
        if (i < grid.dims && dynamic_cast<const latticeGrid&>(grid).isPeriodic(i) && turns(i))
            stop(dict_, "solidBodyMotionFunction",
                 "a mesh with cyclic patches may turn only about the axis that they lie across");
        for (int j = 0; j < 3; ++j)
        {
            frame.spinUp[i][j] = 0.5 * (acceleration[j][i] - acceleration[i][j]);
            frame.spin[i][j] =
                0.5 * (rate[j][i] - rate[i][j]) + (now - middle) * frame.spinUp[i][j];
        }
    }
    velocity_ = {rate[3] +
                     (now - middle) * (acceleration[3] - frameRotation::times(frame.spin, rate[3])),
                 frame.omega()};
}

} // namespace twoVelocity
