// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The few collective operations that the transport needs, free of OpenFOAM's headers.
#pragma once

#include <cstring>
#include <stdexcept>
#include <string>
#include <vector>

namespace twoVelocity
{

//- Thrown on every rank alike, so that all of them stop.
class failure : public std::runtime_error
{
public:
    using std::runtime_error::runtime_error;
};

namespace ranks
{

using bytes = std::vector<char>;

int count();
int self();

//- One reduction: sums the first nSums values and takes the maximum of the others.
void combine(std::vector<double>& values, std::size_t nSums);

//- The same on named values, in place.
inline void combine(std::vector<double*> sums, const std::vector<double*>& maxima)
{
    const std::size_t nSums = sums.size();
    sums.insert(sums.end(), maxima.begin(), maxima.end());
    std::vector<double> values;
    for (const double* value : sums)
        values.push_back(*value);
    combine(values, nSums);
    for (std::size_t i = 0; i < values.size(); ++i)
        *sums[i] = values[i];
}

double maximum(double value);
inline double sum(double value)
{
    std::vector<double> all = {value};
    combine(all, 1);
    return all[0];
}
inline double minimum(double value)
{
    return -maximum(-value);
}
inline bool any(bool value)
{
    return maximum(value) > 0;
}

//- The message of the lowest rank that has one.
std::string firstMessage(const std::string& mine);

//- Sends to each of `others` and fills buffers that already have their size.
void swap(const std::vector<int>& others, const std::vector<bytes>& out, std::vector<bytes>& in);

struct traffic
{
    double messages = 0;
    double bytes = 0;
    double reductions = 0;
};

//- What this rank has sent through swap() and combine() so far.
const traffic& sent();

//- Collective. The most that any rank has sent since `before`, per step.
std::string describeTraffic(const traffic& before, double steps);

//- For start-up only: entry r goes to rank r, and comes from it in the result.
std::vector<bytes> deliverBytes(const std::vector<bytes>& out);

template<class T>
std::vector<std::vector<T>> deliver(const std::vector<std::vector<T>>& out)
{
    std::vector<bytes> raw;
    for (const std::vector<T>& list : out)
    {
        const char* start = reinterpret_cast<const char*>(list.data());
        raw.emplace_back(start, start + list.size() * sizeof(T));
    }
    std::vector<std::vector<T>> in;
    for (const bytes& message : deliverBytes(raw))
    {
        in.emplace_back(message.size() / sizeof(T));
        if (!message.empty())
            std::memcpy(in.back().data(), message.data(), message.size());
    }
    return in;
}

//- Every rank's short list, on every rank.
template<class T>
std::vector<std::vector<T>> share(const std::vector<T>& mine)
{
    return deliver(std::vector<std::vector<T>>(count(), mine));
}

} // namespace ranks
} // namespace twoVelocity
