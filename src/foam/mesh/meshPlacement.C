// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "foam/mesh/meshPlacement.H"

#include "settings/tolerances.H"

#include "Time.H"
#include "pointIOField.H"
#include "polyMesh.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

bool hasMoved(const polyMesh& mesh)
{
    return mesh.moving() || mesh.pointsInstance() != mesh.facesInstance();
}

//- The points that were written with the faces, if there are any, and else the present ones.
pointField referencePoints(const polyMesh& mesh)
{
    IOobject file("points", mesh.facesInstance(), polyMesh::meshSubDir, mesh, IOobject::MUST_READ,
                  IOobject::NO_WRITE, false);
    if (mesh.pointsInstance() == mesh.facesInstance() ||
        ranks::any(!file.typeHeaderOk<pointIOField>(false)))
        return mesh.points();
    const pointIOField written(file);
    return ranks::any(written.size() != mesh.nPoints()) ? mesh.points() : written;
}

} // namespace

meshPlacement::meshPlacement(const polyMesh& mesh, bool willDeform)
    : reference_(referencePoints(mesh)), fit_(reference_)
{
    deforms_ = willDeform || (hasMoved(mesh) && !findRigid(mesh));
}

//- Points that have been read may have been rounded. Those that the run has computed are not.
std::optional<rigidMotion> meshPlacement::findRigid(const polyMesh& mesh) const
{
    const double rounded = 10 * tolerance::roundedPoint;
    const label steps = mesh.time().timeIndex() - mesh.time().startTimeIndex();
    if (steps == 0 || !mesh.moving())
        return fit_.find(mesh.points(), rounded);

    // The start of the step was checked in the last one, if the grid is that old.
    if ((steps == 1 || !grid_) &&
        !fit_.find(mesh.oldPoints(), steps == 1 ? rounded : tolerance::rigid))
        return std::nullopt;
    return fit_.find(mesh.points(), tolerance::rigid);
}

void meshPlacement::attach(const polyMesh& mesh, const meshDescription& description, cellGrid& grid)
{
    grid_ = &grid;
    frame_ = {{grid.axes[0], grid.axes[1], grid.axes[2]}, grid.origin};
    if (!deforms_)
    {
        follow(mesh);
        return;
    }
    auto& poly = dynamic_cast<polyGrid&>(grid);
    for (const vertexKey& key : nameVertices(mesh, description))
        vertexOf_.push_back(poly.findVertex(key));
    nVertices_ = poly.nVertices();
    motion_ = std::make_unique<gridMotion>(poly);
    placeVertices(mesh);
}

bool meshPlacement::follow(const polyMesh& mesh)
{
    if (deforms_ || !hasMoved(mesh))
        return true;
    const std::optional<rigidMotion> motion = findRigid(mesh);
    if (!motion)
        return false;
    for (int i = 0; i < 3; ++i)
        grid_->axes[i] = motion->turned(frame_.axes[i]);
    grid_->origin = motion->moved(frame_.origin);
    return true;
}

vec3 meshPlacement::turn(const polyMesh& mesh) const
{
    if (deforms_ || grid_->thickness.slope != 0)
        return {};
    const rigidMotion before = fit_.ofAnchors(mesh.oldPoints());
    vec3 sine{};
    for (int i = 0; i < 3; ++i)
    {
        vec3 axis{};
        axis[i] = 1;
        sine += 0.5 * cross(grid_->gridVector(before.turned(frame_.axes[i])), axis);
    }
    if (grid_->dims == 2)
        sine[0] = sine[1] = 0;
    return length(sine) > tolerance::rigid ? sine : vec3{};
}

//- In 2D a vertex takes the mean of its two points, which a motion solver may move a little apart.
std::vector<vec3> meshPlacement::displacements(const polyMesh& mesh, const pointField& to) const
{
    vectorField ofPoints(to - reference_);
    agreeOnPoints(mesh, ofPoints);
    std::vector<vec3> mean(nVertices_);
    std::vector<int> count(nVertices_, 0);
    forAll(ofPoints, p)
    {
        if (const int v = vertexOf_[p]; v >= 0)
        {
            vec3 own = grid_->gridVector(toVec(ofPoints[p]));
            own[2] = grid_->dims == 3 ? own[2] : 0;
            mean[v] += (1.0 / ++count[v]) * (own - mean[v]);
        }
    }
    return mean;
}

void meshPlacement::placeVertices(const polyMesh& mesh)
{
    if (motion_)
        motion_->place(displacements(mesh, mesh.points()));
}

gridMotion& meshPlacement::setStep(const polyMesh& mesh, double deltaT)
{
    motion_->setStep(displacements(mesh, mesh.oldPoints()), displacements(mesh, mesh.points()),
                     deltaT);
    return *motion_;
}

} // namespace twoVelocity
