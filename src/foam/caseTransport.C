// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "foam/caseTransport.H"

namespace twoVelocity
{

using namespace Foam;

std::shared_ptr<const meshLink> linkTo(const fvMesh& mesh)
{
    const dictionary motion = readConstant(mesh, "dynamicMeshDict", false);
    const word type = motion.getOrDefault<word>("dynamicFvMesh", "staticFvMesh");
    if (type != "staticFvMesh")
        stop(motion, "dynamicFvMesh",
             type + " moves or refines the mesh, which is not supported. Use staticFvMesh, or "
                    "remove this file");
    try
    {
        return meshLink::of(mesh);
    }
    catch (const failure& error)
    {
        stop(mesh.facesInstance() / mesh.meshDir(), error.what());
    }
}

caseTransport::caseTransport(const fvMesh& mesh, caseSettings settings)
    : mesh_(mesh), link_(linkTo(mesh)), settings_(std::move(settings)),
      poisson_(mesh, *link_, settings_.projection)
{
    fitToMesh();
    fields_ = std::make_unique<phaseFields>(mesh, *link_, settings_);
    engine_ = std::make_unique<transport>(*link_->grid, settings_.transport, poisson_,
                                          fields_->nCellComponents());

    const std::string instructions = getEnv("TWO_VELOCITY_VOF_SIMD");
    if (!instructions.empty() && !simd::choose(instructions))
    {
        std::string valid;
        for (const simd::kernelSet& set : simd::available())
            valid += std::string(" ") + set.name;
        stop("TWO_VELOCITY_VOF_SIMD",
             "'" + instructions + "' is not available. Valid choices:" + valid);
    }
}

void caseTransport::fitToMesh()
{
    transportSettings& chosen = settings_.transport;
    if (chosen.regions == regionMethod::emfpa && link_->grid->dims == 3)
        stop(settings_.dict, "donatingRegion",
             "EMFPA is a 2D method. Valid choices in 3D: MEMFPA, naive");
    if (link_->whyNotLattice.empty())
        return;

    const bool hasUn = isAvailable<surfaceScalarField>(mesh_, settings_.named("Un", 0));
    if (chosen.staggered && (hasUn || settings_.cellFields.empty()))
        stop("system/fvSolution",
             "twoVelocityVOF/formulation asks for staggered momentum (Un), which needs a "
             "rectilinear mesh."
             " This mesh is polyhedral: " +
                 link_->whyNotLattice +
                 ".\n    To carry cell-centred momentum, set 'cellFields (U);' and"
                 " remove the Un files. To move the interface alone, set 'formulation "
                 "interfaceOnly;'");
    chosen.staggered = false;
    chosen.normals = reconstructionMethod::lvira;
}

void caseTransport::describe() const
{
    const transportSettings& chosen = settings_.transport;
    Info << "twoVelocityVOF: " << link_->grid->dims << "D ";
    if (link_->whyNotLattice.empty())
        Info << "lattice path, because the mesh is rectilinear; " << simd::kernels().name
             << " kernels" << nl;
    else
        Info << "polyhedral path, because " << link_->whyNotLattice.c_str()
             << "; reconstruction is by LVIRA" << nl;
    Info << "twoVelocityVOF: the liquid is " << settings_.phases[chosen.liquid()] << nl;
    if (chosen.regions != regionMethod::memfpa)
        Info << "twoVelocityVOF: Warning: " << regionMethodNames[int(chosen.regions)]
             << " regions commit fluxing errors, so alpha may leave [0, 1]" << nl;
    Info << endl;
}

void caseTransport::checkAlpha(const volScalarField& alpha) const
{
    checkDimensions(alpha, dimless);
    scalar lowest = gMin(alpha.primitiveField());
    scalar highest = gMax(alpha.primitiveField());
    forBoundary(mesh_, *link_,
                [&](int, label patch, label i)
                {
                    lowest = min(lowest, alpha.boundaryField()[patch][i]);
                    highest = max(highest, alpha.boundaryField()[patch][i]);
                });
    lowest = ranks::minimum(lowest);
    highest = ranks::maximum(highest);

    const scalar excess = max(-lowest, highest - 1);
    const std::string range = "values run from " + toText(lowest) + " to " + toText(highest);
    if (excess > tolerance::acceptedExcess &&
        (settings_.transport.regions == regionMethod::memfpa || excess > 1))
        stop(fileOf(alpha), range + ", and a volume fraction must be in [0, 1]" +
                                (highest > 2 ? ". If it is in percent, divide by 100" : ""));
    if (excess > tolerance::quietExcess)
        WarningIn("twoVelocityVOF")
            << fileOf(alpha).c_str() << " is outside [0, 1] by " << excess
            << ". That volume is kept where it is, and does not grow." << endl;
}

void caseTransport::loadAlpha(const scalarField& alpha)
{
    interfaceState& state = engine_->state();
    forAll(alpha, c)
    {
        state.alpha[link_->cellOf[c]] = alpha[c];
    }
    engine_->alphaChanged();
}

void caseTransport::loadInflow(const volScalarField& alpha)
{
    std::vector<double>& inflow = engine_->state().inflow;
    forBoundary(mesh_, *link_,
                [&](int index, label patch, label i)
                { inflow[index] = alpha.boundaryField()[patch][i]; });
    engine_->inflowChanged();
}

void caseTransport::storeAlpha(volScalarField& alpha)
{
    if (meshCell_.empty())
    {
        meshCell_.resize(link_->grid->nCells());
        forAll(alpha, c)
        {
            meshCell_[link_->cellOf[c]] = int(c);
        }
    }
    scalarField& values = alpha.primitiveFieldRef();
    for (const int c : engine_->changedCells())
        values[meshCell_[c]] = engine_->state().alpha[c];
}

void caseTransport::setFlux(const surfaceScalarField& first, const surfaceScalarField* second)
{
    for (const surfaceScalarField* phi : {&first, second})
        if (phi)
        {
            checkDimensions(*phi, dimVolume / dimTime);
            checkFinite(*phi);
        }
    try
    {
        if (second)
            engine_->flux().set(facesToGrid(*link_, first), facesToGrid(*link_, *second));
        else
            engine_->flux().set(facesToGrid(*link_, first));
    }
    catch (const failure& error)
    {
        stop(fileOf(second && settings_.transport.liquid() == 1 ? *second : first), error.what());
    }
}

const std::vector<double>& caseTransport::loadHostStep(const scalarField& alpha,
                                                       const surfaceScalarField& phi, double deltaT)
{
    const cellGrid& grid = *link_->grid;
    hostAlpha_.resize(grid.nCells());
    forAll(alpha, c)
    {
        hostAlpha_[link_->cellOf[c]] = alpha[c];
    }
    grid.cellHalo.sync(hostAlpha_);
    engine_->flux().set(facesToGrid(*link_, phi));

    const std::vector<double>& flux = engine_->flux().of(0);
    double drift = 0;
    for (const int c : grid.owned)
    {
        if (hostAlpha_[c] < 0.5)
            continue;
        double outflow = 0;
        for (const cellSide side : grid.sides[c])
            outflow += side.outward() * flux[side.face()];
        drift = std::max(drift, deltaT * std::abs(outflow) / grid.volume[c]);
    }
    drift = ranks::maximum(drift);
    const bool tooDivergent = drift > tolerance::hostDrift;
    drift = tooDivergent ? 0.1 * tolerance::hostDrift : drift;

    // Drift that is taken for bubbles makes the density noisy, and that feeds the divergence.
    interfaceState& state = engine_->state();
    state.uniform = std::max(tolerance::uniformOverDrift * drift, tolerance::uniformInHostMin);
    const double nearlyFull = 1 - tolerance::driftedOverDrift * drift;
    for (const int c : grid.owned)
    {
        bool drifted = hostAlpha_[c] > nearlyFull && hostAlpha_[c] < 1 - state.uniform;
        for (int i = 0; drifted && i < grid.sides[c].size(); ++i)
            drifted = grid.across(grid.sides[c][i]) < 0 ||
                      hostAlpha_[grid.across(grid.sides[c][i])] > nearlyFull;
        state.alpha[c] = drifted ? 1 : hostAlpha_[c];
    }
    engine_->alphaChanged();
    try
    {
        if (tooDivergent)
            engine_->flux().tighten(0, drift / deltaT);
    }
    catch (const failure& error)
    {
        stop(phi.name(), error.what());
    }
    return hostAlpha_;
}

int caseTransport::advance(double deltaT, double scale)
{
    if (mesh_.changing())
        stop(mesh_.meshDir(),
             "the mesh has moved or changed, which is not supported. Use a static mesh");
    const auto limit = [&]
    {
        // Rounded down, so that the printed value would do.
        const double rate = std::abs(scale) *
                            std::max(engine_->flux().inflowRate(1), engine_->flux().inflowRate(-1));
        return toText((1 - 1e-5) / rate);
    };
    try
    {
        const int parts = engine_->advance(deltaT * scale);
        if (parts > 1 && !warnedOfParts_)
        {
            warnedOfParts_ = true;
            const std::string longest = limit();
            WarningIn("twoVelocityVOF")
                << "The step of " << deltaT << " was taken in " << parts
                << " parts, because it is above the Courant limit (deltaT " << longest.c_str()
                << ") or would fold a cell's image. Later steps are divided without a warning."
                << endl;
        }
        return parts;
    }
    catch (const stepTooLong& error)
    {
        stop("system/controlDict", "deltaT " + toText(deltaT) + " is too long: " + error.what() +
                                       ". Set 'deltaT " + limit() + ";' or 'adjustTimeStep yes;'");
    }
    catch (const failure& error)
    {
        stop("Time " + mesh_.time().timeName(), error.what());
    }
}

} // namespace twoVelocity
