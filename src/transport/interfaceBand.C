#include "transport/interfaceBand.H"

namespace twoVelocity
{

void interfaceBand::examine(int cell)
{
    const cellGrid& grid = state_.grid;
    const phaseSet own = state_.phases[cell];
    if (own == bothPhases)
    {
        front_.push_back(cell);
        return;
    }
    for (const cellSide side : grid.sides[cell])
    {
        const int other = grid.across(side);
        if (other >= 0 && state_.phases[other] == (bothPhases ^ own))
        {
            front_.push_back(cell);
            return;
        }
    }
}

void interfaceBand::findFront()
{
    const cellGrid& grid = state_.grid;
    front_.clear();
    for (const int c : fresh_ ? grid.owned : active_)
        if (grid.layer[c] == 0) examine(c);
    std::sort(front_.begin(), front_.end());
    mixed_.clear();
    for (const int c : front_)
        if (state_.phases[c] == bothPhases) mixed_.push_back(c);
    for (const int c : grid.ghosts) examine(c);
}

void interfaceBand::surround(const std::vector<int>& open, bool everywhere, int activeLayer)
{
    const cellGrid& grid = state_.grid;
    fresh_ = false;
    cells_.clear();
    if (everywhere)
    {
        for (int c = 0; c < grid.nCells(); ++c)
            if (grid.layer[c] <= activeLayer + 1) cells_.insert(c);
    }
    else
    {
        const std::size_t nFront = front_.size();
        for (const int index : open)
            if (state_.phasesOf(state_.inflow[index]) != state_.phases[grid.boundary[index].cell])
                front_.push_back(grid.boundary[index].cell);
        grid.addSurroundings(front_, activeLayer + 1, cells_);
        front_.resize(nFront);
    }

    for (const int f : faces_) place_[f] = -1;
    faces_.clear();
    active_.clear();
    for (const int c : cells_.members())
    {
        if (grid.layer[c] > activeLayer) continue;
        active_.push_back(c);
        for (const cellSide side : grid.sides[c])
            if (place_[side.face()] < 0)
            {
                place_[side.face()] = int(faces_.size());
                faces_.push_back(side.face());
            }
    }
}

} // namespace twoVelocity
