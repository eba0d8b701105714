// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "foam/case/caseTransport.H"

#include "foam/fields/wedgeSwirl.H"
#include "simd/instructionSets.H"

#include "inletOutletFvPatchFields.H"

namespace twoVelocity
{

using namespace Foam;

std::shared_ptr<const gridAddressing> addressingOf(const fvMesh& mesh,
                                                   const std::string& whyPolyhedral, bool deforms)
{
    try
    {
        return gridAddressing::of(mesh, whyPolyhedral, deforms);
    }
    catch (const failure& error)
    {
        stop(mesh.facesInstance() / mesh.meshDir(), error.what());
    }
}

caseTransport::caseTransport(const fvMesh& mesh, caseSettings settings,
                             std::shared_ptr<const gridAddressing> addressing)
    : refinementListener(mesh), mesh_(mesh), addressing_(std::move(addressing)),
      settings_(std::move(settings))
{
    checkMeshChanges(mesh);
    if (!addressing_)
        addressing_ = addressingOf(mesh, settings_.whyPolyhedral, settings_.deforms);
    onlyLattices_ = addressing_->whyNotLattice.empty();
    fitToMesh();
    fields_ = std::make_unique<phaseFields>(mesh, settings_);
    makeEngine();

    const std::string instructions = getEnv("TWO_VELOCITY_VOF_SIMD");
    if (!instructions.empty() && !simd::choose(instructions))
    {
        std::string valid;
        for (const std::string& name : simd::available())
            valid += " " + name;
        stop("TWO_VELOCITY_VOF_SIMD",
             "'" + instructions + "' is not available. Valid choices:" + valid);
    }
}

void caseTransport::fitToMesh()
{
    transportSettings& chosen = settings_.transport;
    if (chosen.regions == regionMethod::emfpa && addressing_->grid->dims == 3)
        stop(settings_.dict, "donatingRegion",
             "EMFPA is a 2D method. Valid choices in 3D: MEMFPA, naive");
    if (addressing_->whyNotLattice.empty() && (!addressing_->placement || chosen.inFlow))
        return;

    const std::string need =
        addressing_->placement
            ? "static mesh. This mesh moves or is refined"
            : "rectilinear mesh. This mesh is polyhedral: " + addressing_->whyNotLattice;
    const bool hasUn = isAvailable<surfaceScalarField>(mesh_, settings_.named("Un", 0));
    if (chosen.staggered && (hasUn || settings_.cellFields.empty()))
        stop(caseFile(mesh_, "system", "fvSolution"),
             "twoVelocityVOF/formulation asks for staggered momentum (Un), which needs a " + need +
                 ".\n    To carry cell-centred momentum, set 'cellFields (U);' and"
                 " remove the Un files. To move the interface alone, set 'formulation "
                 "interfaceOnly;'");
    chosen.staggered = false;
}

void caseTransport::makeEngine()
{
    poisson_ = std::make_unique<foamPoisson>(mesh_, *addressing_, settings_.projection);
    engine_ = std::make_unique<transport>(*addressing_->grid, settings_.transport, *poisson_,
                                          fields_->nCellComponents());
    engine_->folds() = folds_;
    fields_->useGrid(*addressing_);
    setUniform(uniform_);
    ++nGrids_;
}

void caseTransport::setUniform(double tolerance)
{
    uniform_ = tolerance;
    if (tolerance > 0)
        engine_->state().uniform = tolerance;
}

spanningTree& caseTransport::tree()
{
    if (!tree_)
        tree_ = std::make_unique<spanningTree>(*addressing_->grid, findOutlets());
    return *tree_;
}

void caseTransport::describe() const
{
    const transportSettings& chosen = settings_.transport;
    Info << "twoVelocityVOF: " << addressing_->grid->dims << "D ";
    if (addressing_->whyNotLattice.empty())
        Info << "lattice path, because the mesh is rectilinear; "
             << simd::available()[simd::current()].c_str() << " kernels" << nl;
    else
        Info << "polyhedral path, because " << addressing_->whyNotLattice.c_str()
             << "; reconstruction is by " << engine_->reconstructionMethod().name().c_str() << nl;
    Info << "twoVelocityVOF: the liquid is " << settings_.phases[chosen.liquid()] << nl;
    if (chosen.regions != regionMethod::memfpa)
        Info << "twoVelocityVOF: Warning: " << regionMethodNames[chosen.regions]
             << " regions commit fluxing errors, so alpha may leave [0, 1]" << nl;
    Info << endl;
}

void caseTransport::reportFolds() const
{
    const transport::foldRecord& folds = engine_ ? engine_->folds() : folds_;
    Info << "twoVelocityVOF: " << int64_t(folds.halved) << " of " << int64_t(folds.steps)
         << " steps were divided because a cell's image folded";
    struct place
    {
        int count;
        vec3 centre;
    };
    std::vector<place> worst;
    for (const auto& [centre, count] : folds.byPlace)
        worst.push_back({count, toVec(centre)});
    const auto keepWorst = [&]
    {
        std::stable_sort(worst.begin(), worst.end(),
                         [](const auto& a, const auto& b) { return a.count > b.count; });
        worst.resize(std::min<std::size_t>(worst.size(), 3));
    };
    keepWorst();
    const auto ofRanks = ranks::share(worst);
    worst.clear();
    for (const auto& theirs : ofRanks)
        worst.insert(worst.end(), theirs.begin(), theirs.end());
    keepWorst();
    for (const auto& [count, p] : worst)
        Info << nl << "    " << count << " folds in the cell at " << vector(p[0], p[1], p[2]);
    Info << endl;
}

double caseTransport::checkAlpha(const volScalarField& alpha) const
{
    checkDimensions(alpha, dimless);

    // A patch that does not fix its value only extrapolates the cells, as a contact angle does.
    std::vector<const scalarField*> values = {&alpha.primitiveField()};
    wordList places(1, "internalField");
    for (const fvPatchScalarField& patch : alpha.boundaryField())
        if (patch.fixesValue() && !patch.coupled())
        {
            values.push_back(&patch);
            places.append(patch.patch().name());
            if (const auto* inlet = dynamic_cast<const inletOutletFvPatchScalarField*>(&patch))
            {
                values.push_back(&inlet->refValue());
                places.append(word(patch.patch().name() + ", inletValue", false));
            }
        }

    double worst = 0;
    for (std::size_t i = 0; i < values.size(); ++i)
    {
        const scalar lowest = gMin(*values[i]);
        const scalar highest = gMax(*values[i]);
        const scalar excess = max(-lowest, highest - 1);
        worst = max(worst, excess);
        if (excess > tolerance::acceptedExcess &&
            (settings_.transport.regions == regionMethod::memfpa || excess > 1))
            stop(fileOf(alpha), (i > 0 ? "patch " : "") + places[label(i)] + ": values run from " +
                                    toText(lowest) + " to " + toText(highest) +
                                    ", and a volume fraction must be in [0, 1]" +
                                    (highest > 2 ? ". If it is in percent, divide by 100" : ""));
    }
    return worst;
}

void caseTransport::warnOfExcess(const volScalarField& alpha) const
{
    if (const scalar excess = checkAlpha(alpha); excess > tolerance::quietExcess)
        WarningIn("twoVelocityVOF")
            << fileOf(alpha).c_str() << " is outside [0, 1] by " << excess
            << ". That volume is kept where it is, and does not grow." << endl;
}

void caseTransport::loadAlpha(const scalarField& alpha)
{
    // A host that has left alpha alone keeps the band about its interface.
    std::vector<double>& own = engine_->state().alpha;
    const bool same = stored_.size() == std::size_t(alpha.size()) && !alpha.empty() &&
                      std::memcmp(stored_.data(), alpha.cdata(), alpha.byteSize()) == 0;
    if (!ranks::any(!same))
        return;
    stored_.assign(alpha.begin(), alpha.end());
    cellsToGrid(*addressing_, alpha, own);
    engine_->alphaChanged();
}

void caseTransport::loadInflow(const volScalarField& alpha)
{
    for (const fvPatchScalarField& patch : alpha.boundaryField())
        checkInflow(patch);
    patchesToGrid(*addressing_, alpha, engine_->state().inflow);
    engine_->inflowChanged();
}

void caseTransport::storeAlpha(volScalarField& alpha)
{
    if (meshCell_.empty())
    {
        meshCell_.resize(addressing_->grid->nCells());
        forAll(alpha, c)
        {
            meshCell_[addressing_->cellOf[c]] = int(c);
        }
    }
    scalarField& values = alpha.primitiveFieldRef();
    for (const int c : engine_->changedCells())
        stored_[meshCell_[c]] = values[meshCell_[c]] = engine_->state().alpha[c];
}

void caseTransport::setFlux(const surfaceScalarField& first, const surfaceScalarField* second)
{
    for (const surfaceScalarField* phi : {&first, second})
        if (phi)
        {
            checkDimensions(*phi, dimVolume / dimTime);
            checkFinite(*phi);
        }
    takeMotion(mesh_.time().deltaTValue());
    const vec3 spin = spinOf(first);
    engine_->setSpin(0, spin);
    engine_->setSpin(1, second ? spinOf(*second) : spin);
    const std::vector<double> swirl = swirlRate(*addressing_, first);
    setSwirl(swirl, second ? swirlRate(*addressing_, *second) : swirl);
    const auto inPlane = [&](const surfaceScalarField& phi, int phase)
    {
        std::vector<double> flux = facesToGrid(*addressing_, phi, engine_->flux().spare(phase));
        if (isOnlySwirl(*addressing_->grid, flux, swirl_[phase]))
            flux.assign(flux.size(), 0);
        return flux;
    };
    try
    {
        if (second)
            engine_->flux().set(inPlane(first, 0), inPlane(*second, 1));
        else
            engine_->flux().set(inPlane(first, 0));
    }
    catch (const failure& error)
    {
        stop(fileOf(second && settings_.transport.liquid() == 1 ? *second : first), error.what());
    }
}

void caseTransport::setSwirl(std::vector<double> first, std::vector<double> second)
{
    const transportSettings& chosen = settings_.transport;
    swirl_[0] = std::move(first);
    swirl_[1] = std::move(second);
    if (chosen.model != formulation::twoVelocity)
        swirl_[chosen.gas()] = swirl_[chosen.liquid()];
}

int caseTransport::advance(double deltaT, double scale, crossedVolumes* crossed)
{
    checkFluxFitsMesh(scale);
    const auto limit = [&]
    {
        // Rounded down, so that the printed value would do.
        const double rate = std::abs(scale) *
                            std::max(engine_->flux().inflowRate(1), engine_->flux().inflowRate(-1));
        return toText((1 - 1e-5) / rate);
    };
    try
    {
        const int parts = engine_->advance(deltaT * scale, crossed);
        for (const int phase : {0, 1})
            fields_->turnVectors(*engine_, phase, swirl_[phase], deltaT * scale);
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
