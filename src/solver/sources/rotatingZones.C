// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The zones of constant/MRFProperties. As in interFoam, U is absolute, phi is relative to the zone,
// and the cells of a zone feel -omega x U. Its walls turn with it unless they are
// nonRotatingPatches.

#include "solver/sources/caseSource.H"

#include "solver/boundaries/patchKinds.H"
#include "solver/caseChecks.H"

#include "IOMRFZoneList.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

class rotatingZones : public caseSource
{
    const fvMesh& mesh_;
    flowFields& fields_;
    const gridAddressing& addressing_;
    IOMRFZoneList zones_;
    std::vector<vec3> omega_;
    std::vector<double> flux_;
    double fastest_ = 0;

    void findOmega()
    {
        const auto crossedWith = [&](const vector& v)
        {
            return zones_.DDt(volVectorField(newField(mesh_, "U"), mesh_,
                                             dimensionedVector("v", dimVelocity, v)));
        };
        const tmp<volVectorField> withX = crossedWith({1, 0, 0});
        const tmp<volVectorField> withY = crossedWith({0, 1, 0});
        fastest_ = 0;
        forAll(withX(), c)
        {
            vec3& omega =
                omega_[addressing_.cellOf[c]] = {{withY()[c].z(), -withX()[c].z(), withX()[c].y()}};
            fastest_ = std::max(fastest_, length(omega));
        }
    }

    //- A face that turns has no relative flux, whatever its absolute one is.
    void findFlux()
    {
        const auto relativeTo = [&](scalar absolute)
        {
            auto phi = tmp<surfaceScalarField>::New(
                newField(mesh_, "phi"), mesh_,
                dimensionedScalar("phi", dimVolume / dimTime, absolute));
            zones_.makeRelative(phi.ref());
            return phi;
        };
        const tmp<surfaceScalarField> atRest = relativeTo(0);
        const tmp<surfaceScalarField> moving = relativeTo(1);
        flux_ = facesToGrid(addressing_, -atRest());
        forBoundary(mesh_, addressing_,
                    [&](int index, label patch, label i)
                    {
                        if (atRest().boundaryField()[patch][i] ==
                            moving().boundaryField()[patch][i])
                            flux_[addressing_.grid->boundary[index].face] = turnsWithZone;
                    });
    }

    //- A wall that is round about the axis has only the rounding of its points for a flux.
    void shutRoundWalls()
    {
        constexpr scalar roundness = 1e-3;
        const scalar least = roundness * ranks::maximum(fastest_) * mesh_.bounds().mag();
        std::vector<bool> walls;
        for (const fvPatch& patch : mesh_.boundary())
            walls.push_back(!patch.coupled() && isWall(fields_.U.boundaryField()[patch.index()]));
        forBoundary(mesh_, addressing_,
                    [&](int index, label patch, label i)
                    {
                        double& flux = flux_[addressing_.grid->boundary[index].face];
                        if (walls[patch] &&
                            std::abs(flux) < least * mesh_.boundary()[patch].magSf()[i])
                            flux = turnsWithZone;
                    });
    }

    void refuseOpenFaces() const
    {
        std::string cause;
        forBoundary(mesh_, addressing_,
                    [&](int index, label patch, label)
                    {
                        if (flux_[addressing_.grid->boundary[index].face] == turnsWithZone &&
                            mayBeOpen(fields_.p_rgh.boundaryField()[patch]))
                            cause = "patch " + mesh_.boundary()[patch].name() +
                                    " has a fixed pressure, and would turn with its zone as a wall "
                                    "does. List it under nonRotatingPatches";
                    });
        stopIfAny("constant/MRFProperties", cause);
    }

public:
    static bool isIn(const sourceContext& context)
    {
        return !findRotatingZone(context.mesh).empty();
    }

    explicit rotatingZones(const sourceContext& context)
        : mesh_(context.mesh), fields_(context.fields), addressing_(context.addressing),
          zones_(mesh_), omega_(addressing_.grid->nCells())
    {
        zones_.correctBoundaryVelocity(fields_.U);
        findFlux();
        refuseOpenFaces();
    }

    void update(double) override
    {
        zones_.correctBoundaryVelocity(fields_.U);
        findOmega();
        findFlux();
        shutRoundWalls();
    }

    cellForce inCell(const sourceCell& cell) const override
    {
        return {cross(cell.velocity, omega_[cell.cell]), {}};
    }
    void giveFrameFlux(std::vector<double>& flux) const override { flux = flux_; }
    double turnRate() const override { return fastest_; }
};

const caseSource::registration<rotatingZones> addRotatingZones("rotatingZones");

} // namespace

} // namespace twoVelocity
