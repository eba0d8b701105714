// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Sorts the pieces of the interface into connected surfaces, across ranks and cyclic patches, and
// adds up values over each.
#pragma once

#include "flow/lattice/surface/liquidSurface.H"

#include <map>

namespace twoVelocity
{

class connectedPieces
{
    const liquidSurface& surface_;

    //- Per piece: its part on this rank. Per part: a name that all ranks agree on, and whether it
    //  may go on beyond this rank's own cells.
    std::vector<int> partOf_;
    std::vector<std::int64_t> names_;
    std::vector<std::uint8_t> goesOn_;

    void findParts();
    void agreeOnNames();

public:
    //- Collective, as all that follows is. Pieces are joined if their cells share a vertex.
    explicit connectedPieces(const liquidSurface& surface) : surface_(surface)
    {
        findParts();
        agreeOnNames();
    }

    int nParts() const { return int(names_.size()); }
    int partOf(int place) const { return partOf_[place]; }

    //- From each part's own sum, which has an operator +=, to that of its whole surface.
    template<class Sum>
    void addUp(std::vector<Sum>& sums) const
    {
        struct named
        {
            std::int64_t name;
            Sum sum;
        };
        std::vector<named> mine;
        for (int part = 0; part < nParts(); ++part)
            if (goesOn_[part])
                mine.push_back({names_[part], sums[part]});
        std::map<std::int64_t, Sum> whole;
        for (const std::vector<named>& theirs : ranks::share(mine))
            for (const named& part : theirs)
                whole[part.name] += part.sum;
        for (int part = 0; part < nParts(); ++part)
            if (goesOn_[part])
                sums[part] = whole[names_[part]];
    }
};

} // namespace twoVelocity
