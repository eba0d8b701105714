// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/fields/fieldEdits.H"

#include "flow/lattice/latticeFlow.H"
#include "flow/polyhedral/polyFlow.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

//- Fletcher's two sums, of which the second depends on the order.
class runningHash
{
    std::uint64_t sum_ = 0;
    std::uint64_t ordered_ = 0;

public:
    template<class Type>
    runningHash& add(const Field<Type>& values)
    {
        const auto* numbers = reinterpret_cast<const double*>(values.cdata());
        for (std::size_t i = 0; i < pTraits<Type>::nComponents * std::size_t(values.size()); ++i)
        {
            std::uint64_t bits = 0;
            std::memcpy(&bits, numbers + i, sizeof(bits));
            sum_ += bits ^ (bits >> 32);
            ordered_ += sum_;
        }
        return *this;
    }

    std::uint64_t value() const { return sum_ ^ (ordered_ * 0x9e3779b97f4a7c15); }
};

std::uint64_t hashOf(const surfaceScalarField& field)
{
    runningHash hash;
    hash.add(field.primitiveField());
    for (const scalarField& patch : field.boundaryField())
        hash.add(patch);
    return hash.value();
}

} // namespace

std::vector<double> acrossFaces(const vectorField& cells, const gridAddressing& addressing,
                                const interfaceState& state, int phase)
{
    const auto& grid = dynamic_cast<const latticeGrid&>(*addressing.grid);
    std::vector<vec3> onGrid(grid.nCells());
    forAll(cells, c)
    {
        onGrid[addressing.cellOf[c]] = grid.gridVector(toVec(cells[c]));
    }
    grid.cellHalo.sync(onGrid);

    std::vector<double> onFaces(grid.nFaces(), 0);
    for (int f = 0; f < grid.nFaces(); ++f)
    {
        double sum = 0;
        double weights = 0;
        for (const int c : {grid.owner[f], grid.neighbour[f]})
            if (state.holds(c, phase))
            {
                const double weight = state.fraction(c, phase) / grid.width(c, grid.axisOf(f));
                sum += weight * onGrid[c][grid.axisOf(f)];
                weights += weight;
            }
        onFaces[f] = weights > 0 ? sum / weights : 0;
    }
    return onFaces;
}

std::vector<double> timesAreas(const cellGrid& grid, std::vector<double> velocity)
{
    for (int f = 0; f < grid.nFaces(); ++f)
        velocity[f] *= length(grid.shape(f).area);
    return velocity;
}

fieldEdits::hashes fieldEdits::findHashes() const
{
    return {runningHash().add(fields_.alpha.primitiveField()).value(),
            runningHash().add(fields_.U.primitiveField()).value(),
            hashOf(fields_.phi),
            {hashOf(transport_.fields().Un(0)), hashOf(transport_.fields().Un(1))}};
}

bool fieldEdits::take()
{
    transport_.fields().loadCellFields(transport_.engine());

    const hashes now = findHashes();
    double ofAlpha = now.alpha != stored_.alpha;
    double ofU = now.U != stored_.U;
    double ofPhi = now.phi != stored_.phi;
    double ofUn[2] = {double(now.Un[0] != stored_.Un[0]), double(now.Un[1] != stored_.Un[1])};
    ranks::combine({}, {&ofAlpha, &ofU, &ofPhi, &ofUn[0], &ofUn[1]});
    if (ofAlpha + ofU + ofPhi + ofUn[0] + ofUn[1] == 0)
        return false;

    checkFinite(fields_.alpha);
    checkFinite(fields_.U);
    checkFinite(fields_.phi);
    for (const int phase : {0, 1})
        checkFinite(transport_.fields().Un(phase));
    const changes edited{ofAlpha > 0, ofU > 0, ofPhi > 0, {ofUn[0] > 0, ofUn[1] > 0}};
    if (auto* general = dynamic_cast<polyFlow*>(&flow_))
        takeInCells(edited, *general);
    else
        takeOnFaces(edited, dynamic_cast<const latticeFlow&>(flow_));
    flow_.followChanges();
    return true;
}

void fieldEdits::takeAlpha()
{
    transport_.checkAlpha(fields_.alpha);
    transport_.loadAlpha(fields_.alpha.primitiveField());
}

void fieldEdits::takeInCells(const changes& edited, polyFlow& flow)
{
    const gridAddressing& addressing = transport_.addressing();
    const cellGrid& grid = *addressing.grid;
    cellMomentum& cells = *transport_.engine().cellVelocity();
    if (edited.alpha)
        takeAlpha();
    const bool hasUn = edited.Un[0] || edited.Un[1];
    if (edited.U && !hasUn)
    {
        forAll(fields_.U, c)
        {
            const int cell = addressing.cellOf[c];
            cells.velocity[cell] = grid.gridVector(toVec(fields_.U[c])) - output_.frameIn(cell);
        }
        return;
    }
    if (!hasUn && !edited.phi)
        return;

    // Each phase's Un changes the cells by that phase's share of their mass.
    for (const int phase : {0, 1})
    {
        if (hasUn && !edited.Un[phase])
            continue;
        std::vector<double> change =
            hasUn ? timesAreas(grid, facesToGrid(addressing, transport_.fields().Un(phase)))
                  : facesToGrid(addressing, fields_.phi);
        const std::vector<double>& before = hasUn ? flow.absoluteFlux() : flow.flux();
        std::transform(change.begin(), change.end(), before.begin(), change.begin(),
                       std::minus<>());
        for (const int c : grid.owned)
            cells.velocity[c] +=
                transport_.engine().massShare(c, phase) * cells.metrics.fromFluxes(c, change);
    }
    if (hasUn)
        return;
    std::vector<double> flux = facesToGrid(addressing, fields_.phi);
    for (std::size_t f = 0; f < flux.size(); ++f)
        flux[f] += flow.absoluteFlux()[f] - flow.flux()[f];
    flow.setFlux(std::move(flux));
}

void fieldEdits::takeOnFaces(const changes& edited, const latticeFlow& flow)
{
    transport& engine = transport_.engine();
    const gridAddressing& addressing = transport_.addressing();
    std::vector<double> velocity[2];
    for (const int phase : {0, 1})
    {
        // A phase that has just been put at a face has the velocity of what was there.
        const staggeredField& own = engine.momentum()->field[phase];
        velocity[phase] =
            edited.Un[phase] ? facesToGrid(addressing, transport_.fields().Un(phase)) : own.value;
        for (std::size_t f = 0; f < own.value.size(); ++f)
            if (velocity[phase][f] == absent)
                velocity[phase][f] = flow.meanVelocity()[f];
    }
    const std::vector<double> phi = facesToGrid(addressing, fields_.phi);
    vectorField change(fields_.U.primitiveField());
    output_.storeVelocities();
    change -= fields_.U.primitiveField();

    if (edited.alpha)
        takeAlpha();
    for (const int phase : {0, 1})
    {
        std::vector<double>& u = velocity[phase];
        if (!edited.Un[phase] && edited.U)
        {
            const std::vector<double> more = acrossFaces(change, addressing, engine.state(), phase);
            std::transform(u.begin(), u.end(), more.begin(), u.begin(), std::plus<>());
        }
        else if (!edited.Un[phase] && edited.phi)
        {
            for (int f = 0; f < int(u.size()); ++f)
                if (ownsFace(*addressing.grid, f))
                    u[f] += (phi[f] - flow_.flux()[f]) / length(addressing.grid->shape(f).area);
        }
    }
    engine.setVelocities(std::move(velocity[0]), std::move(velocity[1]));
}

} // namespace twoVelocity
