// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Most of the time of writing a field as text goes to printf. std::to_chars gives the same digits
// several times as fast, and a locale lets OpenFOAM's streams use it.
#pragma once

#include <algorithm>
#include <charconv>
#include <locale>

namespace twoVelocity
{

class quickNumbers : public std::num_put<char>
{
#ifdef __cpp_lib_to_chars
    using num_put::do_put;

    iter_type do_put(iter_type out, std::ios_base& stream, char fill, double value) const override
    {
        using ios = std::ios_base;
        const ios::fmtflags special =
            ios::floatfield | ios::showpoint | ios::showpos | ios::uppercase;
        if ((stream.flags() & special) || stream.width() > 0 || stream.precision() > 17)
            return num_put::do_put(out, stream, fill, value);
        char text[32];
        char* end = std::to_chars(text, text + sizeof(text), value, std::chars_format::general,
                                  int(stream.precision()))
                        .ptr;
        return std::copy(text, end, out);
    }
#endif

public:
    //- For all streams that are opened from now on.
    static void use()
    {
        std::locale::global(std::locale(std::locale(), new quickNumbers));
    }
};

} // namespace twoVelocity
