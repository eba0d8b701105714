// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// OpenFOAM stores a product of fields in an operand that is a temporary. Without the flags of
// etc/compile.mk, the compiler may overwrite that operand while it still reads it.

#include "tensorField.H"

#include <gtest/gtest.h>

using namespace Foam;

TEST(foamProducts, aTemporaryOperandIsReadBeforeItIsOverwritten)
{
    const tensor R(1, 2, 3, 4, 5, 6, 7, 8, 10);
    const vector v(1, -2, 3);
    const tensorField tensors(64, R);
    const vectorField vectors(64, v);
    EXPECT_EQ(max(mag((tensors & (2 * vectors)) - 2 * (R & v))), 0);
    EXPECT_EQ(max(mag(((2 * vectors) & tensors) - 2 * (v & R))), 0);
    EXPECT_EQ(max(mag(((2 * tensors) & tensors) - 2 * (R & R))), 0);
}
