// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "parallel/ranks.H"

#include "IPstream.H"
#include "OPstream.H"
#include "PstreamBuffers.H"
#include "PstreamReduceOps.H"
#include "ops.H"

#include <algorithm>
#include <sstream>

namespace twoVelocity::ranks
{

using Foam::UPstream;

namespace
{
traffic total;
}

int count()
{
    return UPstream::parRun() ? int(UPstream::nProcs()) : 1;
}

int self()
{
    return UPstream::parRun() ? int(UPstream::myProcNo()) : 0;
}

const traffic& sent()
{
    return total;
}

std::string describeTraffic(const traffic& before, double steps)
{
    std::vector<double> most = {total.messages - before.messages, total.bytes - before.bytes,
                                total.reductions - before.reductions};
    combine(most, 0);
    std::ostringstream text;
    text << "Per rank and step, at most: " << most[0] / steps << " messages, " << most[1] / steps
         << " bytes, " << most[2] / steps << " reductions";
    return text.str();
}

void combine(std::vector<double>& values, std::size_t nSums)
{
    if (count() == 1)
        return;
    ++total.reductions;
    using list = Foam::List<double>;
    list all(Foam::label(values.size()));
    std::copy(values.begin(), values.end(), all.begin());
    Foam::reduce(all,
                 [nSums](const list& a, const list& b)
                 {
                     list both(a);
                     forAll(both, i)
                     {
                         both[i] = std::size_t(i) < nSums ? a[i] + b[i] : std::max(a[i], b[i]);
                     }
                     return both;
                 });
    std::copy(all.begin(), all.end(), values.begin());
}

double maximum(double value)
{
    if (count() > 1)
    {
        ++total.reductions;
        Foam::reduce(value, Foam::maxOp<double>());
    }
    return value;
}

std::string firstMessage(const std::string& mine)
{
    if (!any(!mine.empty()))
        return mine;
    for (const bytes& message : share(bytes(mine.begin(), mine.end())))
        if (!message.empty())
            return {message.begin(), message.end()};
    return mine;
}

void swap(const std::vector<int>& others, const std::vector<bytes>& out, std::vector<bytes>& in)
{
    const Foam::label firstRequest = UPstream::nRequests();
    const auto mode = UPstream::commsTypes::nonBlocking;
    for (std::size_t i = 0; i < others.size(); ++i)
    {
        if (others[i] == self())
        {
            in[i] = out[i];
            continue;
        }
        if (!in[i].empty())
            Foam::UIPstream::read(mode, others[i], in[i].data(), std::streamsize(in[i].size()));
        if (!out[i].empty())
        {
            Foam::UOPstream::write(mode, others[i], out[i].data(), std::streamsize(out[i].size()));
            total.messages += 1;
            total.bytes += double(out[i].size());
        }
    }
    if (count() > 1)
        UPstream::waitRequests(firstRequest);
}

std::vector<bytes> deliverBytes(const std::vector<bytes>& out)
{
    if (count() == 1)
        return out;
    Foam::List<Foam::label> sizesOut(count());
    Foam::List<Foam::label> sizesIn(count());
    forAll(sizesOut, r)
    {
        sizesOut[r] = Foam::label(out[r].size());
    }
    UPstream::allToAll(sizesOut, sizesIn);

    std::vector<int> everyone;
    std::vector<bytes> in;
    forAll(sizesIn, r)
    {
        everyone.push_back(int(r));
        in.emplace_back(sizesIn[r]);
    }
    swap(everyone, out, in);
    return in;
}

} // namespace twoVelocity::ranks
