// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/motion/refinedFlow.H"

#include "mapPolyMesh.H"

namespace twoVelocity
{

using namespace Foam;

bool refinedFlow::refine(const polyFlow& flow, const caseTransport& transport)
{
    const caseSettings& settings = transport.settings();
    flow_ = &flow;
    addressing_ = &transport.addressing();
    std::copy_n(transport.engine().settings().rho, 2, rho_);
    splitAndMerge(mesh_, {"phi", "rhoPhi", "alphaPhiUn", "ghf", "meshPhi", "meshPhi_0",
                          settings.named("alphaPhi0", 0), settings.named("Un", 0),
                          settings.named("Un", 1)});
    return std::exchange(flow_, nullptr) == nullptr;
}

//- Returns the gradients of the cells that are split.
std::map<label, vectorGradient> refinedFlow::takeState(const mapPolyMesh& map)
{
    const polyFlow& flow = *std::exchange(flow_, nullptr);
    const cellGrid& grid = flow.grid();
    const polyFlow::cellRecord record = flow.record();
    deforms_ = !record.gridVelocity.empty();
    cells_.clear();
    for (const int c : addressing_->cellOf)
        cells_.push_back(
            {grid.meshVector(flow.velocityIn(c)), grid.meshVector(record.acceleration[c]),
             deforms_ ? grid.meshVector(record.gridVelocity[c]) : vec3{}, flow.pressure()[c]});

    std::map<label, vectorGradient> gradients;
    forAll(map.cellMap(), c)
    {
        const label parent = map.cellMap()[c];
        if (parent < 0 || map.reverseCellMap()[parent] == c || gradients.count(parent) > 0)
            continue;
        const vectorGradient own = flow.gradientIn(addressing_->cellOf[parent]);
        vectorGradient& turned = gradients[parent] = {};
        for (int i = 0; i < 3; ++i)
            turned.add(grid.axes[i], grid.meshVector(own.of[i]));
    }
    return gradients;
}

std::function<void()> refinedFlow::beforeMapping(const mapPolyMesh& map)
{
    if (!flow_ && cells_.empty())
        return [] {};
    const std::map<label, vectorGradient> gradients =
        flow_ ? takeState(map) : std::map<label, vectorGradient>();
    std::vector<cellState> mapped(map.cellMap().size());
    std::map<label, std::vector<label>> children;
    forAll(map.cellMap(), c)
    {
        if (const label old = map.cellMap()[c]; old >= 0)
        {
            mapped[c] = cells_[old];
            if (gradients.count(old) > 0)
                children[old].push_back(c);
        }
    }
    for (const objectMap& cell : map.cellsFromCellsMap())
    {
        const auto massOf = [&](label old)
        { return map.oldCellVolumes()[old] * (rho_[1] + alpha_[old] * (rho_[0] - rho_[1])); };
        double mass = 0;
        for (const label old : cell.masterObjects())
            mass += massOf(old);
        cellState& mean = mapped[cell.index()] = {};
        for (const label old : cell.masterObjects())
        {
            const double share = massOf(old) / mass;
            mean.velocity += share * cells_[old].velocity;
            mean.acceleration += share * cells_[old].acceleration;
            mean.gridVelocity += share * cells_[old].gridVelocity;
            mean.p_rgh += share * cells_[old].p_rgh;
        }
    }
    cells_ = std::move(mapped);

    return [this, gradients, children]
    {
        for (const auto& [parent, family] : children)
        {
            vector moment = Zero;
            scalar volume = 0;
            for (const label c : family)
            {
                moment += mesh_.cellVolumes()[c] * mesh_.cellCentres()[c];
                volume += mesh_.cellVolumes()[c];
            }
            for (const label c : family)
                cells_[c].velocity +=
                    gradients.at(parent).along(toVec(mesh_.cellCentres()[c] - moment / volume));
        }
    };
}

void refinedFlow::loadVelocity(const caseTransport& transport) const
{
    const gridAddressing& addressing = transport.addressing();
    for (std::size_t c = 0; c < cells_.size(); ++c)
        transport.engine().cellVelocity()->velocity[addressing.cellOf[c]] =
            addressing.grid->gridVector(cells_[c].velocity);
}

void refinedFlow::resume(polyFlow& flow, const gridAddressing& addressing)
{
    const cellGrid& grid = *addressing.grid;
    std::vector<double> p_rgh(grid.nCells());
    polyFlow::cellRecord record{std::vector<vec3>(grid.nCells()),
                                std::vector<vec3>(deforms_ ? grid.nCells() : 0)};
    for (std::size_t i = 0; i < cells_.size(); ++i)
    {
        const int c = addressing.cellOf[i];
        p_rgh[c] = cells_[i].p_rgh;
        record.acceleration[c] = grid.gridVector(cells_[i].acceleration);
        if (deforms_)
            record.gridVelocity[c] = grid.gridVector(cells_[i].gridVelocity);
    }
    cells_ = {};
    flow.resume(std::move(p_rgh), record, mesh_.time().deltaTValue());
}

} // namespace twoVelocity
