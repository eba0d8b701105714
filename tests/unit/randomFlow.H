// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A seeded flow: the mesh, the fields and the decomposition of a random case, with random fluids,
// gravity and boundary conditions.
#pragma once

#include "randomCase.H"

#include "flow/lattice/latticeFlow.H"
#include "flow/polyhedral/polyFlow.H"

namespace twoVelocity
{

inline void takeStep(flowPath& flow, double duration)
{
    flow.moveFluids(duration);
    flow.accelerate(duration);
}

inline std::unique_ptr<latticeFlow> startFlow(transport& engine, const fluidProperties& fluids,
                                              const std::vector<boundaryCondition>& conditions,
                                              const flowControls& controls = {},
                                              const sourceList& sources = {})
{
    auto flow = std::make_unique<latticeFlow>(engine, fluids, conditions, controls, sources);
    flow->projectVelocity(1);
    flow->findInitialPressure(1);
    return flow;
}

class randomFlow : public randomCase
{
    double draw(int number) const { return noise({number, 0, 0}, 20); }

    //- Only the cells in the top row have the open side.
    void drawPolyhedralConditions()
    {
        conditions.resize(grid->boundary.size());
        for (std::size_t i = 0; i < sideOf.size(); ++i)
            if (const int index = grid->boundaryIndex(sideOf[i].face()); index >= 0)
            {
                const int side = int(i) % (2 * dims);
                boundaryCondition& set = conditions[index];
                set.open = isOpen && side == 3 && cells[i / (2 * std::size_t(dims))][1] == n[1] - 1;
                set.contactAngle = M_PI * (0.15 + 0.7 * draw(side / 2));
                if (draw(3 + side / 2) < 0.5 && !set.open)
                    set.shearDrag = {{1, 1, 1}};
            }
    }

    void drawConditions()
    {
        const auto& lattice = dynamic_cast<const latticeGrid&>(*grid);
        conditions.resize(grid->boundary.size());
        for (std::size_t i = 0; i < conditions.size(); ++i)
        {
            const boundaryFace& b = grid->boundary[i];
            const int axis = lattice.axisOf(b.face);
            conditions[i].open =
                isOpen && axis == 1 && b.outward > 0 && lattice.index(b.cell)[1] == n[1] - 1;
            conditions[i].contactAngle = M_PI * (0.15 + 0.7 * draw(axis));
            if (draw(3 + axis) < 0.5 && !conditions[i].open)
                conditions[i].shearDrag = (2 / lattice.width(b.cell, axis)) * vec3{{1, 1, 1}};
        }
    }

public:
    fluidProperties fluids;
    bool isOpen;
    std::vector<boundaryCondition> conditions;

    //- One of these two.
    std::unique_ptr<latticeFlow> flow;
    std::unique_ptr<polyFlow> general;
    flowPath& path() const { return flow ? static_cast<flowPath&>(*flow) : *general; }

    //- Cells and speeds are about 1, and so are the Froude and Weber numbers.
    explicit randomFlow(std::uint64_t seed, bool onPolyhedra = false)
        : randomCase(seed), isOpen(draw(6) < 0.3 && !periodic(1))
    {
        mayProject = true;
        polyhedral = settings.collocated = onPolyhedra;
        settings.staggered = !onPolyhedra;
        settings.inFlow = true;
        hasCellField = !onPolyhedra || draw(17) < 0.3;
        settings.model =
            draw(7) < 0.7 && !onPolyhedra ? formulation::twoVelocity : formulation::oneVelocity;
        settings.alphaMin = 0.5;
        for (int axis = 0; axis < dims; ++axis)
            fluids.gravity[axis] = periodic(axis) || draw(8) < 0.3 ? 0 : draw(9 + axis) - 0.5;
        fluids.sigma = draw(12) < 0.3 ? 0 : draw(13) * settings.rho[settings.liquid()];
        for (const int phase : {0, 1})
            fluids.nu[phase] = draw(14) < 0.3 ? 0 : std::pow(10, 5 * draw(15 + phase) - 4);
    }

    //- Collective.
    void start()
    {
        build();
        polyhedral ? drawPolyhedralConditions() : drawConditions();
        if (!polyhedral)
        {
            flow = startFlow(*engine, fluids, conditions);
            return;
        }
        for (std::size_t c = 0; c < cells.size(); ++c)
            for (int axis = 0; axis < dims; ++axis)
                engine->cellVelocity()->velocity[cellOf[c]][axis] = noise(cells[c], 12 + axis);
        general = std::make_unique<polyFlow>(*engine, fluids, conditions);
        general->projectVelocity(1);
        general->findInitialPressure(1);
    }

    //- Collective. At a Courant number of 0.5, or a shorter limit.
    double longestStep() const
    {
        const stepLimits limits = path().limits();
        return std::min({0.5 / std::max(limits.rate, 0.5), limits.capillary, limits.gravity});
    }
};

} // namespace twoVelocity
