// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Lists and sets of cells, faces and vertices that do not allocate once they have grown.
#pragma once

#include <cstdint>
#include <vector>

namespace twoVelocity
{

template<class T>
struct listView
{
    const T* first;
    const T* last;

    const T* begin() const { return first; }
    const T* end() const { return last; }
    int size() const { return int(last - first); }
    const T& operator[](int i) const { return first[i]; }
};

//- Lists of varying length, stored end to end.
template<class T>
struct packedLists
{
    std::vector<int> start{0};
    std::vector<T> items;

    int size() const { return int(start.size()) - 1; }
    listView<T> operator[](int i) const
    {
        return {items.data() + start[i], items.data() + start[i + 1]};
    }
    void endList() { start.push_back(int(items.size())); }
    void clear()
    {
        start.resize(1);
        items.clear();
    }
};

//- A set of small integers that is filled and emptied at a cost that follows its size.
class indexSet
{
    std::vector<int> members_;
    std::vector<std::uint8_t> has_;

public:
    explicit indexSet(int range = 0) : has_(range, 0) {}

    bool has(int i) const { return has_[i] != 0; }
    const std::vector<int>& members() const { return members_; }
    void insert(int i)
    {
        if (!has_[i])
        {
            has_[i] = 1;
            members_.push_back(i);
        }
    }
    void clear()
    {
        for (const int i : members_)
            has_[i] = 0;
        members_.clear();
    }
};

//- A cache by cell or vertex. An item is made when it is first needed, so the memory follows the
//  interface and not the mesh.
template<class T>
class lazyTable
{
    std::vector<int> place_;
    std::vector<int> keys_;
    std::vector<T> items_;
    std::size_t allowed_ = 0;
    int version_ = 0;

public:
    explicit lazyTable(int range) : place_(range, -1) {}

    //- The reference holds until the next call.
    template<class Make>
    const T& get(int key, const Make& make)
    {
        if (place_[key] < 0)
        {
            place_[key] = int(keys_.size());
            keys_.push_back(key);
            if (items_.size() < keys_.size())
                items_.emplace_back();
            make(items_[place_[key]]);
        }
        return items_[place_[key]];
    }

    //- Call once a step. Empties the cache when it has grown to twice what one step needs, or when
    //  what its items are made from has a new version.
    void trim(int version)
    {
        if (version != version_)
            clear();
        version_ = version;
        if (allowed_ == 0)
            allowed_ = 2 * keys_.size();
        if (keys_.size() > allowed_)
            clear();
    }

    void clear()
    {
        for (const int c : keys_)
            place_[c] = -1;
        keys_.clear();
        allowed_ = 0;
    }
};

} // namespace twoVelocity
