// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Copies values from their owners into ghosts, across processor and cyclic patches alike.
#pragma once

#include "parallel/ranks.H"

#include <functional>

namespace twoVelocity
{

class halo
{
    std::vector<int> others_;
    std::vector<std::vector<int>> send_;
    std::vector<std::vector<int>> receive_;
    mutable std::vector<ranks::bytes> out_;
    mutable std::vector<ranks::bytes> in_;

public:
    //- Local entry `ghost` copies item `item` of cell `cell` on rank `rank`.
    struct request
    {
        int ghost;
        int rank;
        int cell;
        int item;
    };

    halo() = default;

    //- Collective. find(cell, item) is the entry that this rank holds for another's request.
    halo(const std::vector<request>& requests, const std::function<int(int, int)>& find)
    {
        std::vector<std::vector<request>> asked(ranks::count());
        for (const request& r : requests)
            asked[r.rank].push_back(r);
        const auto askedOfMe = ranks::deliver(asked);
        for (int rank = 0; rank < ranks::count(); ++rank)
        {
            if (asked[rank].empty() && askedOfMe[rank].empty())
                continue;
            others_.push_back(rank);
            send_.emplace_back();
            receive_.emplace_back();
            for (const request& r : askedOfMe[rank])
                send_.back().push_back(find(r.cell, r.item));
            for (const request& r : asked[rank])
                receive_.back().push_back(r.ghost);
        }
        out_.resize(others_.size());
        in_.resize(others_.size());
    }

    //- Copies the entries for which wanted(entry) holds. Owner and ghost must agree on that.
    template<class Values, class Wanted>
    void sync(Values& values, const Wanted& wanted) const
    {
        using T = std::remove_reference_t<decltype(values[0])>;
        if (others_.empty())
            return;
        const auto bytesFor = [&](const std::vector<int>& entries)
        {
            std::size_t n = 0;
            for (const int i : entries)
                n += wanted(i);
            return n * sizeof(T);
        };
        for (std::size_t r = 0; r < others_.size(); ++r)
        {
            out_[r].resize(bytesFor(send_[r]));
            in_[r].resize(bytesFor(receive_[r]));
            char* next = out_[r].data();
            for (const int i : send_[r])
                if (wanted(i))
                {
                    std::memcpy(next, &values[i], sizeof(T));
                    next += sizeof(T);
                }
        }
        ranks::swap(others_, out_, in_);
        for (std::size_t r = 0; r < others_.size(); ++r)
        {
            const char* next = in_[r].data();
            for (const int i : receive_[r])
                if (wanted(i))
                {
                    std::memcpy(&values[i], next, sizeof(T));
                    next += sizeof(T);
                }
        }
    }

    template<class T>
    void sync(std::vector<T>& values) const
    {
        sync(values, [](int) { return true; });
    }

    //- The same for a list of some entries. `place` has theirs in it, and is negative for the rest.
    template<class T>
    void syncListed(std::vector<T>& list, const std::vector<int>& place) const
    {
        struct byEntry
        {
            std::vector<T>& list;
            const std::vector<int>& place;
            T& operator[](int entry) { return list[place[entry]]; }
        } view{list, place};
        sync(view, [&](int entry) { return place[entry] >= 0; });
    }
};

} // namespace twoVelocity
