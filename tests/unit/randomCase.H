// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// A seeded case for the transport alone: a mesh, a solenoidal flux, fields, settings and a
// decomposition. All are functions of a cell's (i, j, k), so any rank can build its share.
#pragma once

#include "plainSolver.H"

#include "grid/polyhedral/polyGrid.H"
#include "transport/transport.H"

#include <random>

namespace twoVelocity
{

struct noSolver final : poissonSolver
{
    void solve(const std::vector<double>&, const std::vector<double>&, std::vector<double>&,
               double) override
    {
        throw failure("a solenoidal flux was projected");
    }
};

class randomCase
{
    const std::uint64_t seed_;
    std::array<latticeGrid::axisLayout, 3> layout_;
    latticeIndex obstacle_{};
    latticeIndex baffle_{};
    int baffleAxis_ = -1;
    int flowKind_ = 0;
    int shapeKind_ = 0;
    int blockSize_ = 1;
    double warp_ = 0;
    vec3 centre_{};
    double radius_ = 0;

    latticeIndex wrapped(latticeIndex p) const
    {
        for (int i = 0; i < 3; ++i)
            p[i] = layout_[i].periodic ? (p[i] + n[i]) % n[i] : p[i];
        return p;
    }

    static latticeIndex moved(latticeIndex p, int axis, int by)
    {
        p[axis] += by;
        return p;
    }

    bool exists(latticeIndex p) const
    {
        p = wrapped(p);
        bool blocked = true;
        for (int i = 0; i < dims; ++i)
        {
            if (p[i] < 0 || p[i] >= n[i])
                return false;
            blocked = blocked && p[i] < obstacle_[i];
        }
        return !blocked;
    }

    bool isOpen(const latticeIndex& p, int axis) const
    {
        const latticeIndex q = wrapped(p);
        const int along = (axis + 1) % dims;
        return exists(p) && exists(moved(p, axis, -1)) &&
               !(axis == baffleAxis_ && q[axis] == baffle_[axis] && q[along] < baffle_[along]);
    }

    //- The potential's integral along an edge: a whole number, and zero on walls.
    double edge(const latticeIndex& p, int axis) const
    {
        const int b = (axis + 1) % 3;
        const int c = (axis + 2) % 3;
        if ((dims == 2 && axis != 2) || !isOpen(p, b) || !isOpen(p, c) ||
            !isOpen(moved(p, c, -1), b) || !isOpen(moved(p, b, -1), c))
            return 0;
        double phase = 7 * noise({axis, 0, 0}, 1);
        for (int i = 0; i < dims; ++i)
            phase += 2 * M_PI * (1 + (flowKind_ + i + axis) % 2) * wrapped(p)[i] / n[i];
        return std::round(1e6 * (flowKind_ == 0 ? noise(wrapped(p), 2 + axis) : std::sin(phase)));
    }

    //- Through a cell's low face.
    double flux(const latticeIndex& p, int axis) const
    {
        const int b = (axis + 1) % 3;
        const int c = (axis + 2) % 3;
        return edge(p, b) + edge(moved(p, b, 1), c) - edge(moved(p, c, 1), b) - edge(p, c);
    }

    double alpha(const latticeIndex& p) const
    {
        const double distance =
            length(vec3{{p[0] + 0.5, p[1] + 0.5, dims == 3 ? p[2] + 0.5 : centre_[2]}} - centre_) -
            radius_;
        const double r = noise(p, 5);
        switch (shapeKind_)
        {
        case 0:
            return r;
        case 1:
            return distance < 0;
        case 2:
            return r < 0.3   ? 1e-14
                   : r < 0.6 ? 1 - 1e-14
                   : r < 0.7 ? 1e-12
                   : r < 0.8 ? 1 - 1e-9
                             : r < 0.9;
        default:
            return std::clamp(0.5 - distance, 0.0, 1.0);
        }
    }

    vertexKey vertex(const latticeIndex& p) const
    {
        const latticeIndex q = wrapped(p);
        vertexKey key{};
        for (int i = 0, period = 0; i < dims; ++i)
        {
            const bool onWall = !layout_[i].periodic && (p[i] == 0 || p[i] == n[i]);
            key.base[i] = layout_[i].planes[q[i]] + (onWall ? 0 : warp_ * (noise(q, 6 + i) - 0.5));
            if (layout_[i].periodic)
                key.periods[period++] = p[i] / n[i];
        }
        return key;
    }

    faceKind kind(const latticeIndex& p, int side) const
    {
        return isOpen(moved(p, side / 2, side % 2), side / 2) ? faceKind::inner : faceKind::wall;
    }

    void buildLattice()
    {
        std::vector<latticeGrid::cellInput> input;
        for (const latticeIndex& p : cells)
        {
            input.push_back({p, {}});
            for (int side = 0; side < 2 * dims; ++side)
                input.back().kinds[side] = kind(p, side);
        }
        auto lattice = std::make_unique<latticeGrid>(dims, 1, layout_, input);
        for (const latticeIndex& p : cells)
        {
            cellOf.push_back(lattice->slots().find(p));
            for (const cellSide side : lattice->sides[cellOf.back()])
                sideOf.push_back(side);
        }
        grid = std::move(lattice);
    }

    void buildPolyhedra()
    {
        unconnectedCells unconnected;
        for (const latticeIndex& p : cells)
        {
            for (int side = 0; side < 2 * dims; ++side)
            {
                const int axis = side / 2;
                const latticeIndex first = moved(p, axis, side % 2);
                const latticeIndex second = moved(first, (axis + 1) % dims, 1);
                std::vector<latticeIndex> loop = {first, second, moved(second, (axis + 2) % 3, 1),
                                                  moved(first, (axis + 2) % 3, 1)};
                loop.resize(dims == 2 ? 2 : 4);
                if ((side % 2 == 0) != (dims == 2 && axis == 1))
                    std::reverse(loop.begin(), loop.end());
                for (const latticeIndex& corner : loop)
                {
                    unconnected.faces.items.push_back(int(unconnected.vertices.size()));
                    unconnected.vertices.push_back(vertex(corner));
                }
                unconnected.endFace(kind(p, side));
            }
            unconnected.endCell(0);
        }
        std::vector<vec3> periods;
        for (int i = 0; i < dims; ++i)
            if (layout_[i].periodic)
            {
                periods.push_back({});
                periods.back()[i] = layout_[i].planes.back();
            }
        grid = std::make_unique<polyGrid>(dims, unitThickness, periods, unconnected,
                                          unconnected.vertices, cellOf, sideOf);
    }

    std::unique_ptr<poissonSolver> solver_;

public:
    int dims = 2;
    latticeIndex n{1, 1, 1};
    bool polyhedral = false;
    bool hasCellField = true;

    //- A flow's liquid flux is projected in the later parts of a divided step.
    bool mayProject = false;
    transportSettings settings;
    double courant = 0.5;

    //- This rank's cells, their places in the grid, and their 2*dims sides each.
    std::vector<latticeIndex> cells;
    std::vector<int> cellOf;
    std::vector<cellSide> sideOf;
    std::unique_ptr<cellGrid> grid;
    std::unique_ptr<transport> engine;

    //- In [0, 1).
    double noise(const latticeIndex& p, int stream) const
    {
        std::uint64_t x =
            seed_ * 1000003 + std::uint64_t(((p[0] * 64 + p[1]) * 64 + p[2]) * 32 + stream);
        for (int round = 0; round < 3; ++round)
            x = (x ^ x >> 31) * 0x9e3779b97f4a7c15 + seed_;
        return double(x >> 11) * 0x1p-53;
    }

    explicit randomCase(std::uint64_t seed) : seed_(seed)
    {
        std::mt19937_64 random(seed);
        const auto below = [&](int limit) { return int(random() % std::uint64_t(limit)); };
        dims = 2 + int(below(3) == 0);
        polyhedral = below(4) == 0;
        const double grading = below(2) * 0.5 * below(4);
        for (int i = 0; i < dims; ++i)
        {
            n[i] = 1 + int(polyhedral) * 2 + below(dims == 2 ? 14 : polyhedral ? 2 : 7);
            layout_[i].periodic = below(3) == 0;
            layout_[i].planes = {0};
            for (int k = 0; k < n[i]; ++k)
                layout_[i].planes.push_back(layout_[i].planes.back() + 1 +
                                            grading * noise({k, i, 0}, 0));
            obstacle_[i] = below(n[i]);
            baffle_[i] = below(n[i]);
            centre_[i] = 0.1 * below(10 * n[i]);
        }
        obstacle_[0] *= below(2);
        baffleAxis_ = below(3 * dims) - 2 * dims;
        flowKind_ = below(4);
        shapeKind_ = below(7);
        blockSize_ = 1 + below(4);
        warp_ = 0.15 * below(3);
        radius_ = 0.3 + 0.05 * below(10 * n[0]);
        courant = std::array{0.02, 0.5, 0.5, 0.75, 1.0, 2.5}[below(6)];
        settings.model = formulation(below(3));
        settings.staggered = !polyhedral && settings.model != formulation::interfaceOnly;
        const std::vector<std::string> methods = reconstruction::names();
        settings.reconstruction = methods[below(int(methods.size()))];
        settings.interpolant =
            fluxInterpolant::all()[below(int(fluxInterpolant::all().size()))].name;
        settings.alphaMin = std::array{0.1, 0.5, 0.5, 1.0}[below(4)];
        settings.rho[1] = below(2) ? 1 : 1e6;
    }

    //- Collective. Builds this rank's share, with random Un and one random cell field.
    void build()
    {
        for (int c = 0; c < n[0] * n[1] * n[2]; ++c)
        {
            const latticeIndex p = {c % n[0], c / n[0] % n[1], c / n[0] / n[1]};
            const latticeIndex block = {p[0] / blockSize_, p[1] / blockSize_, p[2] / blockSize_};
            if (exists(p) && int(noise(block, 9) * ranks::count()) == ranks::self())
                cells.push_back(p);
        }
        polyhedral ? buildPolyhedra() : buildLattice();
        if (mayProject)
            solver_ = std::make_unique<plainSolver>(*grid);
        else
            solver_ = std::make_unique<noSolver>();
        engine = std::make_unique<transport>(*grid, settings, *solver_, int(hasCellField));

        std::vector<double> fluxes(grid->nFaces(), 0);
        for (std::size_t c = 0; c < cells.size(); ++c)
        {
            engine->state().alpha[cellOf[c]] = alpha(cells[c]);
            for (int phase = 0; phase < 2 && hasCellField; ++phase)
                engine->cellCentredFields()->components[phase][0].value[cellOf[c]] =
                    noise(cells[c], 10 + phase);
            for (int side = 0; side < 2 * dims; ++side)
            {
                const cellSide s = sideOf[c * 2 * dims + side];
                const latticeIndex p = moved(cells[c], side / 2, side % 2);
                fluxes[s.face()] = s.outward() * (2 * (side % 2) - 1) * flux(p, side / 2);
                for (int phase = 0; phase < 2 && settings.staggered; ++phase)
                    engine->momentum()->field[phase].value[s.face()] =
                        noise(wrapped(p), 12 + 3 * phase + side / 2);
            }
        }
        engine->alphaChanged();
        if (settings.staggered)
            engine->momentumChanged();
        engine->flux().set(fluxes);
    }

    bool periodic(int axis) const { return layout_[axis].periodic; }
    double duration() const { return courant / std::max(engine->flux().inflowRate(1), 1.0); }
};

} // namespace twoVelocity
