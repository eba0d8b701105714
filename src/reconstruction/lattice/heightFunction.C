// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The normal from local height functions.
//
// Along the axis on which alpha falls fastest, the sum of alpha times width over a column of cells
// is the height h of the interface in that column. Then n = (-dh/dx, -dh/dy, 1), with the slopes
// from the neighbouring columns. They are second order on a graded lattice too.
//
//         |  0  |  0  |  0  |
//         |  0  | 0.1 | 0.6 |       Each column must run from a full cell to an empty one,
//         | 0.4 | 0.9 |  1  |       within three cells of where it starts. Where one does not,
//         |  1  |  1  |  1  |       ELVIRA gives the normal.
//     h =   1.4   2.0   2.6

#include "reconstruction/lattice/ELVIRA.H"
#include "reconstruction/lattice/latticeReconstruction.H"

namespace twoVelocity
{

template<int D>
class heightFunction
{
    const latticeGrid& grid_;
    ELVIRA<D> fallback_;

    //- The direction of the columns, and whether phase 0 lies at their low end.
    struct column
    {
        int axis;
        bool phase0IsLow;
    };

    column steepestFall(int cell, const interfaceState& state) const
    {
        vec<D> fall{};
        int axis = 0;
        for (int i = 0; i < D; ++i)
        {
            for (int up = 0; up < 2; ++up)
            {
                const int beside = grid_.reach(cell, i, up);
                fall[i] += (1 - 2 * up) * state.alpha[beside < 0 ? cell : beside];
            }
            axis = std::abs(fall[i]) > std::abs(fall[axis]) * (1 + tolerance::tie) ? i : axis;
        }
        return {axis, fall[axis] > 0};
    }

    //- How far phase 0 reaches along the column through a cell, from the cell's face on the side of
    //  that phase. False unless alpha runs from 1 to 0 there without turning back.
    bool findHeight(int cell, column along, const interfaceState& state, double& h) const
    {
        const std::vector<double>& alpha = state.alpha;
        h = alpha[cell] * grid_.width(cell, along.axis);
        for (const int phase : {0, 1})
        {
            const bool up = (phase == 1) == along.phase0IsLow;
            for (int c = cell, n = 0; state.phases[c] != only(phase); ++n)
            {
                const int next = n < latticeGrid::ghostLayers ? grid_.reach(c, along.axis, up) : -1;
                if (next < 0 || (alpha[next] - alpha[c]) * (1 - 2 * phase) < -state.uniform)
                    return false;
                c = next;
                h += (alpha[c] - (phase == 0)) * grid_.width(c, along.axis);
            }
        }
        return true;
    }

    //- dh/dx along another axis: of the parabola through three heights, or one-sided at a wall or
    //  an open patch.
    bool findSlope(int cell, double ownHeight, column along, int axis, const interfaceState& state,
                   double& slope) const
    {
        double oneSided[2] = {0, 0};
        double gap[2] = {0, 0};
        for (int up = 0; up < 2; ++up)
        {
            const int beside = state.seesImages ? grid_.beside({cell, 0}, axis, up).cell
                                                : grid_.reach(cell, axis, up);
            double h = 0;
            if (beside < 0)
                continue;
            if (!findHeight(beside, along, state, h))
                return false;
            gap[up] = 0.5 * (grid_.width(cell, axis) + grid_.width(beside, axis));
            oneSided[up] = (2 * up - 1) * (h - ownHeight) / gap[up];
        }
        slope = gap[0] > 0 && gap[1] > 0
                    ? (oneSided[0] * gap[1] + oneSided[1] * gap[0]) / (gap[0] + gap[1])
                    : oneSided[0] + oneSided[1];
        return true;
    }

public:
    explicit heightFunction(const latticeGrid& grid) : grid_(grid), fallback_(grid) {}

    vec<D> normal(int cell, const interfaceState& state)
    {
        const column along = steepestFall(cell, state);
        double height = 0;
        bool found = findHeight(cell, along, state, height);
        vec<D> n{};
        for (int axis = 0; found && axis < D; ++axis)
        {
            double slope = along.phase0IsLow ? -1 : 1;
            found = axis == along.axis || findSlope(cell, height, along, axis, state, slope);
            n[axis] = -slope;
        }
        return found ? n : fallback_.normal(cell, state);
    }
};

const reconstruction::registration addHeightFunction("heightFunction", onLattice<heightFunction>);

} // namespace twoVelocity
