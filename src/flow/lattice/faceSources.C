// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "flow/lattice/faceSources.H"

namespace twoVelocity
{

bool faceSources::useVelocity() const
{
    return std::any_of(sources_.begin(), sources_.end(),
                       [](const flowSource* s) { return s->isActive() && s->usesVelocity(); });
}

void faceSources::findInCells(const sourceList& active, const std::vector<double>& u)
{
    inCells_.resize(grid_.nCells());
    for (const int c : grid_.owned)
    {
        const sourceCell cell{c, grid_.meshPoint(c, grid_.centre(c)),
                              grid_.meshVector(grid_.atCentre(u, c)), mixture_.liquid[c],
                              mixture_.density(c)};
        cellForce sum;
        for (const flowSource* source : active)
        {
            const cellForce own = source->inCell(cell);
            sum.acceleration += own.acceleration;
            sum.drag += own.drag;
        }

        // A static lattice's axes are the mesh's in another order.
        inCells_[c] = {cell.density * grid_.gridVector(sum.acceleration),
                       cell.density * grid_.gridVector(sum.drag)};
    }
    grid_.cellHalo.sync(inCells_);
}

void faceSources::update(const std::vector<double>& u)
{
    sourceList active;
    std::copy_if(sources_.begin(), sources_.end(), std::back_inserter(active),
                 [](const flowSource* s) { return s->isActive(); });
    acceleration.assign(active.empty() ? 0 : grid_.nFaces(), 0);
    drag = acceleration;
    if (active.empty())
        return;

    findInCells(active, u);
    const auto add = [&](int face, double push, double resistance)
    {
        acceleration[face] += mixture_.inverseMass[face] * push;
        drag[face] += mixture_.inverseMass[face] * resistance;
    };
    for (const std::vector<int>* cells : {&grid_.owned, &grid_.ghosts})
        for (const int c : *cells)
            for (int side = 0; side < 2 * grid_.dims && grid_.layer[c] <= 1; ++side)
            {
                const int axis = side / 2;
                const double half = 0.5 * grid_.width(c, axis);
                add(grid_.sides[c][side].face(), half * inCells_[c].acceleration[axis],
                    half * inCells_[c].drag[axis]);
            }
    for (const flowSource* source : active)
        for (const faceForce& sheet : source->onFaces())
            add(sheet.face, sheet.jump, sheet.resistance);

    grid_.faceHalo.sync(acceleration);
    if (ranks::any(std::any_of(drag.begin(), drag.end(), [](double d) { return d > 0; })))
        grid_.faceHalo.sync(drag);
    else
        drag.clear();
}

} // namespace twoVelocity
