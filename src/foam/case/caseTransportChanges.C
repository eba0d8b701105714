// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The part of caseTransport that follows a mesh as it moves or is refined.

#include "foam/case/caseTransport.H"

#include "foam/fields/splitCells.H"
#include "foam/input/meshChanges.H"
#include "foam/mesh/meshPlacement.H"

#include "zeroGradientFvPatchFields.H"

namespace twoVelocity
{

using namespace Foam;

void checkMeshChanges(const fvMesh& mesh)
{
    const dictionary dict = readConstant(mesh, "dynamicMeshDict", false);
    if (!meshChanges(dict).refines)
        return;
    if (mesh.nGeometricD() < 3)
        stop(dict, "dynamicFvMesh",
             "dynamicRefineFvMesh splits cells in all three directions, so a 2D mesh or a wedge "
             "would not stay one cell thick. Use a 3D mesh");
    if (mesh.dynamic() && !refinementListener::isHeard(mesh))
        stop("system/controlDict",
             "to follow dynamicRefineFvMesh, our library must be loaded before the mesh is made. "
             "Add 'libs (\"libtwoVelocityVOF.so\");' at the top level of this file");
}

void caseTransport::releaseGrid()
{
    if (engine_)
        folds_ = engine_->folds();
    tree_.reset();
    engine_.reset();
    poisson_.reset();
    addressing_.reset();
    meshCell_.clear();
    stored_.clear();
    fluxIndex_ = -1;
}

void caseTransport::followMesh()
{
    if (engine_ && !addressing_->placement && !mesh_.changing())
        return;
    if (mesh_.topoChanging() && !isHeard(mesh_))
        stop(caseFile(mesh_, "constant", "dynamicMeshDict"),
             "the mesh has new cells. Only dynamicRefineFvMesh may change them: layer addition and "
             "other mesh modifiers are not supported");
    std::shared_ptr<const gridAddressing> present =
        addressingOf(mesh_, settings_.whyPolyhedral, settings_.deforms);
    if (present == addressing_)
        return;
    releaseGrid();
    addressing_ = std::move(present);
    fitToMesh();
    makeEngine();
    if (onlyLattices_ && !addressing_->whyNotLattice.empty())
        describe();
    onlyLattices_ = onlyLattices_ && addressing_->whyNotLattice.empty();
}

void caseTransport::takeMotion(double deltaT)
{
    fluxIndex_ = mesh_.time().timeIndex();
    meshPlacement* placement = addressing_->placement.get();
    if (!placement || (!mesh_.moving() && !placement->deforms()))
        return;

    // The flux of a mesh is zero in a step in which it has not moved.
    const bool moved = movedInThisRun(mesh_) && !isZero(mesh_.phi());
    try
    {
        engine_->deformBy(moved && placement->deforms() ? &placement->setStep(mesh_, deltaT)
                                                        : nullptr);
        if (!moved)
            placement->placeVertices(mesh_);
    }
    catch (const failure& error)
    {
        stop("The moving mesh at time " + mesh_.time().timeName(), error.what());
    }

    // The mesh's flux misses the cells' growth by round-off, or by far more if it starts from
    // points that were written with few digits. A relative flux has that error too.
    double noise = tolerance::meshFluxNoise / deltaT;
    std::vector<double> meshFlux;
    if (moved && (placement->deforms() || settings_.transport.project))
        meshFlux = facesToGrid(*addressing_, mesh_.phi());
    if (moved && settings_.transport.project)
    {
        std::vector<double> atRest(meshFlux.size());
        std::transform(meshFlux.begin(), meshFlux.end(), atRest.begin(), std::negate<>());
        noise += 4 * findExtremes(engine_->state(), atRest, bothPhases).divergence;
    }
    engine_->flux().followMesh(tree(), noise, std::move(meshFlux));
}

//- Fluid at rest spins against the mesh, and fluid that the mesh carries round does not spin.
//  The share between is that of the least-squares fit phi = -share meshPhi.
vec3 caseTransport::spinOf(const surfaceScalarField& phi) const
{
    if (!addressing_->placement || !movedInThisRun(mesh_))
        return {};
    const vec3 turn = addressing_->placement->turn(mesh_);
    if (length(turn) == 0)
        return {};

    std::vector<double> sums = {0, 0};
    const auto add = [&](const scalarField& own, const scalarField& swept, const scalarField& areas,
                         double weight)
    {
        forAll(own, f)
        {
            const double speed = weight * swept[f] / max(areas[f], VSMALL);
            sums[0] -= speed * own[f];
            sums[1] += speed * swept[f];
        }
    };
    add(phi, mesh_.phi(), mesh_.magSf(), 1);
    for (const fvPatch& patch : mesh_.boundary())
        add(phi.boundaryField()[patch.index()], mesh_.phi().boundaryField()[patch.index()],
            patch.magSf(), patch.coupled() ? 0.5 : 1);
    ranks::combine(sums, sums.size());
    const double share = sums[1] > 0 ? std::clamp(sums[0] / sums[1], 0.0, 1.0) : 0;
    return (-share / mesh_.time().deltaTValue()) * turn;
}

void caseTransport::findContinuedPatches(const volScalarField& alpha)
{
    if (!mesh_.moving())
        return;
    const cellGrid& grid = *addressing_->grid;
    std::vector<std::uint8_t>& continued = engine_->state().continued;
    continued.assign(grid.boundary.size(), 0);

    // Asking for the rate brings the open faces of two phases' fluxes up to date.
    engine_->flux().inflowRate(1);
    for (const int index : engine_->flux().open())
        continued[index] = 1;
    std::vector<double> nOpen(mesh_.boundaryMesh().nNonProcessor(), 0);
    forBoundary(mesh_, *addressing_,
                [&](int index, label patch, label)
                {
                    if (isA<zeroGradientFvPatchScalarField>(alpha.boundaryField()[patch]))
                        nOpen[patch] += continued[index];
                });
    ranks::combine(nOpen, nOpen.size());
    forBoundary(mesh_, *addressing_,
                [&](int index, label patch, label) { continued[index] = nOpen[patch] > 0; });
    if (*std::max_element(nOpen.begin(), nOpen.end()) == 0)
        continued.clear();
}

void caseTransport::checkFluxFitsMesh(double scale)
{
    const bool deforms = addressing_->placement && addressing_->placement->deforms();
    if (fluxIndex_ < 0 || (deforms && !hasFluxOfThisStep()))
        stop("twoVelocityVOF::step",
             "the mesh has deformed or been refined since the flux was set. "
             "Call setFlux after mesh.update(), or use advance");
    if (engine_->deforms() && scale != 1)
        stop("twoVelocityVOF::step",
             "a flux that is relative to a deforming mesh cannot be scaled. Give setFlux the flux "
             "itself, and step a scale of 1");
}

void caseTransport::beforeUpdate()
{
    if (!engine_ && movesAlpha())
        followMesh();
}

const scalarField& caseTransport::alphaAtStart() const
{
    return mesh_.lookupObject<volScalarField>(settings_.alphaName());
}

std::function<void()> caseTransport::beforeMapping(const mapPolyMesh& map)
{
    const scalarField& alpha = alphaAtStart();
    std::optional<splitCells> split;
    if (engine_ && movesAlpha())
    {
        split.emplace(map, alpha, engine_->state().uniform);
        if (ranks::any(!split->empty()))
        {
            loadAlpha(alpha);
            split->takeNormals(*addressing_, engine_->reconstructed());
        }
    }
    releaseGrid();
    return [this, split, merge = fields_->merged(map, alpha)]
    {
        merge();
        if (split)
            setChildren(split->cut(mesh_));
    };
}

void caseTransport::setChildren(const cellValues& alpha)
{
    setCells(mesh_.lookupObjectRef<volScalarField>(settings_.alphaName()), alpha);
}

} // namespace twoVelocity
